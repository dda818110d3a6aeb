package roads

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/spanpass/spanpass/engine/rating"
	"github.com/spanpass/spanpass/internal/permit"
)

// What a route will pay to avoid something, in metres of motorway.
const (
	turnCost     = 120
	deadEndCost  = 3000
	referralCost = 60 * metresPerMile
	// No detour costs as much as a failure. A ban costs more still, so that a blocked path names a bridge and not a bollard.
	failureCost = 1e9
	banCost     = 10 * failureCost
)

// classCost is the cost of a metre of each class of road.
var classCost = [...]float64{
	motorway: 1, trunk: 1.1, primary: 1.25, secondary: 1.4, tertiary: 1.8, unclassified: 2.5, residential: 4, service: 8, track: 15,
}

const maxVia = 50

// Route finds the best way for a vehicle: one that it fails nowhere, then one that needs no engineer, then main roads.
// An error other than the context's is a fault of the points, in words for the applicant.
func (m *Map) Route(ctx context.Context, from, to permit.Point, via []permit.Point, trip Trip) (permit.Path, error) {
	if len(via) > maxVia {
		return permit.Path{}, fmt.Errorf("the route has %d via points; the limit is %d", len(via), maxVia)
	}
	waypoints, err := m.g.snapAll(slices.Concat([]permit.Point{from}, via, []permit.Point{to}))
	if err != nil {
		return permit.Path{}, err
	}
	j := m.journey(trip)
	j.pockets = [2]int32{m.g.edges[waypoints[0].options[0].edge].pocket, m.g.edges[waypoints[len(waypoints)-1].options[0].edge].pocket}
	direct, err := j.find(ctx, waypoints, j.banPenalty)
	if err != nil {
		return permit.Path{}, err
	}
	obstacles := slices.DeleteFunc(slices.Clone(direct.Passages), func(p permit.Passage) bool { return passes(j.verdict(p)) })
	if len(obstacles) == 0 {
		return direct, nil
	}
	path, err := j.find(ctx, waypoints, j.penalty)
	if err != nil {
		return permit.Path{}, err
	}
	path.Blocked = slices.ContainsFunc(path.Passages, func(p permit.Passage) bool { return j.verdict(p) == rating.Fail })
	avoids := slices.DeleteFunc(obstacles, func(p permit.Passage) bool {
		return slices.ContainsFunc(path.Passages, func(kept permit.Passage) bool { return placeOf(kept) == placeOf(p) })
	})
	if len(avoids) > 0 && !path.Blocked {
		path.Detour = &permit.Detour{Avoids: avoids, AddedMiles: hundredths(path.Miles - direct.Miles)}
	}
	return path, nil
}

// banPenalty is what a site costs an ordinary truck.
func (j *journey) banPenalty(id siteID) float64 {
	if j.closed(&j.sites[id]) {
		return banCost
	}
	return 0
}

// penalty is what a site costs this vehicle.
func (j *journey) penalty(id siteID) float64 {
	if ban := j.banPenalty(id); ban > 0 {
		return ban
	}
	switch p, matters := j.passage(id); {
	case !matters || passes(j.verdict(p)):
		return 0
	case j.verdict(p) == rating.Fail:
		return failureCost
	default:
		return referralCost
	}
}

// find keeps off alleys, driveways and tracks except near a waypoint, unless nothing else gets through.
func (j *journey) find(ctx context.Context, waypoints []waypoint, penalty func(siteID) float64) (permit.Path, error) {
	const lastStretch = 1000
	c := costs{travel: j.travelCost(penalty), turn: func(from, onto arc) float64 {
		junction := j.g.Nodes[j.g.tail(onto)]
		if j.g.arcs[onto].class >= service && j.g.arcs[from].class < service &&
			!slices.ContainsFunc(waypoints, func(w waypoint) bool { return w.plane.to(junction).length() < lastStretch }) {
			return math.Inf(1)
		}
		return j.g.turnCost(from, onto)
	}}
	s := j.g.newSearch(waypoints, c)
	pieces, err := s.run(ctx, failureCost)
	if errors.Is(err, errNoPath) {
		c.turn = j.g.turnCost
		s = j.g.newSearch(waypoints, c)
		pieces, err = s.run(ctx, math.Inf(1))
	}
	if errors.Is(err, errNoPath) {
		return permit.Path{}, fmt.Errorf("no road on the map leads from %s to %s; one-way roads or the edge of the map may cut it off",
			waypointName(s.furthest-1, len(waypoints)), waypointName(s.furthest, len(waypoints)))
	}
	if err != nil {
		return permit.Path{}, err
	}
	return j.path(pieces), nil
}

func (j *journey) travelCost(penalty func(siteID) float64) func(piece, arc) float64 {
	penalties := map[siteID]float64{}
	return func(p piece, previous arc) float64 {
		cost := (p.to - p.from) * classCost[j.g.arcs[p.arc].class]
		for _, k := range j.marks[p.arc.edge()] {
			if !j.g.meets(p, k) {
				continue
			}
			price, known := penalties[k.site]
			if !known {
				price = penalty(k.site)
				penalties[k.site] = price
			}
			if price > 0 && !j.continues(k.site, previous, p) {
				cost += price
			}
		}
		return cost
	}
}

// continues reports whether a piece carries on along a site that the path has already paid for.
func (j *journey) continues(site siteID, previous arc, p piece) bool {
	if previous == noArc {
		return false
	}
	end := p.from
	if previous != p.arc {
		end = j.g.edges[previous.edge()].length()
	}
	return slices.ContainsFunc(j.marks[previous.edge()], func(k mark) bool { return k.site == site && j.g.meets(piece{previous, end, end}, k) })
}

func (g *graph) turnCost(from, onto arc) float64 {
	const straight, hairpin = 40, 150
	choices := len(g.from(g.head(from)))
	switch {
	case onto == from.reverse() && choices == 1:
		return deadEndCost
	case onto == from.reverse():
		return math.Inf(1)
	case choices == 2:
		return 0
	}
	switch bend := math.Abs(g.bend(from, onto)); {
	case bend < straight:
		return 0
	case bend < hairpin:
		return turnCost
	default:
		return deadEndCost
	}
}
