package compat

import (
	"encoding/json"
	"fmt"
	"os/exec"
	"regexp"
	"strings"
	"testing"

	"github.com/spanpass/spanpass/internal/testkit/testfiles"
	"github.com/spanpass/spanpass/internal/testkit/testserver"
)

// run runs a command in the root of the source, and returns what it prints whatever its exit status.
func run(t *testing.T, args ...string) []byte {
	t.Helper()
	command := exec.CommandContext(t.Context(), testserver.Binary(t), args...)
	command.Dir = testfiles.Repo(t, ".")
	var stderr strings.Builder
	command.Stderr = &stderr
	output, err := command.Output()
	if len(output) == 0 {
		t.Fatalf("spanpass %s printed nothing: %v: %s", strings.Join(args, " "), err, &stderr)
	}
	return output
}

var (
	commandList = regexp.MustCompile(`(?s)Available Commands:\n(.*?)\n\n`)
	flagLine    = regexp.MustCompile(`(?m)^ +(?:(-\w), )?(--[\w-]+)( \S)?`)
)

func TestCommandsAndFlags(t *testing.T) {
	stillOffered(t, "flags.txt", flagsOf(t))
}

func flagsOf(t *testing.T, command ...string) []string {
	help := string(run(t, append(command, "--help")...))
	name := strings.Join(append([]string{"spanpass"}, command...), " ")
	lines := []string{name}
	_, flags, _ := strings.Cut(help, "\nFlags:\n")
	for _, match := range flagLine.FindAllStringSubmatch(flags, -1) {
		value := ""
		if match[3] != "" {
			value = " VALUE"
		}
		lines = append(lines, name+" "+match[2]+value)
		if match[1] != "" {
			lines = append(lines, name+" "+match[1]+value)
		}
	}
	if list := commandList.FindStringSubmatch(help); list != nil {
		for line := range strings.Lines(list[1]) {
			if sub := strings.Fields(line)[0]; sub != "help" && sub != "completion" {
				lines = append(lines, flagsOf(t, append(command[:len(command):len(command)], sub)...)...)
			}
		}
	}
	return lines
}

// printedKeys lists the keys that each command prints under --json.
func printedKeys(t *testing.T, commands []string, more ...string) []string {
	t.Helper()
	var lines []string
	for _, command := range commands {
		args := append(strings.Fields(command), more...)
		var printed any
		if err := json.Unmarshal(run(t, append(args, "--json")...), &printed); err != nil {
			t.Fatalf("spanpass %s: %v", command, err)
		}
		name := args[0]
		if name == "audit" {
			name += " " + args[1]
		}
		lines = append(lines, keysOf(name+" ", printed)...)
	}
	return lines
}

func keysOf(path string, value any) []string {
	var lines []string
	switch value := value.(type) {
	case map[string]any:
		for key, inner := range value {
			lines = append(lines, keysOf(path+"."+key, inner)...)
		}
	case []any:
		for _, inner := range value {
			lines = append(lines, keysOf(path+"[]", inner)...)
		}
	case nil:
	default:
		lines = append(lines, fmt.Sprintf("%s %T", path, value))
	}
	return lines
}

func TestKeysOfCommandsThatNeedNoServer(t *testing.T) {
	const crane, model = " examples/vehicles/crane.json ", " examples/inventory/model-1001.json "
	const county = " --inventory examples/inventory/county.txt "
	stillOffered(t, "command-keys.txt", printedKeys(t, []string{
		"rate" + model + crane,
		"envelope" + model + crane,
		"critical-weight testdata/reference/bridges/tti-4.json testdata/reference/vehicles/3s2-40.json",
		"formula" + crane,
		"screen" + crane + county,
		"route" + crane + county + "--roads examples/inventory/roads.osm.pbf --from 40.0093,-100.0325 --to 40.012,-99.9574",
		"audit verify internal/audit/testdata/v1/bundles/ruled.zip",
	}))
}
