// Package backup copies a running office into one zip file, and puts such a file back.
//
// The parts are copied one after another, with no common instant. That is sound because each is
// copied before the part that it hands work to or points into: Temporal and the intake queue before
// the ledger, and the ledger before the objects, the keys and the archive folder.
package backup

import (
	"archive/zip"
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/nats-io/nats.go/jetstream"

	"github.com/spanpass/spanpass/internal/datadir"
	"github.com/spanpass/spanpass/internal/intake"
	"github.com/spanpass/spanpass/internal/ledger"
)

const (
	format       = 1
	manifestName = "backup.json"
	temporalName = "temporal.db"
	streamFolder = "streams/"
	archiveName  = "archive"
)

// Site is where an office keeps things.
type Site struct {
	JetStream jetstream.JetStream
	// Replicas is how many copies a restored stream gets.
	Replicas int
	Archive  string
	// Temporal is nil in a cluster, whose PostgreSQL is backed up by its own tools.
	Temporal *Database
}

// Database is the SQLite file of an embedded Temporal.
type Database struct {
	Path, Schema string
	// Copy copies the file while it is in use.
	Copy func(ctx context.Context, from, to string) error
}

// Manifest describes a backup.
type Manifest struct {
	Format int `json:"format"`
	// Taken is when the backup began. It holds every application that was acknowledged by then.
	Taken         time.Time `json:"taken"`
	Events        uint64    `json:"events"`
	ArchivedFiles int       `json:"archived_files"`
	// TemporalSchema is empty where the backup holds no workflows.
	TemporalSchema string `json:"temporal_schema,omitempty"`
	// IntakeSequence is no less than that of any message that the ledger names.
	IntakeSequence uint64   `json:"intake_sequence"`
	Streams        []string `json:"streams"`
}

// Take writes a backup, for its owner's eyes only. The file appears only once it is whole.
func Take(ctx context.Context, site Site, path string) (Manifest, error) {
	t := &taker{site: site, manifest: Manifest{Format: format, Taken: time.Now().UTC()}}
	err := datadir.WriteWith(path, func(file io.Writer) error {
		t.zip = zip.NewWriter(file)
		if err := t.addTemporal(ctx, filepath.Dir(path)); err != nil {
			return fmt.Errorf("copy Temporal's database: %w", err)
		}
		if err := t.addStreams(ctx); err != nil {
			return err
		}
		if err := t.addArchive(ctx); err != nil {
			return fmt.Errorf("copy the archive folder: %w", err)
		}
		if err := t.addJSON(manifestName, t.manifest); err != nil {
			return err
		}
		return t.zip.Close()
	})
	return t.manifest, err
}

type taker struct {
	site     Site
	zip      *zip.Writer
	manifest Manifest
}

func (t *taker) addTemporal(ctx context.Context, scratch string) error {
	database := t.site.Temporal
	if database == nil {
		return nil
	}
	if _, err := os.Stat(database.Path); errors.Is(err, os.ErrNotExist) {
		return nil
	}
	dir, err := os.MkdirTemp(scratch, ".spanpass-backup-")
	if err != nil {
		return err
	}
	defer os.RemoveAll(dir)
	if err := database.Copy(ctx, database.Path, filepath.Join(dir, temporalName)); err != nil {
		return err
	}
	t.manifest.TemporalSchema = database.Schema
	return t.addFile(temporalName, zip.Deflate, filepath.Join(dir, temporalName))
}

// streamsOf lists the office's streams and buckets, in the order in which to copy them.
func streamsOf(ctx context.Context, js jetstream.JetStream) ([]string, error) {
	var names []string
	lister := js.StreamNames(ctx)
	for name := range lister.Name() {
		if strings.HasPrefix(strings.TrimPrefix(strings.ToUpper(name), "KV_"), "SPANPASS") {
			names = append(names, name)
		}
	}
	rank := map[string]int{intake.StreamName: -2, ledger.StreamName: -1}
	slices.SortFunc(names, func(a, b string) int { return cmp.Or(rank[a]-rank[b], cmp.Compare(a, b)) })
	return names, lister.Err()
}

func (t *taker) addStreams(ctx context.Context) (err error) {
	js := t.site.JetStream
	if t.manifest.Streams, err = streamsOf(ctx, js); err != nil {
		return fmt.Errorf("list the streams: %w", err)
	}
	if !slices.Contains(t.manifest.Streams, ledger.StreamName) {
		return errors.New("this NATS holds no ledger")
	}
	for _, name := range t.manifest.Streams {
		if err := t.addStream(ctx, name); err != nil {
			return fmt.Errorf("copy the stream %s: %w", name, err)
		}
	}
	queue, err := js.Stream(ctx, intake.StreamName)
	if err == nil {
		t.manifest.IntakeSequence = queue.CachedInfo().State.LastSeq
	}
	return err
}

func (t *taker) addStream(ctx context.Context, name string) error {
	entry, err := t.create(streamFolder+name+".snapshot", zip.Store)
	if err != nil {
		return err
	}
	// Only the ledger's consumers hold a place that matters: how far the archiver and the rechecks have come.
	described, err := snapshot(ctx, t.site.JetStream.Conn(), name, name == ledger.StreamName, entry)
	if err != nil {
		return err
	}
	if name == ledger.StreamName {
		t.manifest.Events = described.State.Msgs
	}
	return t.addJSON(streamFolder+name+".json", described)
}

func (t *taker) addArchive(ctx context.Context) error {
	return fs.WalkDir(os.DirFS(t.site.Archive), ".", func(name string, entry fs.DirEntry, err error) error {
		// A name that begins with a dot is a file that is still being written.
		if err = cmp.Or(err, ctx.Err()); err != nil || !entry.Type().IsRegular() || strings.HasPrefix(entry.Name(), ".") {
			return err
		}
		t.manifest.ArchivedFiles++
		return t.addFile(archiveName+"/"+name, zip.Store, filepath.Join(t.site.Archive, name))
	})
}

func (t *taker) create(name string, method uint16) (io.Writer, error) {
	header := &zip.FileHeader{Name: name, Method: method, Modified: t.manifest.Taken}
	header.SetMode(0o600)
	return t.zip.CreateHeader(header)
}

func (t *taker) addFile(name string, method uint16, path string) error {
	file, err := os.Open(path)
	if err != nil {
		return err
	}
	defer file.Close()
	entry, err := t.create(name, method)
	if err == nil {
		_, err = io.Copy(entry, file)
	}
	return err
}

func (t *taker) addJSON(name string, value any) error {
	entry, err := t.create(name, zip.Deflate)
	if err != nil {
		return err
	}
	return json.NewEncoder(entry).Encode(value)
}
