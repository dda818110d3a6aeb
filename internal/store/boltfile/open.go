// Package boltfile opens the bbolt files that Spanpass can do without.
package boltfile

import (
	"errors"
	"fmt"
	"log/slog"
	"os"
	"runtime/debug"
	"time"

	bolt "go.etcd.io/bbolt"
	bolterrors "go.etcd.io/bbolt/errors"
)

var (
	metaBucket = []byte("meta")
	formatKey  = []byte("format")
)

// ErrInUse means that another process has a file open.
var ErrInUse = errors.New("is in use by another process")

// Open opens a file, or starts it afresh if it is damaged or of another format.
func Open(path, format string, log *slog.Logger) (*bolt.DB, error) {
	db, err := openSound(path, format)
	if errors.Is(err, bolterrors.ErrTimeout) {
		return nil, fmt.Errorf("%s %w", path, ErrInUse)
	}
	if err == nil {
		return db, nil
	}
	if _, statErr := os.Stat(path); statErr != nil {
		return nil, err
	}
	log.Warn("rebuilding a bbolt file", "file", path, "cause", err)
	if err := os.Remove(path); err != nil {
		return nil, err
	}
	return openSound(path, format)
}

func openSound(path, format string) (*bolt.DB, error) {
	var db *bolt.DB
	err := Guard(func() (err error) {
		db, err = bolt.Open(path, 0o600, &bolt.Options{Timeout: time.Second, FreelistType: bolt.FreelistMapType})
		if err != nil {
			return err
		}
		if err := db.View(readAll); err != nil {
			return err
		}
		return db.Update(func(tx *bolt.Tx) error { return stamp(tx, format) })
	})
	if err != nil && db != nil {
		err = errors.Join(err, db.Close())
	}
	return db, err
}

// readAll touches every page in use. Tx.Check would do more, but it panics on a goroutine of its own.
func readAll(tx *bolt.Tx) error {
	return tx.ForEach(func(_ []byte, bucket *bolt.Bucket) error {
		return bucket.ForEach(func(_, _ []byte) error { return nil })
	})
}

func stamp(tx *bolt.Tx, format string) error {
	meta, err := tx.CreateBucketIfNotExists(metaBucket)
	if err != nil {
		return err
	}
	if found := meta.Get(formatKey); found != nil && string(found) != format {
		return fmt.Errorf("its format is %q, not %q", found, format)
	}
	return meta.Put(formatKey, []byte(format))
}

// Guard turns into an error the panic or memory fault with which bbolt meets a damaged page.
func Guard(use func() error) (err error) {
	defer debug.SetPanicOnFault(debug.SetPanicOnFault(true))
	defer func() {
		if cause := recover(); cause != nil {
			err = fmt.Errorf("damaged bbolt file: %v", cause)
		}
	}()
	return use()
}
