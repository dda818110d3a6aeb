package roads

import (
	"cmp"
	"slices"
	"sort"
)

// spot is a place on an edge.
type spot struct {
	edge   edgeID
	offset float64
}

// segmentAt numbers the node that ends the segment at a spot.
func (g *graph) segmentAt(s spot) int {
	offsets := g.edges[s.edge].offsets
	return 1 + sort.Search(len(offsets)-2, func(i int) bool { return float64(offsets[i+1]) >= s.offset })
}

func (g *graph) place(s spot) coord {
	e, i := &g.edges[s.edge], g.segmentAt(s)
	share := 0.0
	if span := float64(e.offsets[i] - e.offsets[i-1]); span > 0 {
		share = min(1, max(0, (s.offset-float64(e.offsets[i-1]))/span))
	}
	return g.Nodes[e.nodes[i-1]].toward(g.Nodes[e.nodes[i]], share)
}

// heading is the direction of the edge at a spot.
func (g *graph) heading(s spot) vector {
	e, i := &g.edges[s.edge], g.segmentAt(s)
	return between(g.Nodes[e.nodes[i-1]], g.Nodes[e.nodes[i]])
}

// hit is the spot of an edge that is nearest to some place.
type hit struct {
	spot
	away float64
}

func (g *graph) nearestOn(id edgeID, around plane) hit {
	e := &g.edges[id]
	a := around.to(g.Nodes[e.nodes[0]])
	best := hit{spot{id, 0}, a.length()}
	for i := 1; i < len(e.nodes); i++ {
		b := around.to(g.Nodes[e.nodes[i]])
		if share, away := closest(a, b); away < best.away {
			best.offset, best.away = e.offsetAt(i, share), away
		}
		a = b
	}
	return best
}

// offsetAt is the offset of the place a share of the way along the segment that ends at node i.
func (e *edge) offsetAt(i int, share float64) float64 {
	return float64(e.offsets[i-1]) + share*(float64(e.offsets[i])-float64(e.offsets[i-1]))
}

// near lists the edges within a radius, the nearest first.
func (g *graph) near(centre coord, radius float64) []hit {
	around := planeAt(centre)
	var hits []hit
	for _, id := range g.grid.around(centre, radius) {
		if h := g.nearestOn(id, around); h.away <= radius {
			hits = append(hits, h)
		}
	}
	slices.SortStableFunc(hits, func(a, b hit) int { return cmp.Compare(a.away, b.away) })
	return hits
}

func (g *graph) roadsNear(centre coord, radius float64) []hit {
	return slices.DeleteFunc(g.near(centre, radius), func(h hit) bool { return !g.wayOf(h.edge).road() })
}

// spotOn is the spot some way along an arc.
func (g *graph) spotOn(a arc, along float64) spot {
	if a.backward() {
		along = g.edges[a.edge()].length() - along
	}
	return spot{a.edge(), along}
}
