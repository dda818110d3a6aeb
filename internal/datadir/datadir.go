// Package datadir lays out the folder in which the single binary keeps everything.
package datadir

import (
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"path/filepath"

	"github.com/gofrs/flock"
)

// Default is the folder that commands use unless told another.
const Default = "spanpass-data"

const (
	format     = 1
	stampName  = "format.json"
	lockName   = "lock"
	serverName = "server.json"
)

// Dir is a data folder that this process has to itself.
type Dir struct {
	Path string
	lock *flock.Flock
}

// stamp says what wrote a folder. Temporal neither checks nor migrates a SQLite schema, so its version stands here.
type stamp struct {
	Format         int    `json:"format"`
	TemporalSchema string `json:"temporal_schema"`
}

// Open creates or takes a data folder. One that is in use, or from another version, is refused untouched.
func Open(path, temporalSchema string) (*Dir, error) {
	path, err := filepath.Abs(path)
	if err != nil {
		return nil, err
	}
	ours := stamp{Format: format, TemporalSchema: temporalSchema}
	stamped, err := checkStamp(path, ours)
	if err != nil {
		return nil, err
	}
	if err := os.MkdirAll(path, 0o700); err != nil {
		return nil, err
	}
	dir := &Dir{Path: path, lock: flock.New(filepath.Join(path, lockName))}
	switch locked, err := dir.lock.TryLock(); {
	case err != nil:
		return nil, fmt.Errorf("lock %s: %w", path, err)
	case !locked:
		return nil, fmt.Errorf("%s is in use by another spanpass", path)
	}
	if !stamped {
		err = writeJSON(filepath.Join(path, stampName), ours)
	}
	for _, folder := range []string{dir.NATS(), dir.Temporal(), dir.Cache(), dir.Archive()} {
		err = errors.Join(err, os.MkdirAll(folder, 0o700))
	}
	if err = errors.Join(err, dir.withdraw()); err != nil {
		return nil, errors.Join(err, dir.lock.Unlock())
	}
	return dir, nil
}

func checkStamp(path string, ours stamp) (stamped bool, err error) {
	name := filepath.Join(path, stampName)
	data, err := os.ReadFile(name)
	if errors.Is(err, os.ErrNotExist) {
		return false, nil
	}
	var theirs stamp
	if err == nil {
		err = json.Unmarshal(data, &theirs)
	}
	switch {
	case err != nil:
		return false, fmt.Errorf("%s: %w", name, err)
	case theirs != ours:
		return false, fmt.Errorf("%s was written by a newer spanpass (format %d, Temporal schema %s); this one reads format %d, schema %s",
			path, theirs.Format, theirs.TemporalSchema, ours.Format, ours.TemporalSchema)
	}
	return true, nil
}

// Close withdraws the server's address and lets the folder go.
func (d *Dir) Close() error { return errors.Join(d.withdraw(), d.lock.Unlock()) }

// NATS holds the ledger, the objects and the accounts.
func (d *Dir) NATS() string { return filepath.Join(d.Path, "nats") }

// Temporal holds the workflows.
func (d *Dir) Temporal() string { return filepath.Join(d.Path, "temporal") }

// Cache holds the bbolt files.
func (d *Dir) Cache() string { return filepath.Join(d.Path, "cache") }

// Archive holds the audit bundles.
func (d *Dir) Archive() string { return filepath.Join(d.Path, "archive") }

// Server says how to reach the server that runs on a folder.
type Server struct {
	URL string `json:"url"`
	// NATSURL holds the office's credentials.
	NATSURL string `json:"nats_url"`
	// Token is an administrator's.
	Token           string `json:"token"`
	TemporalAddress string `json:"temporal_address"`
}

// Announce writes server.json, for its owner's eyes only.
func (d *Dir) Announce(server Server) error {
	return writeJSON(filepath.Join(d.Path, serverName), server)
}

func (d *Dir) withdraw() error {
	if err := os.Remove(filepath.Join(d.Path, serverName)); !errors.Is(err, os.ErrNotExist) {
		return err
	}
	return nil
}

// FindServer reads a folder's server.json.
func FindServer(path string) (Server, error) {
	var server Server
	name := filepath.Join(path, serverName)
	data, err := os.ReadFile(name)
	if errors.Is(err, os.ErrNotExist) {
		return server, fmt.Errorf("no server runs on %s: start one with 'spanpass serve', or give --data or --server", path)
	}
	if err == nil {
		err = json.Unmarshal(data, &server)
	}
	if err != nil {
		return server, fmt.Errorf("%s: %w", name, err)
	}
	return server, nil
}

func writeJSON[T any](path string, value T) error {
	data, err := json.MarshalIndent(value, "", "  ")
	if err != nil {
		return err
	}
	return WriteFile(path, append(data, '\n'))
}
