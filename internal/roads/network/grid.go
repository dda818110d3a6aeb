package network

import (
	"math"
	"slices"
)

// cellUnits is the side of a cell: about 220 m from south to north.
const cellUnits = 20_000

type cell [2]int32

func cellOf(lat, lon float64) cell {
	return cell{int32(math.Floor(lat / cellUnits)), int32(math.Floor(lon / cellUnits))}
}

// Grid finds the edges in an area.
type Grid map[cell][]EdgeID

// eachCell visits the cells of a segment, and some beside them.
func eachCell(a, b Coord, visit func(cell)) {
	span := max(math.Abs(float64(a[0])-float64(b[0])), math.Abs(float64(a[1])-float64(b[1])))
	steps := int(span/cellUnits) + 1
	for i := range steps {
		p, q := a.Toward(b, float64(i)/float64(steps)), a.Toward(b, float64(i+1)/float64(steps))
		eachCellOfBox(cellOf(float64(min(p[0], q[0])), float64(min(p[1], q[1]))), cellOf(float64(max(p[0], q[0])), float64(max(p[1], q[1]))), visit)
	}
}

func eachCellOfBox(low, high cell, visit func(cell)) {
	for row := low[0]; row <= high[0]; row++ {
		for column := low[1]; column <= high[1]; column++ {
			visit(cell{row, column})
		}
	}
}

func (g Grid) add(id EdgeID, a, b Coord) {
	eachCell(a, b, func(c cell) {
		if held := g[c]; len(held) == 0 || held[len(held)-1] != id {
			g[c] = append(held, id)
		}
	})
}

// Around lists in order the edges that may come within a radius of a place.
func (g Grid) Around(centre Coord, radius float64) []EdgeID {
	const leastEastMetres = metresPerUnit / 50 // keeps the box finite at the poles
	lat, lon := float64(centre[0]), float64(centre[1])
	rows, columns := radius/metresPerUnit, radius/max(PlaneAt(centre).eastMetres, leastEastMetres)
	var found []EdgeID
	eachCellOfBox(cellOf(lat-rows, lon-columns), cellOf(lat+rows, lon+columns), func(c cell) { found = append(found, g[c]...) })
	return SortedSet(found)
}

func SortedSet[T ~int32 | ~int64 | ~int | ~string](values []T) []T {
	slices.Sort(values)
	return slices.Compact(values)
}
