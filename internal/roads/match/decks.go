package match

import (
	"math"
	"slices"

	"github.com/spanpass/spanpass/internal/roads/network"
)

// deck is one unbroken line of road on a bridge, or one railway bridge or footbridge.
// A structure may hold several decks side by side, and a deck may run over several structures.
type deck struct {
	arcs   []network.Arc
	length float64
	// way is the longest of the deck's ways, which speaks for it.
	way *network.Way
	// names are those of the deck, and beneath those of all that it crosses.
	names, beneath names
	overRoad       bool
	// branches are the decks that fork from this one or merge with it.
	branches []*deck
}

func (g *matcher) chainDecks() {
	g.deckOf = map[network.EdgeID]*deck{}
	for id := range network.EdgeID(len(g.Edges)) {
		if !g.WayOf(id).Bridge || g.deckOf[id] != nil {
			continue
		}
		d := &deck{}
		g.deckOf[id] = d
		for _, a := range slices.Backward(g.extend(d, id.Forward().Reverse())) {
			d.arcs = append(d.arcs, a.Reverse())
		}
		d.arcs = slices.Concat(d.arcs, []network.Arc{id.Forward()}, g.extend(d, id.Forward()))
		g.describe(d)
		g.decks = append(g.decks, d)
	}
	for _, d := range g.decks {
		for _, end := range []int32{g.Tail(d.arcs[0]), g.Head(d.arcs[len(d.arcs)-1])} {
			for _, a := range g.From(end) {
				if other := g.deckOf[a.Edge()]; other != nil && other != d && d.way.IsRoad() && !slices.Contains(d.branches, other) {
					d.branches, other.branches = append(d.branches, other), append(other.branches, d)
				}
			}
		}
	}
}

// extend follows a deck on from an arc, for as long as each arc and the next are the best match for one another.
func (g *matcher) extend(d *deck, last network.Arc) []network.Arc {
	var arcs []network.Arc
	for g.WayOf(last.Edge()).IsRoad() {
		next, found := g.continuation(last)
		if !found || g.deckOf[next.Edge()] != nil {
			break
		}
		if back, _ := g.continuation(next.Reverse()); back != last.Reverse() {
			break
		}
		g.deckOf[next.Edge()], arcs, last = d, append(arcs, next), next
	}
	return arcs
}

// continuation is the bridge arc that carries on most directly from an arc.
func (g *matcher) continuation(from network.Arc) (best network.Arc, found bool) {
	const sharpest, changeOfKind = 75.0, 30.0
	least := sharpest
	for _, next := range g.From(g.Head(from)) {
		a, b := g.WayOf(from.Edge()), g.WayOf(next.Edge())
		if !b.Bridge || next == from.Reverse() || a.OneWay && b.OneWay && from.Backward() != next.Backward() {
			continue
		}
		bend := math.Abs(g.Bend(from, next))
		if a.Link != b.Link || a.Class != b.Class {
			bend += changeOfKind
		}
		if bend < least {
			best, least, found = next, bend, true
		}
	}
	return best, found
}

func (g *matcher) describe(d *deck) {
	longest := -1.0
	for _, a := range d.arcs {
		e := &g.Edges[a.Edge()]
		d.length += e.Length()
		d.names = d.names.with(wayNames(e.Way))
		if e.Length() > longest {
			d.way, longest = e.Way, e.Length()
		}
		for _, c := range g.Crossings(a.Edge()) {
			if lower := g.WayOf(c.Other.Edge); network.Above(e.Way, lower) {
				d.beneath, d.overRoad = d.beneath.with(wayNames(lower)), d.overRoad || lower.IsRoad()
			}
		}
	}
}

func (g *matcher) nearestOnDeck(d *deck, place network.Coord) network.Hit {
	best := network.Hit{Away: math.Inf(1)}
	for _, a := range d.arcs {
		if h := g.NearestOn(a.Edge(), network.PlaneAt(place)); h.Away < best.Away {
			best = h
		}
	}
	return best
}

// middle is the spot halfway along a deck.
func (g *matcher) middle(d *deck) network.Spot {
	left, i := d.length/2, 0
	for ; i < len(d.arcs)-1 && left > g.Edges[d.arcs[i].Edge()].Length(); i++ {
		left -= g.Edges[d.arcs[i].Edge()].Length()
	}
	return g.SpotOn(d.arcs[i], left)
}
