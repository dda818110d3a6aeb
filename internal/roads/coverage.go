package roads

import (
	"fmt"
	"math"

	"github.com/spanpass/spanpass/internal/permit"
)

// coverageMargin is how far beyond its outermost structures an inventory is taken to reach.
const coverageMargin = 5 * metresPerMile

// outline is a convex polygon around some places: how far they reach in each of 16 directions.
type outline struct {
	plane plane
	reach [16]float64
}

var compassRose = func() (directions [16]vector) {
	for i := range directions {
		directions[i].y, directions[i].x = math.Sincos(2 * math.Pi * float64(i) / float64(len(directions)))
	}
	return directions
}()

func (o *outline) include(c coord) {
	for i, direction := range compassRose {
		o.reach[i] = max(o.reach[i], o.plane.to(c).dot(direction))
	}
}

func (o *outline) holds(c coord) bool {
	v := o.plane.to(c)
	for i, direction := range compassRose {
		if v.dot(direction) > o.reach[i]+coverageMargin {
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
				areas[s.State] = &outline{plane: planeAt(coordOf(*s.Position))}
			}
			areas[s.State].include(coordOf(*s.Position))
		}
	}
	return areas
}

func (areas coverage) holds(c coord) bool {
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
	squares := map[[2]int]siteID{}
	for id := range edgeID(len(m.g.edges)) {
		if !m.g.wayOf(id).road() {
			continue
		}
		place := m.g.Nodes[m.g.tail(id.forward())]
		if areas.holds(place) {
			if place = m.g.Nodes[m.g.head(id.forward())]; areas.holds(place) {
				continue
			}
		}
		p := place.point()
		square := [2]int{int(math.Round(p.Lat * 10)), int(math.Round(p.Lon * 10))}
		if known, ok := squares[square]; ok {
			m.marks[id] = append(m.marks[id], mark{m.g.whole(id), known})
			continue
		}
		squares[square] = siteID(len(m.sites))
		lat, lon := float64(square[0])/10, float64(square[1])/10
		m.add(site{Passage: permit.Passage{
			Key: fmt.Sprintf("way/around_%.1f_%.1f", lat, lon), Name: fmt.Sprintf("the roads around %.1f, %.1f", lat, lon), Position: p,
			Doubt: "These roads lie outside the area that the inventory covers, so their structures are unknown.",
		}}, m.g.whole(id))
	}
}
