// Package registry keeps the office's records in the ledger: inventory, roads, policy,
// restrictions, precedents and corridors. Every change is an event and a new revision.
package registry

import (
	"context"
	"fmt"
	"math"
	"sync"

	"github.com/spanpass/spanpass/engine"
	"github.com/spanpass/spanpass/internal/assess"
	"github.com/spanpass/spanpass/internal/inventory"
	"github.com/spanpass/spanpass/internal/permit"
	"github.com/spanpass/spanpass/internal/roads"
	"github.com/spanpass/spanpass/internal/roads/network"
	"github.com/spanpass/spanpass/internal/store/cache"
	"github.com/spanpass/spanpass/internal/store/ledger"
)

// Store reads and changes the registry. It is safe for concurrent use.
type Store struct {
	ledger *ledger.Ledger

	// loading lets one caller decode a large object while the others wait for it.
	loading     sync.Mutex
	snapshot    *cache.Recent[int, *assess.Snapshot]
	inventories *cache.Recent[permit.Hash, *inventory.Inventory]
	changes     *cache.Recent[permit.Hash, *permit.Change]

	matching sync.Mutex
	networks *cache.Recent[permit.Hash, *network.Network]
	// maps are held under the basis of their matches.
	maps  *cache.Recent[permit.Hash, *roads.Map]
	bases *cache.Recent[permit.Pins, permit.Hash]
}

// New makes a Store, which holds only the version of each thing that was used last.
func New(l *ledger.Ledger) *Store {
	return &Store{
		ledger:      l,
		snapshot:    cache.NewRecent[int, *assess.Snapshot](1),
		inventories: cache.NewRecent[permit.Hash, *inventory.Inventory](1),
		changes:     cache.NewRecent[permit.Hash, *permit.Change](math.MaxInt), // every revision is the sum of them all
		networks:    cache.NewRecent[permit.Hash, *network.Network](1),
		maps:        cache.NewRecent[permit.Hash, *roads.Map](1),
		bases:       cache.NewRecent[permit.Pins, permit.Hash](1),
	}
}

// Snapshot returns the records as they stand now.
func (s *Store) Snapshot(ctx context.Context) (*assess.Snapshot, error) {
	history, err := s.ledger.Read(ctx, ledger.Registry)
	if err != nil {
		return nil, err
	}
	return s.snapshotOf(ctx, history)
}

func (s *Store) snapshotOf(ctx context.Context, history ledger.History) (*assess.Snapshot, error) {
	s.loading.Lock()
	defer s.loading.Unlock()
	if snapshot, ok := s.snapshot.Get(len(history)); ok {
		return snapshot, nil
	}
	events, err := s.events(ctx, history)
	if err != nil {
		return nil, err
	}
	registry := permit.FoldRegistry(events)
	if err := checkEngine(registry); err != nil {
		return nil, err
	}
	structures := inventory.Empty()
	if registry.Inventory != "" {
		if structures, err = load(ctx, s.ledger.Objects, s.inventories, registry.Inventory, inventory.Decode); err != nil {
			return nil, fmt.Errorf("inventory: %w", err)
		}
	}
	var snapshot *assess.Snapshot
	var roadMap func() (*roads.Map, error)
	if registry.Roads != "" {
		// The snapshot outlives the request that first asked for them.
		roadMap = func() (*roads.Map, error) { return s.roadMap(context.Background(), snapshot) }
	}
	if snapshot, err = assess.NewSnapshot(registry, structures, roadMap); err != nil {
		return nil, err
	}
	s.snapshot.Add(len(history), snapshot, 1)
	return snapshot, nil
}

func load[T any](
	ctx context.Context, objects *ledger.Objects, recent *cache.Recent[permit.Hash, T], hash permit.Hash, decode func([]byte) (T, error),
) (T, error) {
	value, ok := recent.Get(hash)
	if ok {
		return value, nil
	}
	data, err := objects.Get(ctx, hash)
	if err != nil {
		return value, err
	}
	if value, err = decode(data); err == nil {
		recent.Add(hash, value, 1)
	}
	return value, err
}

// Author is who changes the records, and why.
type Author struct {
	permit.Person
	Reason string
}

// may refuses all but staff. The policy says who must approve what, so it is the administrators' alone.
func (a Author) may(setPolicy bool) error {
	switch {
	case !a.Staff():
		return permit.Refuse(permit.Forbidden, "only engineers and administrators may change the office's records")
	case setPolicy && a.Role != permit.Administrator:
		return permit.Refuse(permit.Forbidden, "only an administrator may change the policy")
	}
	return nil
}

// change appends the change that draft draws from the snapshot, unless it is nil.
func (s *Store) change(
	ctx context.Context, kind permit.EventKind, by Author, draft func(*assess.Snapshot) (*permit.Change, error),
) error {
	if err := by.may(kind == permit.EventPolicySet); err != nil {
		return err
	}
	if err := permit.CheckReason(by.Reason); err != nil {
		return permit.Refuse(permit.Invalid, "%v", err)
	}
	_, err := s.ledger.Extend(ctx, ledger.Registry, func(history ledger.History) (permit.Event, error) {
		snapshot, err := s.snapshotOf(ctx, history)
		if err != nil {
			return permit.Event{}, err
		}
		change, err := draft(snapshot)
		if change == nil || err != nil {
			return permit.Event{}, err
		}
		if snapshot.Registry.Engine != engine.Version {
			change.Engine = engine.Version
		}
		change, err = s.fit(ctx, change)
		return permit.Event{Kind: kind, Actor: by.Name, Reason: by.Reason, Change: change}, err
	})
	return err
}
