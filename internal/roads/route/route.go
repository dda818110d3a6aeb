// Package route finds a way for a vehicle on a matched map, or follows one, and lists what it meets.
package route

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/spanpass/spanpass/engine/rating"
	"github.com/spanpass/spanpass/internal/permit"
	"github.com/spanpass/spanpass/internal/roads/match"
	"github.com/spanpass/spanpass/internal/roads/network"
)

// What a route will pay to avoid something, in metres of motorway.
const (
	turnCost     = 120
	deadEndCost  = 3000
	referralCost = 60 * network.MetersPerMile
	// No detour costs as much as a failure. A ban costs more still, so that a blocked path names a bridge and not a bollard.
	failureCost = 1e9
	banCost     = 10 * failureCost
)

// classCost is the cost of a metre of each class of road.
var classCost = [...]float64{
	network.Motorway: 1, network.Trunk: 1.1, network.Primary: 1.25, network.Secondary: 1.4, network.Tertiary: 1.8, network.Unclassified: 2.5, network.Residential: 4, network.Service: 8, network.Track: 15,
}

const maxVia = 50

// Route finds the best way for a vehicle: one that it fails nowhere, then one that needs no engineer, then main roads.
// An error other than the context's is a fault of the points, in words for the applicant.
func (m *Router) Route(ctx context.Context, from, to permit.Point, via []permit.Point, trip Trip) (permit.Path, error) {
	if len(via) > maxVia {
		return permit.Path{}, fmt.Errorf("the route has %d via points; the limit is %d", len(via), maxVia)
	}
	waypoints, err := m.g.snapAll(slices.Concat([]permit.Point{from}, via, []permit.Point{to}))
	if err != nil {
		return permit.Path{}, err
	}
	j := m.journey(trip)
	j.pockets = [2]int32{m.g.Edges[waypoints[0].options[0].Edge].Pocket, m.g.Edges[waypoints[len(waypoints)-1].options[0].Edge].Pocket}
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
func (j *journey) banPenalty(id match.SiteID) float64 {
	if j.closed(&j.Sites[id]) {
		return banCost
	}
	return 0
}

// penalty is what a site costs this vehicle.
func (j *journey) penalty(id match.SiteID) float64 {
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
func (j *journey) find(ctx context.Context, waypoints []waypoint, penalty func(match.SiteID) float64) (permit.Path, error) {
	const lastStretch = 1000
	c := costs{travel: j.travelCost(penalty), turn: func(from, onto network.Arc) float64 {
		junction := j.g.Nodes[j.g.Tail(onto)]
		if j.g.Arcs[onto].Class >= network.Service && j.g.Arcs[from].Class < network.Service &&
			!slices.ContainsFunc(waypoints, func(w waypoint) bool { return w.plane.To(junction).Length() < lastStretch }) {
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

func (j *journey) travelCost(penalty func(match.SiteID) float64) func(piece, network.Arc) float64 {
	penalties := map[match.SiteID]float64{}
	return func(p piece, previous network.Arc) float64 {
		cost := (p.to - p.from) * classCost[j.g.Arcs[p.arc].Class]
		for _, k := range j.Marks[p.arc.Edge()] {
			if !j.g.meets(p, k) {
				continue
			}
			price, known := penalties[k.Site]
			if !known {
				price = penalty(k.Site)
				penalties[k.Site] = price
			}
			if price > 0 && !j.continues(k.Site, previous, p) {
				cost += price
			}
		}
		return cost
	}
}

// continues reports whether a piece carries on along a site that the path has already paid for.
func (j *journey) continues(site match.SiteID, previous network.Arc, p piece) bool {
	if previous == noArc {
		return false
	}
	end := p.from
	if previous != p.arc {
		end = j.g.Edges[previous.Edge()].Length()
	}
	return slices.ContainsFunc(j.Marks[previous.Edge()], func(k match.Mark) bool { return k.Site == site && j.g.meets(piece{previous, end, end}, k) })
}

func (g *graph) turnCost(from, onto network.Arc) float64 {
	const straight, hairpin = 40, 150
	choices := len(g.From(g.Head(from)))
	switch {
	case onto == from.Reverse() && choices == 1:
		return deadEndCost
	case onto == from.Reverse():
		return math.Inf(1)
	case choices == 2:
		return 0
	}
	switch bend := math.Abs(g.Bend(from, onto)); {
	case bend < straight:
		return 0
	case bend < hairpin:
		return turnCost
	default:
		return deadEndCost
	}
}

// Router finds ways on a map. It is safe for concurrent use.
type Router struct {
	*match.Map
	g *graph
}

// graph is a network with what a search asks of it.
type graph struct{ *network.Network }

// New makes a Router.
func New(m *match.Map) *Router { return &Router{m, &graph{m.Network}} }
