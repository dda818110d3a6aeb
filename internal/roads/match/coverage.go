package match

import (
	"fmt"
	"math"

	"github.com/spanpass/spanpass/internal/permit"
	"github.com/spanpass/spanpass/internal/roads/network"
)

// coverageMargin is how far beyond its outermost structures an inventory is taken to reach.
const coverageMargin = 5 * network.MetersPerMile

// outline is a convex polygon around some places: how far they reach in each of 16 directions.
type outline struct {
	plane network.Plane
	reach [16]float64
}

var compassRose = func() (directions [16]network.Vector) {
	for i := range directions {
		directions[i].Y, directions[i].X = math.Sincos(2 * math.Pi * float64(i) / float64(len(directions)))
	}
	return directions
}()

func (o *outline) include(c network.Coord) {
	for i, direction := range compassRose {
		o.reach[i] = max(o.reach[i], o.plane.To(c).Dot(direction))
	}
}

func (o *outline) holds(c network.Coord) bool {
	v := o.plane.To(c)
	for i, direction := range compassRose {
		if v.Dot(direction) > o.reach[i]+coverageMargin {
			return false
		}
	}
	return true
}

// coverage is the area of each state's structures.
type coverage map[string]*outline

func coverageOf(structures []permit.Structure) coverage {
	areas := coverage{}
	for _, s := range structures {
		if s.Position != nil {
			if areas[s.State] == nil {
				areas[s.State] = &outline{plane: network.PlaneAt(network.CoordOf(*s.Position))}
			}
			areas[s.State].include(network.CoordOf(*s.Position))
		}
	}
	return areas
}

func (areas coverage) holds(c network.Coord) bool {
	for _, area := range areas {
		if area.holds(c) {
			return true
		}
	}
	return false
}

// markUncovered doubts the roads beyond the inventory, where a culvert would go unseen. One site stands for
// a tenth of a degree square, so that a long route gets few and a ruling on one does not reach far.
func (m *Map) markUncovered(areas coverage) {
	squares := map[[2]int]SiteID{}
	for id := range network.EdgeID(len(m.Network.Edges)) {
		if !m.Network.WayOf(id).IsRoad() {
			continue
		}
		place := m.Network.Nodes[m.Network.Tail(id.Forward())]
		if areas.holds(place) {
			if place = m.Network.Nodes[m.Network.Head(id.Forward())]; areas.holds(place) {
				continue
			}
		}
		p := place.Point()
		square := [2]int{int(math.Round(p.Lat * 10)), int(math.Round(p.Lon * 10))}
		if known, ok := squares[square]; ok {
			m.Marks[id] = append(m.Marks[id], Mark{m.Network.Whole(id), known})
			continue
		}
		squares[square] = SiteID(len(m.Sites))
		lat, lon := float64(square[0])/10, float64(square[1])/10
		m.add(Site{Passage: permit.Passage{
			Key: fmt.Sprintf("way/around_%.1f_%.1f", lat, lon), Name: fmt.Sprintf("the roads around %.1f, %.1f", lat, lon), Position: p,
			Doubt: "These roads lie outside the area that the inventory covers, so their structures are unknown.",
		}}, m.Network.Whole(id))
	}
}
