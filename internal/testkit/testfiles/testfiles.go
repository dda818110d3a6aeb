// Package testfiles finds the files that tests read.
package testfiles

import (
	"os"
	"path/filepath"
	"testing"
)

// Repo is the path of a file in this repository.
func Repo(tb testing.TB, name string) string {
	tb.Helper()
	dir, err := os.Getwd()
	if err != nil {
		tb.Fatal(err)
	}
	for {
		if _, err := os.Stat(filepath.Join(dir, "go.mod")); err == nil {
			return filepath.Join(dir, name)
		}
		if dir == filepath.Dir(dir) {
			tb.Fatal("the test does not run inside the repository")
		}
		dir = filepath.Dir(dir)
	}
}

// Reference is the path of a reference bridge, vehicle or table of published values.
func Reference(tb testing.TB, name string) string {
	tb.Helper()
	return Repo(tb, filepath.Join("testdata", "reference", name))
}

// Public is the path of a public data file, which the repository does not hold.
// Without it the test is skipped, or fails where CI is set.
func Public(tb testing.TB, name string) string {
	tb.Helper()
	if testing.Short() {
		tb.Skip("reads public data, which -short leaves out")
	}
	dir := os.Getenv("SPANPASS_TEST_DATA")
	if dir == "" {
		dir = Repo(tb, filepath.Join("..", "shared", "data"))
	}
	path := filepath.Join(dir, name)
	if _, err := os.Stat(path); err != nil {
		if os.Getenv("CI") != "" {
			tb.Fatalf("public data is required in CI: %v", err)
		}
		tb.Skipf("%s is absent; set SPANPASS_TEST_DATA to the folder that holds it", name)
	}
	return path
}

// Read returns the content of a file.
func Read(tb testing.TB, path string) []byte {
	tb.Helper()
	data, err := os.ReadFile(path)
	if err != nil {
		tb.Fatal(err)
	}
	return data
}
