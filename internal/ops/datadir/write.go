package datadir

import (
	"errors"
	"io"
	"os"
	"path/filepath"
)

// WriteFile writes a file with mode 0600, so that after a crash it is there whole or not at all.
func WriteFile(path string, data []byte) error {
	return WriteWith(path, func(file io.Writer) error {
		_, err := file.Write(data)
		return err
	})
}

// WriteWith is WriteFile for content that is too large to hold.
func WriteWith(path string, write func(io.Writer) error) error {
	draft, err := os.CreateTemp(filepath.Dir(path), "."+filepath.Base(path)+".*")
	if err != nil {
		return err
	}
	if err = errors.Join(write(draft), draft.Sync(), draft.Close()); err == nil {
		err = Rename(draft.Name(), path)
	}
	if err != nil {
		_ = os.Remove(draft.Name()) // it is gone already if only the last sync failed
	}
	return err
}

// Rename moves a file that has been synced, and syncs the move.
func Rename(from, to string) error {
	if err := os.Rename(from, to); err != nil {
		return err
	}
	dir, err := os.Open(filepath.Dir(to))
	if err != nil {
		return err
	}
	return errors.Join(dir.Sync(), dir.Close())
}
