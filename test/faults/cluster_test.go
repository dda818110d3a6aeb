//go:build linux

package faults

import (
	"bytes"
	"crypto/rand"
	"errors"
	"fmt"
	"net/http"
	"os"
	"os/exec"
	"os/user"
	"path/filepath"
	"strconv"
	"strings"
	"syscall"
	"testing"

	"github.com/nats-io/nats.go"
	"github.com/nats-io/nats.go/jetstream"

	"github.com/spanpass/spanpass/internal/ops/tlsfiles"
	"github.com/spanpass/spanpass/internal/testkit"
	"github.com/spanpass/spanpass/internal/testkit/testfiles"
	"github.com/spanpass/spanpass/internal/testkit/testserver"
	"github.com/spanpass/spanpass/test/internal/drill"
)

// cluster is the topology of docker-compose.yml as plain processes, with the NATS configuration and the secrets of deploy/.
type cluster struct {
	*testing.T
	dir, token, settings string
	// env is what deploy/init.sh wrote to .env.
	env map[string]string

	natsURLs      string
	nats          map[string]*process
	temporal      *process
	workers, webs []*process
	sites         []drill.Site
}

func (c *cluster) secret(name string) string { return filepath.Join(c.dir, "deploy", "secrets", name) }

// initDeployment runs deploy/init.sh in a new folder, and reads the .env that it writes.
func initDeployment(t *testing.T) (dir string, env map[string]string) {
	_, err := exec.LookPath("openssl")
	drill.Require(t, "openssl", err)
	script := exec.Command("sh", testfiles.Repo(t, "deploy/init.sh"), "permits.example")
	script.Dir, script.Env = t.TempDir(), append(os.Environ(), "SPANPASS="+testserver.Binary(t))
	if output, err := script.CombinedOutput(); err != nil {
		t.Fatalf("%v: %s", err, output)
	}
	env = map[string]string{}
	for line := range strings.Lines(string(testfiles.Read(t, filepath.Join(script.Dir, ".env")))) {
		name, value, _ := strings.Cut(strings.TrimSpace(line), "=")
		env[name] = value
	}
	return script.Dir, env
}

// startCluster starts all the processes at once, so that they race to create the streams.
func startCluster(t *testing.T) *cluster {
	c := &cluster{T: t, token: rand.Text(), nats: map[string]*process{}}
	c.dir, c.env = initDeployment(t)
	temporal := freeAddress(t)
	_, postgres := c.startPostgres()
	c.temporal = c.startTemporal(temporal, postgres, c.secret("postgres-password"))
	c.startNATS()
	c.settings = filepath.Join(c.dir, "spanpass.yaml")
	testkit.NoError(t, os.WriteFile(c.settings, fmt.Appendf(nil,
		"nats-url: %s\nnats-password-file: %s\nnats-ca: %s\ntemporal-address: %s\ntemporal-ca: "+
			"%[3]s\ntemporal-cert: %[5]s\ntemporal-key: %s\narchive: %s\n",
		c.natsURLs, c.secret("nats-password"), c.secret("ca.crt"), temporal, c.secret("client.crt"), c.secret(
			"client.key"), c.archive()), 0o600))
	for i := range 2 {
		c.workers = append(c.workers, c.startNode("worker", i))
		address := freeAddress(t)
		c.webs = append(c.webs,
			c.startNode("web", i, "--listen", address, "--tls-cert", c.secret("web.crt"), "--tls-key", c.secret("web.key")))
		c.sites = append(c.sites, c.siteAt("https://"+address))
	}
	for _, s := range c.sites {
		s.AwaitReady()
	}
	return c
}

func (c *cluster) startTemporal(address, postgres, passwordFile string) *process {
	return launch(c.T, &process{name: "temporal", args: []string{
		testserver.Binary(c), "temporal", "--temporal-listen", address,
		"--postgres-url", "postgres://temporal@" + postgres + "/postgres", "--postgres-password-file", passwordFile,
		"--temporal-ca", c.secret("ca.crt"),
		"--temporal-cert", c.secret("temporal.crt"), "--temporal-key", c.secret("temporal.key"),
	}})
}

func (c *cluster) archive() string { return filepath.Join(c.dir, "archive") }

func (c *cluster) startNode(kind string, i int, args ...string) *process {
	return launch(c.T, &process{
		name: fmt.Sprint(kind, "-", i+1), args: append([]string{testserver.Binary(c), kind, "--config", c.settings}, args...),
		env: []string{
			"SPANPASS_CACHE=" + c.TempDir(), "SPANPASS_OPERATOR_TOKEN=" + c.token,
			"SPANPASS_NATS_ISSUER_SEED=" + c.env["SPANPASS_NATS_ISSUER_SEED"],
		},
	})
}

func (c *cluster) siteAt(url string) drill.Site {
	security, err := tlsfiles.Files{CA: c.secret("ca.crt")}.Client()
	testkit.NoError(c.T, err)
	client := &http.Client{Transport: &http.Transport{TLSClientConfig: security}}
	return drill.Site{TB: c.T, URL: url, Token: c.token, Archive: c.archive(), Client: client,
		Spanpass: func(args ...string) testserver.Result {
			var stdout, stderr bytes.Buffer
			command := exec.CommandContext(c.Context(), testserver.Binary(c), append(args, "--server", url)...)
			command.Env = append(os.Environ(), "SPANPASS_TOKEN="+c.token, "SSL_CERT_FILE="+c.secret("ca.crt"))
			command.Stdout, command.Stderr = &stdout, &stderr
			_ = command.Run() // the status says how it ended
			return testserver.Result{Stdout: stdout.String(), Stderr: stderr.String(), Status: command.ProcessState.ExitCode()}
		}}
}

func (c *cluster) startNATS() {
	self, err := os.Executable()
	testkit.NoError(c.T, err)
	routes := []string{freeAddress(c.T), freeAddress(c.T), freeAddress(c.T)}
	var urls []string
	for i, route := range routes {
		name, address := fmt.Sprint("nats-", i+1), freeAddress(c.T)
		env := []string{
			natsConfigVariable + "=" + testfiles.Repo(c, "deploy/nats.conf"),
			"NATS_NAME=" + name, "NATS_PASSWORD=" + c.env["NATS_PASSWORD"], "NATS_ISSUER=" + c.env["SPANPASS_NATS_ISSUER"],
			`NATS_ROUTES=["nats://` + strings.Join(routes, `", "nats://`) + `"]`,
		}
		for variable, value := range map[string]string{
			"LISTEN": address, "CLUSTER_LISTEN": route, "MONITOR_LISTEN": freeAddress(c.T),
			"STORE": filepath.Join(c.dir, "nats", name),
			"CA":    c.secret("ca.crt"), "CERT": c.secret("nats.crt"), "KEY": c.secret("nats.key"),
		} {
			env = append(env, fmt.Sprintf("NATS_%s=%q", variable, value))
		}
		c.nats[name], urls = launch(c.T, &process{name: name, args: []string{self}, env: env}), append(urls, "tls://"+address)
	}
	c.natsURLs = strings.Join(urls, ",")
}

func (c *cluster) connect(user, password string, options ...nats.Option) jetstream.JetStream {
	var connection *nats.Conn
	testserver.Eventually(c, user+" is let onto NATS", func() bool {
		var err error
		connection, err = nats.Connect(c.natsURLs, append(options,
			nats.UserInfo(user,
				password), nats.RootCAs(c.secret("ca.crt")), nats.MaxReconnects(-1), nats.IgnoreAuthErrorAbort(),
			nats.ErrorHandler(func(*nats.Conn, *nats.Subscription, error) {}))...)
		return err == nil
	})
	c.Cleanup(connection.Close)
	js, err := jetstream.New(connection)
	testkit.NoError(c.T, err)
	return js
}

func (c *cluster) startPostgres() (postgres *process, address string) {
	found, _ := filepath.Glob("/usr/lib/postgresql/*/bin")
	if len(found) == 0 {
		drill.Require(c.T, "Debian's PostgreSQL", errors.New("it is not installed"))
	}
	bin := found[len(found)-1]
	// Not the test's own folder, which another user cannot enter.
	dir, err := os.MkdirTemp("", "spanpass-postgres-")
	testkit.NoError(c.T, err)
	c.Cleanup(func() { testkit.NoError(c.T, os.RemoveAll(dir)) })
	password, data, owner := filepath.Join(dir, "password"), filepath.Join(dir, "data"), unprivileged(c.T)
	testkit.NoError(c.T, os.WriteFile(password, testfiles.Read(c, c.secret("postgres-password")), 0o644))
	if owner != nil {
		testkit.NoError(c.T, os.Chown(dir, int(owner.Uid), int(owner.Gid)))
	}
	create := exec.Command(filepath.Join(bin, "initdb"), "-D", data, "-U", "temporal", "--pwfile", password, "-A",
		"scram-sha-256", "--no-sync", "--no-locale", "-E", "UTF8")
	create.Dir, create.SysProcAttr = dir, &syscall.SysProcAttr{Credential: owner}
	if output, err := create.CombinedOutput(); err != nil {
		c.Fatalf("initdb: %v: %s", err, output)
	}
	address = freeAddress(c.T)
	host, port, _ := strings.Cut(address, ":")
	postgres = launch(c.T, &process{
		name: "postgres", args: []string{filepath.Join(bin, "postgres"), "-D", data, "-h", host, "-p", port, "-k", ""},
		user: owner, last: syscall.SIGQUIT,
	})
	testserver.Eventually(c, "PostgreSQL is ready", func() bool {
		return strings.Contains(postgres.output(), "ready to accept connections")
	})
	return postgres, address
}

// unprivileged is nil unless the test runs as root, which PostgreSQL refuses.
func unprivileged(t *testing.T) *syscall.Credential {
	if os.Getuid() != 0 {
		return nil
	}
	nobody, err := user.Lookup("nobody")
	testkit.NoError(t, err)
	uid, uidErr := strconv.ParseUint(nobody.Uid, 10, 32)
	gid, gidErr := strconv.ParseUint(nobody.Gid, 10, 32)
	testkit.NoError(t, errors.Join(uidErr, gidErr))
	return &syscall.Credential{Uid: uint32(uid), Gid: uint32(gid)}
}
