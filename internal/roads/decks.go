package roads

import (
	"math"
	"slices"
)

// deck is one unbroken line of road on a bridge, or one railway bridge or footbridge.
// A structure may hold several decks side by side, and a deck may run over several structures.
type deck struct {
	arcs   []arc
	length float64
	// way is the longest of the deck's ways, which speaks for it.
	way *way
	// names are those of the deck, and beneath those of all that it crosses.
	names, beneath names
	overRoad       bool
	// branches are the decks that fork from this one or merge with it.
	branches []*deck
}

// crossing is where two edges cross without meeting.
type crossing struct{ here, other spot }

// crossings lists what an edge passes over or under.
func (g *graph) crossings(id edgeID) []crossing {
	e := &g.edges[id]
	var found []crossing
	for i := 1; i < len(e.nodes); i++ {
		ends := e.nodes[i-1 : i+1]
		var others []edgeID
		eachCell(g.Nodes[ends[0]], g.Nodes[ends[1]], func(c cell) { others = append(others, g.grid[c]...) })
		around := planeAt(g.Nodes[ends[0]])
		end := around.to(g.Nodes[ends[1]])
		for _, otherID := range sortedSet(others) {
			other := &g.edges[otherID]
			for j := 1; j < len(other.nodes); j++ {
				a, b := other.nodes[j-1], other.nodes[j]
				first, second, crossed := intersect(vector{}, end, around.to(g.Nodes[a]), around.to(g.Nodes[b]))
				meet := slices.Contains(ends, a) || slices.Contains(ends, b)
				if crossed && (!meet || other.way.Class == waterway && !other.way.Bridge) {
					found = append(found, crossing{spot{id, e.offsetAt(i, first)}, spot{otherID, other.offsetAt(j, second)}})
				}
			}
		}
	}
	return found
}

// above reports whether one way may pass over another. Of two bridges on one layer, either may.
func above(upper, lower *way) bool {
	switch {
	case upper.Bridge && lower.Bridge:
		return upper.Layer >= lower.Layer
	case upper.Bridge || lower.Bridge:
		return upper.Bridge
	default:
		return upper.Layer > lower.Layer && upper.Class != waterway
	}
}

// roadsBeneath lists where roads pass under an edge.
func (g *graph) roadsBeneath(id edgeID) []crossing {
	return slices.DeleteFunc(g.crossings(id), func(c crossing) bool {
		lower := g.wayOf(c.other.edge)
		return !lower.road() || !above(g.wayOf(id), lower)
	})
}

func (g *graph) chainDecks() {
	g.deckOf = map[edgeID]*deck{}
	for id := range edgeID(len(g.edges)) {
		if !g.wayOf(id).Bridge || g.deckOf[id] != nil {
			continue
		}
		d := &deck{}
		g.deckOf[id] = d
		for _, a := range slices.Backward(g.extend(d, id.forward().reverse())) {
			d.arcs = append(d.arcs, a.reverse())
		}
		d.arcs = slices.Concat(d.arcs, []arc{id.forward()}, g.extend(d, id.forward()))
		g.describe(d)
		g.decks = append(g.decks, d)
	}
	for _, d := range g.decks {
		for _, end := range []int32{g.tail(d.arcs[0]), g.head(d.arcs[len(d.arcs)-1])} {
			for _, a := range g.from(end) {
				if other := g.deckOf[a.edge()]; other != nil && other != d && d.way.road() && !slices.Contains(d.branches, other) {
					d.branches, other.branches = append(d.branches, other), append(other.branches, d)
				}
			}
		}
	}
}

// extend follows a deck on from an arc, for as long as each arc and the next are the best match for one another.
func (g *graph) extend(d *deck, last arc) []arc {
	var arcs []arc
	for g.wayOf(last.edge()).road() {
		next, found := g.continuation(last)
		if !found || g.deckOf[next.edge()] != nil {
			break
		}
		if back, _ := g.continuation(next.reverse()); back != last.reverse() {
			break
		}
		g.deckOf[next.edge()], arcs, last = d, append(arcs, next), next
	}
	return arcs
}

// continuation is the bridge arc that carries on most directly from an arc.
func (g *graph) continuation(from arc) (best arc, found bool) {
	const sharpest, changeOfKind = 75.0, 30.0
	least := sharpest
	for _, next := range g.from(g.head(from)) {
		a, b := g.wayOf(from.edge()), g.wayOf(next.edge())
		if !b.Bridge || next == from.reverse() || a.OneWay && b.OneWay && from.backward() != next.backward() {
			continue
		}
		bend := math.Abs(g.bend(from, next))
		if a.Link != b.Link || a.Class != b.Class {
			bend += changeOfKind
		}
		if bend < least {
			best, least, found = next, bend, true
		}
	}
	return best, found
}

func (g *graph) describe(d *deck) {
	longest := -1.0
	for _, a := range d.arcs {
		e := &g.edges[a.edge()]
		d.length += e.length()
		d.names = d.names.with(e.way.words)
		if e.length() > longest {
			d.way, longest = e.way, e.length()
		}
		for _, c := range g.crossings(a.edge()) {
			if lower := g.wayOf(c.other.edge); above(e.way, lower) {
				d.beneath, d.overRoad = d.beneath.with(lower.words), d.overRoad || lower.road()
			}
		}
	}
}

func (g *graph) nearestOnDeck(d *deck, place coord) hit {
	best := hit{away: math.Inf(1)}
	for _, a := range d.arcs {
		if h := g.nearestOn(a.edge(), planeAt(place)); h.away < best.away {
			best = h
		}
	}
	return best
}

// middle is the spot halfway along a deck.
func (g *graph) middle(d *deck) spot {
	left, i := d.length/2, 0
	for ; i < len(d.arcs)-1 && left > g.edges[d.arcs[i].edge()].length(); i++ {
		left -= g.edges[d.arcs[i].edge()].length()
	}
	return g.spotOn(d.arcs[i], left)
}
