// Package compat holds today's code against what each release offered to programs.
package compat

import (
	"flag"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/spanpass/spanpass/internal/testkit"
	"github.com/spanpass/spanpass/internal/testkit/testfiles"
)

var record = flag.String("record", "", "write what this release offers into a new folder of testdata, such as v2")

// released maps each release's file of a name to its lines.
func released(t *testing.T, name string) map[string][]string {
	t.Helper()
	lists := make(map[string][]string)
	for _, path := range testkit.Must(filepath.Glob(filepath.Join("testdata", "v*", name))) {
		lists[path] = strings.Split(strings.TrimSpace(string(testfiles.Read(t, path))), "\n")
	}
	if len(lists) == 0 {
		t.Fatalf("no release has recorded %s", name)
	}
	return lists
}

func write(t *testing.T, name string, lines []string) {
	t.Helper()
	folder := filepath.Join("testdata", filepath.Base(*record))
	testkit.NoError(t, os.MkdirAll(folder, 0o755))
	slices.Sort(lines)
	// A release's record is never written again.
	file, err := os.OpenFile(filepath.Join(folder, name), os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o644)
	testkit.NoError(t, err)
	_, err = file.WriteString(strings.Join(slices.Compact(lines), "\n") + "\n")
	testkit.NoError(t, err)
	testkit.NoError(t, file.Close())
}

// stillOffered wants every line that a release recorded to be among today's.
func stillOffered(t *testing.T, name string, today []string) {
	t.Helper()
	if *record != "" {
		write(t, name, today)
		return
	}
	slices.Sort(today)
	for path, lines := range released(t, name) {
		for _, line := range lines {
			if _, found := slices.BinarySearch(today, line); !found {
				t.Errorf("%s offered this, and it is gone or changed: %s", path, line)
			}
		}
	}
}
