package ledger

import (
	"context"
	"encoding/json"
	"fmt"

	"github.com/spanpass/spanpass/internal/cache"
	"github.com/spanpass/spanpass/internal/permit"
)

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
	hash, size, err := s.put(ctx, document)
	if err == nil {
		s.recent.Add(hash, document, size)
	}
	return hash, err
}

// SaveForOthers stores a document that this process is unlikely to load, and so does not keep it at hand.
func (s *Shelf[T]) SaveForOthers(ctx context.Context, document T) (permit.Hash, error) {
	hash, _, err := s.put(ctx, document)
	return hash, err
}

func (s *Shelf[T]) put(ctx context.Context, document T) (hash permit.Hash, size int, err error) {
	data, err := json.Marshal(document)
	if err != nil {
		return "", 0, err
	}
	hash, err = s.objects.Put(ctx, data)
	return hash, len(data), err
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
