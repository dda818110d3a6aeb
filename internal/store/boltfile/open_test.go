package boltfile

import (
	"bytes"
	"errors"
	"fmt"
	"log/slog"
	"math/rand/v2"
	"os"
	"path/filepath"
	"testing"

	bolt "go.etcd.io/bbolt"

	"github.com/spanpass/spanpass/internal/testkit"
)

var (
	quiet  = slog.New(slog.DiscardHandler)
	bucket = []byte("values")
)

// fill opens a file, writes to it, and reports whether it had been filled before.
func fill(t *testing.T, path, format string) (kept bool) {
	t.Helper()
	db, err := Open(path, format, quiet)
	testkit.NoError(t, err)
	defer db.Close()
	testkit.NoError(t, db.Update(func(tx *bolt.Tx) error {
		kept = tx.Bucket(bucket) != nil
		values, err := tx.CreateBucketIfNotExists(bucket)
		for i := 0; i < 300 && err == nil; i++ {
			err = values.Put(fmt.Append(nil, i), bytes.Repeat([]byte("v"), 100))
		}
		return err
	}))
	return kept
}

func TestAFileIsKeptOnlyInItsOwnFormat(t *testing.T) {
	path := filepath.Join(t.TempDir(), "file.db")
	if fill(t, path, "1") || !fill(t, path, "1") || fill(t, path, "2") {
		t.Error("want a new file, the same again, and a new one")
	}
}

func TestADamagedFileIsStartedAfresh(t *testing.T) {
	page := os.Getpagesize()
	for name, damage := range map[string]func([]byte) []byte{
		"emptied":      func([]byte) []byte { return nil },
		"text":         func([]byte) []byte { return []byte("not a database") },
		"cut short":    func(data []byte) []byte { return data[:3*page] },
		"pages zeroed": func(data []byte) []byte { clear(data[2*page:]); return data },
		"pages garbled": func(data []byte) []byte {
			_, _ = rand.NewChaCha8([32]byte{}).Read(data[2*page:])
			return data
		},
	} {
		t.Run(name, func(t *testing.T) {
			path := filepath.Join(t.TempDir(), "file.db")
			fill(t, path, "1")
			data, err := os.ReadFile(path)
			testkit.NoError(t, err)
			testkit.NoError(t, os.WriteFile(path, damage(data), 0o600))
			if fill(t, path, "1") || !fill(t, path, "1") {
				t.Error("want a new file that then lasts")
			}
		})
	}
}

func TestAFileInUseIsLeftAlone(t *testing.T) {
	path := filepath.Join(t.TempDir(), "file.db")
	fill(t, path, "1")
	db, err := Open(path, "1", quiet)
	testkit.NoError(t, err)
	if _, err := Open(path, "2", quiet); !errors.Is(err, ErrInUse) {
		t.Errorf("got %v", err)
	}
	testkit.NoError(t, db.Close())
	if !fill(t, path, "1") {
		t.Error("the file was replaced")
	}
}
