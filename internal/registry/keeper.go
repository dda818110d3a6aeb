// Package registry keeps the office's records in the ledger: inventory, roads, policy,
// restrictions, precedents and corridors. Every change is an event and a new revision.
package registry

import (
	"context"
	"fmt"
	"sync"

	"github.com/spanpass/spanpass/internal/assess"
	"github.com/spanpass/spanpass/internal/cache"
	"github.com/spanpass/spanpass/internal/inventory"
	"github.com/spanpass/spanpass/internal/ledger"
	"github.com/spanpass/spanpass/internal/permit"
	"github.com/spanpass/spanpass/internal/roads"
)

// Keeper reads and changes the registry. It is safe for concurrent use.
type Keeper struct {
	ledger *ledger.Ledger

	// loading lets one caller decode a large object while the others wait for it.
	loading     sync.Mutex
	holdings    *cache.Recent[int, *assess.Holdings]
	inventories *cache.Recent[permit.Hash, *inventory.Inventory]

	tying    sync.Mutex
	networks *cache.Recent[permit.Hash, *roads.Network]
	maps     *cache.Recent[permit.Pins, *roads.Map]
}

// New makes a Keeper, which holds only the version of each thing that was used last.
func New(l *ledger.Ledger) *Keeper {
	return &Keeper{
		ledger:      l,
		holdings:    cache.NewRecent[int, *assess.Holdings](1),
		inventories: cache.NewRecent[permit.Hash, *inventory.Inventory](1),
		networks:    cache.NewRecent[permit.Hash, *roads.Network](1),
		maps:        cache.NewRecent[permit.Pins, *roads.Map](1),
	}
}

// Holdings returns the records as they stand now.
func (k *Keeper) Holdings(ctx context.Context) (*assess.Holdings, error) {
	history, err := k.ledger.Read(ctx, ledger.Registry)
	if err != nil {
		return nil, err
	}
	return k.holdingsOf(ctx, history)
}

func (k *Keeper) holdingsOf(ctx context.Context, history ledger.History) (*assess.Holdings, error) {
	k.loading.Lock()
	defer k.loading.Unlock()
	if holdings, ok := k.holdings.Get(len(history)); ok {
		return holdings, nil
	}
	registry := permit.FoldRegistry(history.Events())
	structures, err := inventory.Empty(), error(nil)
	if registry.Inventory != "" {
		if structures, err = load(ctx, k.ledger.Objects, k.inventories, registry.Inventory, inventory.Decode); err != nil {
			return nil, fmt.Errorf("inventory: %w", err)
		}
	}
	var holdings *assess.Holdings
	var roadMap func() (*roads.Map, error)
	if registry.Roads != "" {
		// The holdings outlive the request that first asked for them.
		roadMap = func() (*roads.Map, error) { return k.tie(context.Background(), holdings) }
	}
	if holdings, err = assess.NewHoldings(registry, structures, roadMap); err != nil {
		return nil, err
	}
	k.holdings.Add(len(history), holdings, 1)
	return holdings, nil
}

func (k *Keeper) tie(ctx context.Context, h *assess.Holdings) (*roads.Map, error) {
	k.tying.Lock()
	defer k.tying.Unlock()
	key := permit.Pins{Inventory: h.Pins.Inventory, Roads: h.Pins.Roads, Matches: h.Pins.Matches}
	if roadMap, ok := k.maps.Get(key); ok {
		return roadMap, nil
	}
	network, err := load(ctx, k.ledger.Objects, k.networks, h.Registry.Roads, roads.Decode)
	if err != nil {
		return nil, fmt.Errorf("roads: %w", err)
	}
	roadMap := roads.Tie(network, h.Inventory.All(), h.Registry.Matches)
	k.maps.Add(key, roadMap, 1)
	return roadMap, nil
}

func load[T any](ctx context.Context, objects *ledger.Objects, recent *cache.Recent[permit.Hash, T], hash permit.Hash, decode func([]byte) (T, error)) (T, error) {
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

// change appends the change that draft draws from the holdings, unless it is nil.
func (k *Keeper) change(ctx context.Context, kind permit.EventKind, by Author, draft func(*assess.Holdings) (*permit.Change, error)) error {
	if err := by.may(kind == permit.EventPolicySet); err != nil {
		return err
	}
	if err := permit.CheckReason(by.Reason); err != nil {
		return permit.Refuse(permit.Invalid, "%v", err)
	}
	_, err := k.ledger.Extend(ctx, ledger.Registry, func(history ledger.History) (permit.Event, error) {
		holdings, err := k.holdingsOf(ctx, history)
		if err != nil {
			return permit.Event{}, err
		}
		change, err := draft(holdings)
		if change == nil || err != nil {
			return permit.Event{}, err
		}
		return permit.Event{Kind: kind, Actor: by.Name, Reason: by.Reason, Change: change}, nil
	})
	return err
}
