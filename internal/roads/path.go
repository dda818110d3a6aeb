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
	type meeting struct {
		permit.Passage
		along, away float64
	}
	passages := []permit.Passage{}
	seen := map[permit.Place]bool{}
	for _, p := range pieces {
		var meetings []meeting
		for _, k := range j.marks[p.arc.edge()] {
			passage, matters := j.passage(k.site)
			if !matters || seen[placeOf(passage)] || !j.g.meets(p, k) {
				continue
			}
			// A viaduct's own position may be a mile from this road, so the passage gets one on the road.
			nearest := j.g.nearestOn(k.edge, planeAt(coordOf(passage.Position)))
			nearest.offset = min(k.to, max(k.from, nearest.offset))
			passage.Position, seen[placeOf(passage)] = j.g.place(nearest.spot).point(), true
			meetings = append(meetings, meeting{passage, j.g.spotOn(p.arc, nearest.offset).offset, nearest.away})
		}
		slices.SortStableFunc(meetings, func(a, b meeting) int { return cmp.Or(cmp.Compare(a.along, b.along), cmp.Compare(a.away, b.away)) })
		for _, m := range meetings {
			passages = append(passages, m.Passage)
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
