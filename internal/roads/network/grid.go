package network

import (
	"cmp"
	"math"
	"slices"
)

// cellUnits is the side of a cell: about 220 m from south to north.
const cellUnits = 20_000

// cell is a row and a column.
type cell [2]int32

func cellOf(lat, lon float64) cell {
	return cell{int32(math.Floor(lat / cellUnits)), int32(math.Floor(lon / cellUnits))}
}

func (c Coord) cell() cell { return cellOf(float64(c[0]), float64(c[1])) }

// grid finds the edges in an area. Each row is a sorted list of entries, which costs nothing where there are no roads.
type grid map[int32][]gridEntry

// gridEntry holds a column above an edge, so that entries sort by column.
type gridEntry int64

func entryOf(column int32, id EdgeID) gridEntry { return gridEntry(column)<<32 | gridEntry(id) }

// eachBox visits boxes of cells that together hold a segment.
func eachBox(a, b Coord, visit func(low, high cell)) {
	span := max(math.Abs(float64(a[0])-float64(b[0])), math.Abs(float64(a[1])-float64(b[1])))
	steps := int(span/cellUnits) + 1
	for i, p := 1, a.cell(); i <= steps; i++ {
		q := a.Toward(b, float64(i)/float64(steps)).cell()
		visit(cell{min(p[0], q[0]), min(p[1], q[1])}, cell{max(p[0], q[0]), max(p[1], q[1])})
		p = q
	}
}

func (g *Network) fillGrid() {
	g.grid = grid{}
	for id, e := range g.Edges {
		last := [2]cell{{math.MaxInt32}}
		add := func(low, high cell) {
			if last == [2]cell{low, high} {
				return
			}
			last = [2]cell{low, high}
			for row := low[0]; row <= high[0]; row++ {
				for column := low[1]; column <= high[1]; column++ {
					g.grid[row] = append(g.grid[row], entryOf(column, EdgeID(id)))
				}
			}
		}
		for i := 1; i < len(e.Nodes); i++ {
			eachBox(g.Nodes[e.Nodes[i-1]], g.Nodes[e.Nodes[i]], add)
		}
	}
	for row, entries := range g.grid {
		g.grid[row] = slices.Clone(SortedSet(entries))
	}
}

// appendBox adds the edges of a box of cells, an edge once for each of its cells.
func (g grid) appendBox(edges []EdgeID, low, high cell) []EdgeID {
	for row := low[0]; row <= high[0]; row++ {
		entries := g[row]
		i, _ := slices.BinarySearch(entries, entryOf(low[1], 0))
		for ; i < len(entries) && entries[i] < entryOf(high[1]+1, 0); i++ {
			edges = append(edges, EdgeID(entries[i]&math.MaxInt32))
		}
	}
	return edges
}

// EdgesAround lists in order the edges that may come within a radius of a place.
func (g *Network) EdgesAround(center Coord, radius float64) []EdgeID {
	const leastEastMeters = metersPerUnit / 50 // keeps the box finite at the poles
	lat, lon := float64(center[0]), float64(center[1])
	rows, columns := radius/metersPerUnit, radius/max(PlaneAt(center).eastMeters, leastEastMeters)
	return SortedSet(g.grid.appendBox(nil, cellOf(lat-rows, lon-columns), cellOf(lat+rows, lon+columns)))
}

// SortedSet sorts values in place, and leaves out those that repeat.
func SortedSet[T cmp.Ordered](values []T) []T {
	slices.Sort(values)
	return slices.Compact(values)
}
