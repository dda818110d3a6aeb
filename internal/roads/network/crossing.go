package network

import (
	"slices"
)

// Crossing is where two edges cross without meeting.
type Crossing struct{ Here, Other Spot }

// Crossings lists what an edge passes over or under.
func (g *Network) Crossings(id EdgeID) []Crossing {
	e := &g.Edges[id]
	var found []Crossing
	for i := 1; i < len(e.Nodes); i++ {
		ends := e.Nodes[i-1 : i+1]
		var others []EdgeID
		eachBox(g.Nodes[ends[0]], g.Nodes[ends[1]], func(low, high cell) { others = g.grid.appendBox(others, low, high) })
		around := PlaneAt(g.Nodes[ends[0]])
		end := around.To(g.Nodes[ends[1]])
		for _, otherID := range SortedSet(others) {
			other := &g.Edges[otherID]
			for j := 1; j < len(other.Nodes); j++ {
				a, b := other.Nodes[j-1], other.Nodes[j]
				first, second, crossed := intersect(Vector{}, end, around.To(g.Nodes[a]), around.To(g.Nodes[b]))
				if !crossed {
					continue
				}
				meet := slices.Contains(ends, a) || slices.Contains(ends, b)
				if !meet || other.Way.Class == Waterway && !other.Way.Bridge || e.Way.Gantry {
					found = append(found, Crossing{Spot{id, e.offsetAt(i, first)}, Spot{otherID, other.offsetAt(j, second)}})
				}
			}
		}
	}
	return found
}

// Above reports whether one way may pass over another. Where their tags disagree or do not tell, either may.
func Above(upper, lower *Way) bool {
	if upper.Bridge {
		return !lower.Bridge || upper.Layer >= lower.Layer
	}
	// Mappers put whole streams a layer down or leave them on the ground, whatever is beneath them.
	return upper.Layer > lower.Layer && (upper.Class != Waterway || upper.Layer > 0)
}

// RoadsBeneath lists where roads pass under an edge.
func (g *Network) RoadsBeneath(id EdgeID) []Crossing {
	return slices.DeleteFunc(g.Crossings(id), func(c Crossing) bool {
		lower := g.WayOf(c.Other.Edge)
		return !lower.IsRoad() || !Above(g.WayOf(id), lower)
	})
}
