package datadir

import (
	"encoding/json"
	"errors"
	"io"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/spanpass/spanpass/internal/testkit"
)

const schema = "1.0"

func contents(t *testing.T, dir string) map[string]string {
	files := map[string]string{}
	testkit.NoError(t, fs.WalkDir(os.DirFS(dir), ".", func(name string, _ fs.DirEntry, err error) error {
		data, _ := os.ReadFile(filepath.Join(dir, name)) // a folder counts by its name alone
		files[name] = string(data)
		return err
	}))
	return files
}

func refusedUntouched(t *testing.T, path, want string) {
	t.Helper()
	before := contents(t, path)
	if _, err := Open(path, schema); err == nil || !strings.Contains(err.Error(), want) {
		t.Errorf("got %v, want %q", err, want)
	}
	if after := contents(t, path); !maps.Equal(before, after) {
		t.Errorf("the folder changed from %q to %q", before, after)
	}
}

func TestAFolderHasOneServerAtATime(t *testing.T) {
	dir, err := Open(filepath.Join(t.TempDir(), "new", "data"), schema)
	testkit.NoError(t, err)
	testkit.NoError(t, dir.Announce(Server{Token: "secret"}))
	refusedUntouched(t, dir.Path, "in use")
	if info, err := os.Stat(filepath.Join(dir.Path, serverName)); err != nil || info.Mode().Perm() != 0o600 {
		t.Errorf("server.json: %v, %v", info, err)
	}
	if server, err := FindServer(dir.Path); err != nil || server.Token != "secret" {
		t.Errorf("found %+v, %v", server, err)
	}
	testkit.NoError(t, dir.Close())
	if _, err := FindServer(dir.Path); err == nil {
		t.Error("a server that has stopped is still announced")
	}
	dir, err = Open(dir.Path, schema)
	testkit.NoError(t, err)
	testkit.NoError(t, dir.Close())
}

func TestAFolderOfAnotherVersionIsRefusedUntouched(t *testing.T) {
	for stamp, want := range map[string]string{
		`{"format": 3, "temporal_schema": "1.0"}`:                    "newer",
		`{"format": 1, "temporal_schema": "1.1"}`:                    "newer",
		`{"format": 1, "temporal_schema": "1.0", "restoring": true}`: "restore",
		`{"format": `: stampName,
	} {
		path := t.TempDir()
		testkit.NoError(t, os.WriteFile(filepath.Join(path, stampName), []byte(stamp), 0o600))
		refusedUntouched(t, path, want)
	}
}

func TestFillLeavesAWholeFolderOrAnEmptyOne(t *testing.T) {
	path, failure := t.TempDir(), errors.New("cut short")
	err := Fill(path, schema, func(dir *Dir) error {
		refusedUntouched(t, path, "restore")
		return errors.Join(WriteFile(dir.TemporalDatabase(), nil), failure)
	})
	if left := contents(t, path); !errors.Is(err, failure) || len(left) != 1 {
		t.Errorf("got %v, and left %q", err, left)
	}
	testkit.NoError(t, Fill(path, schema, func(*Dir) error { return nil }))
	if err := Fill(path, schema, nil); !errors.Is(err, ErrNotEmpty) {
		t.Errorf("filling it again gave %v", err)
	}
	dir, err := Open(path, schema)
	testkit.NoError(t, err)
	testkit.NoError(t, dir.Close())
}

func TestAFailedWriteKeepsTheOldFile(t *testing.T) {
	dir := t.TempDir()
	testkit.NoError(t, WriteFile(filepath.Join(dir, "file"), []byte("old")))
	err := WriteWith(filepath.Join(dir, "file"), func(file io.Writer) error {
		_, err := io.WriteString(file, "half")
		return errors.Join(err, io.ErrShortWrite)
	})
	if left := contents(t, dir); err == nil || !maps.Equal(left, map[string]string{".": "", "file": "old"}) {
		t.Errorf("got %v, and left %q", err, left)
	}
}

func TestAFolderOfTheFirstReleaseOpensAndThenKeepsThatReleaseOut(t *testing.T) {
	name := filepath.Join(t.TempDir(), stampName)
	testkit.NoError(t, os.WriteFile(name, []byte(`{"format": 1, "temporal_schema": "1.0"}`), 0o600))
	testkit.NoError(t, testkit.Must(Open(filepath.Dir(name), schema)).Close())
	var now stamp
	testkit.NoError(t, json.Unmarshal(testkit.Must(os.ReadFile(name)), &now))
	testkit.Equal(t, stamp{Format: 2, TemporalSchema: schema}, now)
}
