package roads

import (
	"cmp"
	"math"
	"slices"

	"github.com/spanpass/spanpass/internal/permit"
)

func hundredths(value float64) float64 { return math.Round(value*100) / 100 }

// along gives a mark's ends as distances from the start of an arc.
func (g *graph) along(a arc, k mark) (from, to float64) {
	from, to = g.spotOn(a, k.from).offset, g.spotOn(a, k.to).offset
	return min(from, to), max(from, to)
}

func (g *graph) meets(p piece, k mark) bool {
	from, to := g.along(p.arc, k)
	return from <= p.to && p.from <= to
}

func (j *journey) path(pieces []piece) permit.Path {
	var metres float64
	for _, p := range pieces {
		metres += p.to - p.from
	}
	return permit.Path{
		Miles: hundredths(metres / metresPerMile), Line: j.g.line(pieces), Passages: j.passages(pieces), Directions: j.g.directions(pieces),
	}
}

// passages lists each place once, where the path first meets it.
func (j *journey) passages(pieces []piece) []permit.Passage {
	passages := []permit.Passage{}
	seen := map[permit.Place]bool{}
	for _, p := range pieces {
		met := slices.DeleteFunc(slices.Clone(j.marks[p.arc.edge()]), func(k mark) bool { return !j.g.meets(p, k) })
		slices.SortStableFunc(met, func(a, b mark) int {
			first, _ := j.g.along(p.arc, a)
			second, _ := j.g.along(p.arc, b)
			// Structures that share a deck are met in the order of their positions.
			start := j.g.Nodes[j.g.tail(p.arc)]
			return cmp.Or(cmp.Compare(first, second),
				cmp.Compare(distance(start, coordOf(j.sites[a.site].Position)), distance(start, coordOf(j.sites[b.site].Position))))
		})
		for _, k := range met {
			passage, matters := j.passage(k.site)
			if place := (permit.Place{Key: passage.Key, Under: passage.Under}); matters && !seen[place] {
				seen[place], passages = true, append(passages, passage)
			}
		}
	}
	return passages
}

func (g *graph) line(pieces []piece) []permit.Point {
	line := []permit.Point{g.place(g.spotOn(pieces[0].arc, pieces[0].from)).point()}
	for _, p := range pieces {
		e := &g.edges[p.arc.edge()]
		for i := range e.nodes {
			if p.arc.backward() {
				i = len(e.nodes) - 1 - i
			}
			if at := g.spotOn(p.arc, float64(e.offsets[i])).offset; p.from < at && at < p.to {
				line = append(line, g.Nodes[e.nodes[i]].point())
			}
		}
		line = append(line, g.place(g.spotOn(p.arc, p.to)).point())
	}
	return line
}
