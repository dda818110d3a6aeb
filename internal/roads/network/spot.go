package network

import (
	"cmp"
	"slices"
	"sort"
)

// Spot is a place on an edge.
type Spot struct {
	Edge   EdgeID
	Offset float64
}

// segmentAt numbers the node that ends the segment at a spot.
func (g *Network) segmentAt(s Spot) int {
	offsets := g.Edges[s.Edge].offsets
	return 1 + sort.Search(len(offsets)-2, func(i int) bool { return float64(offsets[i+1]) >= s.Offset })
}

// Place is where a spot lies.
func (g *Network) Place(s Spot) Coord {
	e, i := &g.Edges[s.Edge], g.segmentAt(s)
	share := 0.0
	if span := float64(e.offsets[i] - e.offsets[i-1]); span > 0 {
		share = min(1, max(0, (s.Offset-float64(e.offsets[i-1]))/span))
	}
	return g.Nodes[e.Nodes[i-1]].Toward(g.Nodes[e.Nodes[i]], share)
}

// Heading is the direction of the edge at a spot.
func (g *Network) Heading(s Spot) Vector {
	e, i := &g.Edges[s.Edge], g.segmentAt(s)
	return Between(g.Nodes[e.Nodes[i-1]], g.Nodes[e.Nodes[i]])
}

// Hit is the spot of an edge that is nearest to some place.
type Hit struct {
	Spot
	Away float64
}

// NearestOn finds the spot of an edge that is nearest to the origin of a plane.
func (g *Network) NearestOn(id EdgeID, around Plane) Hit {
	e := &g.Edges[id]
	a := around.To(g.Nodes[e.Nodes[0]])
	best := Hit{Spot{id, 0}, a.Length()}
	for i := 1; i < len(e.Nodes); i++ {
		b := around.To(g.Nodes[e.Nodes[i]])
		if share, away := closest(a, b); away < best.Away {
			best.Offset, best.Away = e.offsetAt(i, share), away
		}
		a = b
	}
	return best
}

// offsetAt is the offset of the place a share of the way along the segment that ends at node i.
func (e *Edge) offsetAt(i int, share float64) float64 {
	return float64(e.offsets[i-1]) + share*(float64(e.offsets[i])-float64(e.offsets[i-1]))
}

// Near lists the edges within a radius, the nearest first.
func (g *Network) Near(center Coord, radius float64) []Hit {
	around := PlaneAt(center)
	var hits []Hit
	for _, id := range g.EdgesAround(center, radius) {
		if h := g.NearestOn(id, around); h.Away <= radius {
			hits = append(hits, h)
		}
	}
	slices.SortStableFunc(hits, func(a, b Hit) int { return cmp.Compare(a.Away, b.Away) })
	return hits
}

// RoadsNear lists the roads within a radius, the nearest first.
func (g *Network) RoadsNear(center Coord, radius float64) []Hit {
	return slices.DeleteFunc(g.Near(center, radius), func(h Hit) bool { return !g.WayOf(h.Edge).IsRoad() })
}

// SpotOn is the spot some way along an arc.
func (g *Network) SpotOn(a Arc, along float64) Spot {
	if a.Backward() {
		along = g.Edges[a.Edge()].Length() - along
	}
	return Spot{a.Edge(), along}
}

// NodeOffset is the distance along the edge of its ith node.
func (e *Edge) NodeOffset(i int) float64 { return float64(e.offsets[i]) }
