package roads

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/spanpass/spanpass/internal/permit"
)

const (
	// snapRadius is how far from a road the start, the end or a via point may be.
	snapRadius = 400
	// widestMedian is how much further off the other carriageway of a road may be and still be meant.
	widestMedian = 40
	// snapCost is the cost of each metre between a point and its road.
	snapCost = 10
)

func waypointName(i, count int) string {
	switch i {
	case 0:
		return "the start"
	case count - 1:
		return "the end"
	default:
		return fmt.Sprintf("via point %d", i)
	}
}

func (g *graph) snapAll(points []permit.Point) ([]waypoint, error) {
	nearby := make([][]hit, len(points))
	for i, p := range points {
		var err error
		if nearby[i], err = g.roadsAt(p, snapRadius, waypointName(i, len(points))); err != nil {
			return nil, err
		}
	}
	// A trip that keeps within one pocket has no need of the through network.
	pocket := g.edges[nearby[0][0].edge].pocket
	contained := pocket != 0 && !slices.ContainsFunc(nearby, func(hits []hit) bool { return g.edges[hits[0].edge].pocket != pocket })
	waypoints := make([]waypoint, len(points))
	for i, hits := range nearby {
		waypoints[i] = g.snap(points[i], hits, i < len(points)-1 && !contained, i > 0 && !contained)
	}
	return waypoints, nil
}

func (g *graph) snap(p permit.Point, hits []hit, leaves, arrives bool) waypoint {
	best := slices.MinFunc(hits, func(a, b hit) int {
		return cmp.Compare(a.away+g.unlikelihood(a.edge, leaves, arrives), b.away+g.unlikelihood(b.edge, leaves, arrives))
	})
	w := waypoint{plane: planeAt(coordOf(p)), reach: math.Inf(1), options: []option{{best.spot, 0}}}
	if i := slices.IndexFunc(hits, func(h hit) bool { return h.away <= best.away+widestMedian && g.opposite(best, h) }); i >= 0 {
		w.options = append(w.options, option{hits[i].spot, snapCost * max(0, hits[i].away-best.away)})
	}
	return w
}

// unlikelihood says by how many metres a road must be nearer than an ordinary one to be the one that is meant.
// The trip leaves it for the through network, arrives on it from there, or both.
func (g *graph) unlikelihood(id edgeID, leaves, arrives bool) float64 {
	e, a := &g.edges[id], id.forward()
	cutOff := leaves && !g.canLeave[g.head(a)] && (e.way.OneWay || !g.canLeave[g.tail(a)]) ||
		arrives && !g.canArrive[g.tail(a)] && (e.way.OneWay || !g.canArrive[g.head(a)])
	switch {
	case cutOff || leaves && arrives && e.pocket != 0:
		return 150
	case e.banned:
		return 60
	case e.way.Class >= service:
		return 20
	default:
		return 0
	}
}

// opposite reports whether two spots are on the two carriageways of one road.
func (g *graph) opposite(a, b hit) bool {
	first, second := &g.edges[a.edge], &g.edges[b.edge]
	return first.way.OneWay && second.way.OneWay && first.pocket == second.pocket && first.way.title() == second.way.title() &&
		math.Abs(g.heading(a.spot).turnTo(g.heading(b.spot))) > 150
}

// roadsAt lists the roads near a point, or says what is wrong with the point.
func (g *graph) roadsAt(p permit.Point, radius float64, name string) ([]hit, error) {
	if onEarth(p) {
		if hits := g.roadsNear(coordOf(p), radius); len(hits) > 0 {
			return hits, nil
		}
	}
	subject := fmt.Sprintf("%s (latitude %g, longitude %g)", name, p.Lat, p.Lon)
	onMap := func(p permit.Point) bool { return onEarth(p) && len(g.roadsNear(coordOf(p), snapRadius)) > 0 }
	switch low, high := g.low.point(), g.high.point(); {
	case onMap(permit.Point{Lat: p.Lon, Lon: p.Lat}):
		return nil, fmt.Errorf("%s has its latitude and longitude swapped", subject)
	case onMap(permit.Point{Lat: p.Lat, Lon: -p.Lon}):
		return nil, fmt.Errorf("%s is far from any road: its longitude has the wrong sign (west is negative)", subject)
	case onEarth(p) && g.holds(coordOf(p)):
		return nil, fmt.Errorf("%s is too far from any road: none on the map is within %s", subject, feet(radius))
	default:
		return nil, fmt.Errorf("%s is far from any road on the map, which covers latitude %.3f to %.3f and longitude %.3f to %.3f",
			subject, low.Lat, high.Lat, low.Lon, high.Lon)
	}
}
