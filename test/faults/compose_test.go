//go:build linux

package faults

import (
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/goccy/go-yaml"

	"github.com/spanpass/spanpass/internal/testkit"
	"github.com/spanpass/spanpass/internal/testkit/testfiles"
	"github.com/spanpass/spanpass/internal/testkit/testserver"
	"github.com/spanpass/spanpass/test/internal/drill"
)

type service struct {
	Image       string
	Command     []string
	Environment map[string]string
	Ports       []any
	Secrets     []struct{ Source string }
	Healthcheck struct{ Test []string }
}

// No container is run. This holds the file against docker-compose, deploy/init.sh and the binary's flags.
func TestTheComposeFileIsSound(t *testing.T) {
	t.Parallel()
	_, err := exec.LookPath("docker-compose")
	drill.Require(t, "docker-compose", err)
	dir, _ := initDeployment(t)
	testkit.NoError(t, os.WriteFile(filepath.Join(dir, "docker-compose.yml"),
		testfiles.Read(t, testfiles.Repo(t, "docker-compose.yml")), 0o600))
	config := exec.Command("docker-compose", "--profile", "ui", "config")
	config.Dir = dir
	resolved, err := config.Output()
	testkit.NoError(t, err)
	var file struct{ Services map[string]service }
	testkit.NoError(t, yaml.Unmarshal(resolved, &file))
	if len(file.Services) == 0 {
		t.Fatal("there are no services")
	}
	for name, s := range file.Services {
		if public := strings.HasPrefix(name, "web-") || strings.HasPrefix(name, "nats-"); public != (len(s.Ports) > 0) {
			t.Errorf("%s publishes %v", name, s.Ports)
		}
		own := strings.HasPrefix(s.Image, "spanpass:")
		if !strings.Contains(s.Image, ":") || strings.HasSuffix(s.Image, ":latest") || !own && len(s.Healthcheck.Test) == 0 {
			t.Errorf("%s needs a pinned image and a health check: %+v", name, s)
		}
		checkSecrets(t, dir, name, s)
		if own {
			checkSettings(t, name, s)
		}
	}

	testkit.NoError(t, os.Remove(filepath.Join(dir, ".env")))
	config = exec.Command("docker-compose", "--profile", "ui", "config")
	config.Dir = dir
	if config.Run() == nil {
		t.Error("it would start without secrets")
	}
}

func checkSecrets(t *testing.T, dir, name string, s service) {
	mounted := map[string]bool{}
	for _, secret := range s.Secrets {
		_, err := os.Stat(filepath.Join(dir, "deploy", "secrets", secret.Source))
		mounted[secret.Source] = err == nil
	}
	for variable, value := range s.Environment {
		if secret, named := strings.CutPrefix(strings.Trim(value, `"`), "/run/secrets/"); named && !mounted[secret] {
			t.Errorf("%s: %s names a secret that it is not given", name, variable)
		}
	}
}

var withoutFlag = []string{"SPANPASS_NATS_ISSUER_SEED", "SPANPASS_HEALTH_URL"}

func checkSettings(t *testing.T, name string, s service) {
	help := testserver.Run(t, s.Command[0], "--help").Stdout
	for variable := range s.Environment {
		flag := "--" + strings.ToLower(strings.ReplaceAll(strings.TrimPrefix(variable, "SPANPASS_"), "_", "-")) + " "
		if !strings.Contains(help, flag) && !slices.Contains(withoutFlag, variable) {
			t.Errorf("%s: %s is not a setting of %s", name, variable, s.Command[0])
		}
	}
}
