// Package roads turns places on a map into the structures that a vehicle crosses and goes under.
//
// Package network reads an OpenStreetMap extract, match places an inventory on it, places finds an address
// in it, and route finds or follows a way. A Map joins them. docs/routing.md explains the rules.
package roads

import (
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
