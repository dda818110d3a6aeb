package assess

import (
	"context"
	"slices"
	"strings"
	"time"

	"github.com/spanpass/spanpass/engine/rating"
	"github.com/spanpass/spanpass/internal/permit"
	"github.com/spanpass/spanpass/internal/roads"
)

// Request is a valid application to draw a case for.
type Request struct {
	// ID is empty for a trial.
	ID          string
	Application permit.Application
	ByStaff     bool
	// At is the moment of asking. Restrictions that ended before it are left out.
	At time.Time
}

// Draw splits a request's route into stops, and pins to each what the records hold.
// An Invalid refusal means that the application must be rejected.
func (a *Assessor) Draw(ctx context.Context, h *Snapshot, r Request) (permit.Case, error) {
	policy := h.Registry.Policy
	if err := policy.Admit(r.Application, permit.DateOf(r.At, policy.Zone())); err != nil {
		return permit.Case{}, permit.Refuse(permit.Invalid, "%v", err)
	}
	passages, path, err := a.resolve(ctx, h, r)
	if err != nil {
		return permit.Case{}, err
	}
	if !r.Application.AreaWide() && len(passages) > policy.Limits.Bridges {
		return permit.Case{}, permit.Refuse(permit.Invalid, "the route has %d bridges; the limit is %d",
			len(passages), policy.Limits.Bridges)
	}
	return h.draw(r, passages, path), nil
}

func (h *Snapshot) draw(r Request, passages []permit.Passage, path *permit.Path) permit.Case {
	if r.Application.AreaWide() {
		passages = h.withoutIdleRoads(passages, r)
	}
	stops := make([]permit.Stop, len(passages))
	for i, passage := range passages {
		stops[i] = h.stop(passage, r)
	}
	return permit.Case{
		Format: permit.Format, Application: r.Application, ByStaff: r.ByStaff,
		Pins: h.Pins, Policy: h.Registry.Policy, Path: path, Stops: stops,
	}
}

func (a *Assessor) resolve(ctx context.Context, h *Snapshot, r Request) ([]permit.Passage, *permit.Path, error) {
	route, limits := r.Application.Route, h.Registry.Policy.Limits
	switch held := h.Inventory.Len(); {
	case held == 0:
		return nil, nil, permit.Refuse(permit.Invalid,
			"the office holds no bridge inventory yet, so it cannot check %s", firstOf(route))
	case r.Application.AreaWide() && held > limits.RoutineStructures:
		return nil, nil, permit.Refuse(permit.Invalid,
			"a routine permit without a route can cover %d structures, and the office holds %d: give a route",
			limits.RoutineStructures, held)
	case r.Application.AreaWide():
		passages, err := h.everywhere(r)
		return passages, nil, err
	case route.Corridor != "":
		passages, err := h.corridor(route.Corridor)
		return passages, nil, err
	case len(route.Bridges) > 0:
		passages, err := h.listed(route.Bridges)
		return passages, nil, err
	}
	path, err := a.Path(ctx, h, r)
	return path.Passages, &path, err
}

func firstOf(route permit.Route) string {
	if len(route.Bridges) == 0 {
		return "the route"
	}
	return "bridge " + strings.ToValidUTF8(route.Bridges[0][:min(len(route.Bridges[0]), 80)], "")
}

func (h *Snapshot) corridor(name string) ([]permit.Passage, error) {
	corridors := h.Registry.Corridors
	i := slices.IndexFunc(corridors, func(c permit.Corridor) bool { return c.Named(name) })
	if i < 0 {
		return nil, permit.Refuse(permit.Invalid, "route.corridor: the office has named no corridor %.80q", name)
	}
	passages := make([]permit.Passage, len(corridors[i].Bridges))
	for n, key := range corridors[i].Bridges {
		passages[n] = permit.Passage{Key: key}
	}
	return passages, nil
}

func (h *Snapshot) listed(ids []string) ([]permit.Passage, error) {
	keys, err := h.Keys(ids)
	if err != nil {
		return nil, permit.Refuse(permit.Invalid, "route.bridges: %v", err)
	}
	passages := make([]permit.Passage, len(keys))
	for i, key := range keys {
		passages[i] = permit.Passage{Key: key}
	}
	return passages, nil
}

// Keys finds structures by the numbers that people write. It refuses by naming the first few that it cannot find.
func (h *Snapshot) Keys(ids []string) ([]string, error) {
	const maxFaults = 5
	keys := make([]string, len(ids))
	var faults []string
	for i := 0; i < len(ids) && len(faults) < maxFaults; i++ {
		structure, err := h.Inventory.Find(ids[i])
		if err != nil {
			faults = append(faults, err.Error())
		}
		keys[i] = structure.Key()
	}
	if len(faults) > 0 {
		return nil, permit.Refuse(permit.Invalid, "%s", strings.Join(faults, "; "))
	}
	return keys, nil
}

// Path finds the way for a route that is given on the map.
func (a *Assessor) Path(ctx context.Context, h *Snapshot, r Request) (permit.Path, error) {
	route := r.Application.Route
	return a.onMap(ctx, h, r, func(m *roads.Map, trip roads.Trip) (permit.Path, error) {
		if route.Line != nil {
			return m.Trace(ctx, route.Line.Points(), trip)
		}
		route.Avoid = slices.Clone(route.Avoid)
		for i, place := range route.Avoid {
			if structure, err := h.Inventory.Find(place); err == nil {
				route.Avoid[i] = structure.Key()
			}
		}
		return m.Plan(ctx, route, trip)
	})
}

func (a *Assessor) onMap(
	ctx context.Context, h *Snapshot, r Request, find func(*roads.Map, roads.Trip) (permit.Path, error),
) (permit.Path, error) {
	roadMap, err := h.Map()
	if err != nil {
		return permit.Path{}, err
	}
	policy := h.Registry.Policy
	checker, err := a.checker(r.Application, policy)
	if err != nil {
		return permit.Path{}, permit.Refuse(permit.Invalid, "%v", err)
	}
	trip := h.trip(roadMap, r)
	trip.Judge = func(passage permit.Passage) rating.Verdict {
		stop := h.stop(passage, r)
		return checker.check(stop, checker.load(stop)).Verdict
	}
	path, err := find(roadMap, trip)
	path.Passages, path.Repeats = h.withoutIdleRoads(path.Passages, r), h.withoutIdleRoads(path.Repeats, r)
	if err != nil && ctx.Err() == nil {
		err = permit.Refuse(permit.Invalid, "route: %v", err)
	}
	return path, err
}
