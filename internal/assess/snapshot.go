package assess

import (
	"errors"
	"sync/atomic"

	"github.com/spanpass/spanpass/internal/inventory"
	"github.com/spanpass/spanpass/internal/permit"
	"github.com/spanpass/spanpass/internal/roads"
)

// Snapshot is the office's records at one revision, ready to draw cases from. It is safe for concurrent use.
type Snapshot struct {
	Registry  permit.Registry
	Inventory *inventory.Inventory
	Pins      permit.Pins

	roadMap      func() (*roads.Map, error)
	restrictions map[permit.Place][]permit.Restriction
	precedents   map[permit.Place][]permit.Precedent
	own          ownRecords
	marks        []roads.Mark
	// overlay is the marks on the map, once a route has needed them.
	overlay atomic.Pointer[roads.Overlay]
}

// NewSnapshot indexes a registry. The road map is asked for only when a route needs it, and may be nil.
func NewSnapshot(
	registry permit.Registry, structures *inventory.Inventory, roadMap func() (*roads.Map, error),
) (*Snapshot, error) {
	h := &Snapshot{
		Registry: registry, Inventory: structures, roadMap: roadMap,
		Pins:         permit.Pins{Registry: registry.Revision, Inventory: registry.Inventory, Roads: registry.Roads},
		restrictions: make(map[permit.Place][]permit.Restriction),
		precedents:   make(map[permit.Place][]permit.Precedent),
		own:          indexOwnRecords(registry, structures),
		marks:        marksOf(registry, structures),
	}
	var policyErr, matchesErr, marksErr error
	h.Pins.Policy, policyErr = permit.HashOfJSON(registry.Policy)
	if len(registry.Matches) > 0 {
		h.Pins.Matches, matchesErr = permit.HashOfJSON(registry.Matches)
	}
	if len(h.marks) > 0 {
		h.Pins.Marks, marksErr = permit.HashOfJSON(h.marks)
	}
	for _, restriction := range registry.Restrictions {
		if restriction.Road != nil {
			continue
		}
		// A restriction holds for every structure that its key may have come to mean.
		keys := []string{restriction.Bridge}
		for _, structure := range structures.Lookup(restriction.Bridge) {
			if structure.Key() != restriction.Bridge {
				keys = append(keys, structure.Key())
			}
		}
		for _, key := range keys {
			place := permit.Place{Key: key, Under: restriction.Under}
			h.restrictions[place] = append(h.restrictions[place], restriction)
		}
	}
	for _, precedent := range registry.Precedents {
		h.precedents[precedent.Place] = append(h.precedents[precedent.Place], precedent)
	}
	return h, errors.Join(policyErr, matchesErr, marksErr)
}

// Map is the road network with the inventory tied to it. It refuses where no roads are held.
func (h *Snapshot) Map() (*roads.Map, error) {
	if h.roadMap == nil {
		return nil, permit.Refuse(permit.Invalid,
			"the office holds no road map, so a route must list its bridges or name a corridor")
	}
	return h.roadMap()
}

// stop gathers what the records hold for a passage.
func (h *Snapshot) stop(passage permit.Passage, r Request) permit.Stop {
	stop := permit.Stop{
		Place: permit.Place{Key: passage.Key, Under: passage.Under},
		ID:    passage.Key, Name: passage.Name, Doubt: passage.Doubt, Barred: passage.Barred, Freeway: passage.Freeway,
	}
	stop.ClearanceFt, stop.RoadNames = passage.ClearanceFt, passage.RoadNames
	stop.Unsure, stop.Unlocated = passage.Unsure, passage.Unlocated
	if passage.Position != (permit.Point{}) {
		stop.Position = &passage.Position
	}
	current := stop.Place
	if !stop.OnMapOnly() {
		if found := h.Inventory.Lookup(passage.Key); len(found) == 1 {
			structure := found[0]
			stop.Structure, stop.ID, current.Key = &structure, h.Inventory.Label(structure), structure.Key()
			if name := structure.Name(); name != "" {
				stop.Name = name
			}
			if !stop.Under {
				stop.Confirmation = h.Confirmation(structure)
			}
			if stop.Position == nil {
				stop.Position = structure.Position
			}
		}
	}
	remaining := r.Application.Travel
	remaining.From = max(remaining.From, h.today(r))
	for _, restriction := range h.restrictions[current] {
		if restriction.During(remaining) {
			stop.Restrictions = append(stop.Restrictions, restriction)
		}
	}
	h.pinOwnRecords(&stop, current, r.Application.Route, remaining)
	for _, precedent := range h.precedents[current] {
		if precedent.Application != r.ID && precedent.Until >= remaining.To &&
			precedent.Fingerprint == stop.Structure.Fingerprint() {
			stop.Precedents = append(stop.Precedents, precedent)
		}
	}
	return stop
}

// today never runs past the end of travel, so that a late decision still sees the restrictions of the last day.
func (h *Snapshot) today(r Request) permit.Date {
	return min(permit.DateOf(r.At, h.Registry.Policy.Zone()), r.Application.Travel.To)
}
