package network

import (
	"fmt"
	"math"
)

// Stretch is a part of an edge, in the order of its nodes.
type Stretch struct {
	Edge     EdgeID
	From, To float64
}

func (g *Network) Whole(id EdgeID) Stretch { return Stretch{id, 0, g.Edges[id].Length()} }

func (g *Network) Around(s Spot, reach float64) Stretch {
	return Stretch{s.Edge, max(0, s.Offset-reach), min(g.Edges[s.Edge].Length(), s.Offset+reach)}
}

func (s Stretch) Holds(p Spot) bool {
	return s.Edge == p.Edge && s.From <= p.Offset && p.Offset <= s.To
}

func (s Stretch) Middle() Spot { return Spot{s.Edge, (s.From + s.To) / 2} }

// Within is the part of an edge from where it first enters a circle to where it last leaves.
func (g *Network) Within(h Hit, centre Coord, radius float64) Stretch {
	e, around := &g.Edges[h.Edge], PlaneAt(centre)
	st := Stretch{h.Edge, h.Offset, h.Offset}
	for i := 1; i < len(e.Nodes); i++ {
		if share, away := closest(around.To(g.Nodes[e.Nodes[i-1]]), around.To(g.Nodes[e.Nodes[i]])); away <= radius {
			at, reach := e.offsetAt(i, share), math.Sqrt(radius*radius-away*away)
			st.From, st.To = min(st.From, max(at-reach, e.offsetAt(i, 0))), max(st.To, min(at+reach, e.offsetAt(i, 1)))
		}
	}
	return st
}

func (g *Network) StretchesOf(wayIDs []int64) []Stretch {
	var stretches []Stretch
	for _, wayID := range wayIDs {
		for _, id := range g.edgesOf(wayID) {
			if g.WayOf(id).IsRoad() {
				stretches = append(stretches, g.Whole(id))
			}
		}
	}
	return stretches
}

func Feet(metres float64) string {
	if metres > MetersPerMile/4 {
		return fmt.Sprintf("%.1f mi", metres/MetersPerMile)
	}
	return fmt.Sprintf("%.0f ft", math.Round(metres/MetersPerFt/10)*10)
}
