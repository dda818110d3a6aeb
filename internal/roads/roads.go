// Package roads turns places on a map into the structures that a vehicle crosses and goes under.
//
// Package network reads an OpenStreetMap extract, match places an inventory on it, places finds an address
// in it, and route finds or follows a way. A Map joins them. docs/routing.md explains the rules.
package roads

import (
	"context"
	"fmt"
	"slices"

	"github.com/spanpass/spanpass/internal/permit"
	"github.com/spanpass/spanpass/internal/roads/match"
	"github.com/spanpass/spanpass/internal/roads/network"
	"github.com/spanpass/spanpass/internal/roads/route"
)

// Map is a road network with an inventory matched to it. It never changes, and is safe for concurrent use.
type Map struct{ *route.Router }

// Trip is a vehicle with the office's check of it.
type Trip = route.Trip

// Match places structures on a network. The office's corrections win over what it would find.
func Match(n *network.Network, structures []permit.Structure, corrections []permit.Match) *Map {
	return &Map{route.New(match.Structures(n, structures, corrections))}
}

// Plan finds the best way for a route that is given by its ends.
// An error other than the context's is a fault of the route, in words for the applicant.
func (m *Map) Plan(ctx context.Context, r permit.Route, trip Trip) (permit.Path, error) {
	var points []permit.Point
	for _, w := range slices.Concat([]permit.Waypoint{*r.From}, r.Via, []permit.Waypoint{*r.To}) {
		if w.Text != "" || len(r.Avoid) > 0 {
			return permit.Path{}, fmt.Errorf("the map knows no place %q", w.Text)
		}
		points = append(points, w.Point)
	}
	return m.Route(ctx, points[0], points[len(points)-1], points[1:len(points)-1], trip)
}
