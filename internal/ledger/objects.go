package ledger

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"time"

	"github.com/klauspost/compress/zstd"
	"github.com/nats-io/nats.go/jetstream"

	"github.com/spanpass/spanpass/internal/cache"
	"github.com/spanpass/spanpass/internal/permit"
)

const (
	objectBucket      = "spanpass-objects"
	recentObjectBytes = 16 << 20
	// objectTimeout replaces the client's few seconds, which a national inventory outlasts.
	objectTimeout = 2 * time.Minute
)

// ErrLost means that an object is missing or damaged, so that trying again cannot help.
var ErrLost = errors.New("it is missing or damaged")

// Objects stores bytes for good, compressed with zstd, under the hash of the plain bytes.
type Objects struct {
	store   jetstream.ObjectStore
	encoder *zstd.Encoder
	decoder *zstd.Decoder
	recent  *cache.Recent[permit.Hash, []byte]
}

func openObjects(ctx context.Context, js jetstream.JetStream, replicas int) (*Objects, error) {
	store, storeErr := js.CreateOrUpdateObjectStore(ctx, jetstream.ObjectStoreConfig{Bucket: objectBucket, Replicas: replicas})
	encoder, encoderErr := zstd.NewWriter(nil, zstd.WithEncoderLevel(zstd.SpeedFastest), zstd.WithWindowSize(1<<20), zstd.WithZeroFrames(true))
	decoder, decoderErr := zstd.NewReader(nil)
	if err := errors.Join(storeErr, encoderErr, decoderErr); err != nil {
		return nil, err
	}
	return &Objects{store: store, encoder: encoder, decoder: decoder, recent: cache.NewRecent[permit.Hash, []byte](recentObjectBytes)}, nil
}

// Put stores bytes, which nobody may change afterwards.
func (o *Objects) Put(ctx context.Context, data []byte) (permit.Hash, error) {
	hash := permit.HashOf(data)
	if _, ok := o.recent.Get(hash); ok {
		return hash, nil
	}
	ctx, cancel := context.WithTimeout(ctx, objectTimeout)
	defer cancel()
	// Putting an object again would purge its chunks from under a reader.
	_, err := o.store.GetInfo(ctx, string(hash))
	if errors.Is(err, jetstream.ErrObjectNotFound) {
		_, err = o.store.Put(ctx, jetstream.ObjectMeta{Name: string(hash)}, bytes.NewReader(o.encoder.EncodeAll(data, nil)))
	}
	if err != nil {
		return "", fmt.Errorf("store object %s: %w", hash.Short(), err)
	}
	o.remember(hash, data)
	return hash, nil
}

// Get returns the bytes stored under a hash, which nobody may change.
func (o *Objects) Get(ctx context.Context, hash permit.Hash) ([]byte, error) {
	if data, ok := o.recent.Get(hash); ok {
		return data, nil
	}
	ctx, cancel := context.WithTimeout(ctx, objectTimeout)
	defer cancel()
	packed, err := o.store.GetBytes(ctx, string(hash))
	if errors.Is(err, jetstream.ErrObjectNotFound) || errors.Is(err, jetstream.ErrDigestMismatch) {
		err = errors.Join(ErrLost, err)
	}
	if err != nil {
		return nil, fmt.Errorf("load object %s: %w", hash.Short(), err)
	}
	data, err := o.decoder.DecodeAll(packed, nil)
	if err != nil || permit.HashOf(data) != hash {
		return nil, fmt.Errorf("load object %s: %w", hash.Short(), errors.Join(ErrLost, err))
	}
	o.remember(hash, data)
	return data, nil
}

func (o *Objects) remember(hash permit.Hash, data []byte) {
	if len(data) < recentObjectBytes/4 {
		o.recent.Add(hash, data, len(data))
	}
}

// Shelf stores JSON documents of one type as objects, and keeps the recent ones decoded.
type Shelf[T any] struct {
	objects  *Objects
	formatOf func(T) int
	recent   *cache.Recent[permit.Hash, T]
}

// NewShelf makes a shelf that refuses a document whose format this release does not know.
func NewShelf[T any](objects *Objects, formatOf func(T) int) *Shelf[T] {
	return &Shelf[T]{objects: objects, formatOf: formatOf, recent: cache.NewRecent[permit.Hash, T](recentObjectBytes)}
}

// Save stores a document, which nobody may change afterwards.
func (s *Shelf[T]) Save(ctx context.Context, document T) (permit.Hash, error) {
	data, err := json.Marshal(document)
	if err != nil {
		return "", err
	}
	hash, err := s.objects.Put(ctx, data)
	if err == nil {
		s.recent.Add(hash, document, len(data))
	}
	return hash, err
}

// Load returns a document, which nobody may change.
func (s *Shelf[T]) Load(ctx context.Context, hash permit.Hash) (T, error) {
	document, ok := s.recent.Get(hash)
	if ok {
		return document, nil
	}
	data, err := s.objects.Get(ctx, hash)
	if err != nil {
		return document, err
	}
	if err = json.Unmarshal(data, &document); err == nil {
		err = checkFormat(s.formatOf(document))
	}
	if err != nil {
		return document, fmt.Errorf("object %s: %w", hash.Short(), err)
	}
	s.recent.Add(hash, document, len(data))
	return document, nil
}
