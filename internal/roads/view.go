package roads

import (
	"cmp"
	"slices"

	"github.com/spanpass/spanpass/internal/permit"
	"github.com/spanpass/spanpass/internal/roads/pbf"
)

// Box is an area between two corners.
type Box struct {
	SouthWest permit.Point `json:"south_west"`
	NorthEast permit.Point `json:"north_east"`
}

// Shape is a way as it is drawn.
type Shape struct {
	Way int64 `json:"way"`
	// Kind is highway, main, street, minor, rail or water.
	Kind   string `json:"kind"`
	Name   string `json:"name,omitempty"`
	Bridge bool   `json:"bridge,omitempty"`
	// Line holds a latitude and a longitude for each point.
	Line [][2]float64 `json:"line"`
}

// drawn gives each class its kind, and its turn to be drawn when there is not room for all.
var drawn = [...]struct {
	kind string
	rank int
}{
	motorway: {"highway", 0}, trunk: {"highway", 0}, primary: {"main", 1}, secondary: {"main", 2}, tertiary: {"street", 3},
	unclassified: {"street", 5}, residential: {"street", 5}, service: {"minor", 6}, track: {"minor", 6},
	railway: {"rail", 4}, waterway: {"water", 4}, otherOverhead: {"rail", 6},
}

// Bounds is the area of the roads.
func (m *Map) Bounds() Box { return Box{m.g.low.point(), m.g.high.point()} }

// Shapes lists the ways in an area, the least important first. It leaves out
// whole classes of road to stay under a number of ways, and detail too fine for a screen.
func (m *Map) Shapes(area Box, most int) []Shape {
	clamp := func(p permit.Point) coord {
		return coordOf(permit.Point{Lat: min(90, max(-90, p.Lat)), Lon: min(180, max(-180, p.Lon))})
	}
	low, high := clamp(area.SouthWest), clamp(area.NorthEast)
	ways := m.g.waysIn(low, high)
	slices.SortStableFunc(ways, func(a, b *way) int { return cmp.Compare(drawn[a.Class].rank, drawn[b.Class].rank) })
	if len(ways) > most {
		// The first class is kept whole, however large: half a motorway network is no map.
		cut := max(drawn[ways[most].Class].rank, drawn[ways[0].Class].rank+1)
		ways = slices.DeleteFunc(ways, func(w *way) bool { return drawn[w.Class].rank >= cut })
	}
	const pixelsAcross = 2000
	pixel := distance(low, high) / pixelsAcross
	shapes := make([]Shape, 0, len(ways))
	for _, w := range slices.Backward(ways) {
		shapes = append(shapes, m.g.shape(w, pixel))
	}
	return shapes
}

// ShapesOf gives the ways with some ids.
func (m *Map) ShapesOf(wayIDs []int64) []Shape {
	var shapes []Shape
	for _, w := range m.g.waysOf(m.g.stretchesOf(wayIDs)) {
		shapes = append(shapes, m.g.shape(w, 0))
	}
	return shapes
}

// RoadsNear lists the roads around a point, the nearest first.
func (m *Map) RoadsNear(p permit.Point, most int) []Shape {
	var ways []*way
	var shapes []Shape
	for _, h := range m.g.roadsNear(coordOf(p), namedSearch) {
		if w := m.g.wayOf(h.edge); len(ways) < most && !slices.Contains(ways, w) {
			ways, shapes = append(ways, w), append(shapes, m.g.shape(w, 0))
		}
	}
	return shapes
}

func (g *graph) waysOf(stretches []stretch) []*way {
	ways := make([]*way, len(stretches))
	for i, st := range stretches {
		ways[i] = g.wayOf(st.edge)
	}
	return slices.Compact(ways)
}

func (g *graph) waysIn(low, high coord) []*way {
	first, last := cellOf(float64(low[0]), float64(low[1])), cellOf(float64(high[0]), float64(high[1]))
	var edges []edgeID
	if (int(last[0]-first[0])+1)*(int(last[1]-first[1])+1) < len(g.grid) {
		eachCellOfBox(first, last, func(c cell) { edges = append(edges, g.grid[c]...) })
	} else {
		for c, held := range g.grid {
			if first[0] <= c[0] && c[0] <= last[0] && first[1] <= c[1] && c[1] <= last[1] {
				edges = append(edges, held...)
			}
		}
	}
	var ways []*way
	for _, id := range sortedSet(edges) {
		ways = append(ways, g.wayOf(id))
	}
	return slices.Compact(ways)
}

func (g *graph) shape(w *way, pixel float64) Shape {
	shape := Shape{Way: w.ID, Kind: drawn[w.Class].kind, Name: cmp.Or(w.Name, w.Ref), Bridge: w.Bridge}
	var last coord
	for i, node := range w.Nodes {
		if c := g.Nodes[node]; i == 0 || i == len(w.Nodes)-1 || distance(last, c) >= pixel {
			last, shape.Line = c, append(shape.Line, [2]float64{float64(c[0]) / pbf.UnitsPerDegree, float64(c[1]) / pbf.UnitsPerDegree})
		}
	}
	return shape
}
