package route

import (
	"cmp"
	"math"
	"slices"

	"github.com/spanpass/spanpass/internal/permit"
	"github.com/spanpass/spanpass/internal/roads/match"
	"github.com/spanpass/spanpass/internal/roads/network"
)

func hundredths(value float64) float64 { return math.Round(value*100) / 100 }

// along gives a mark's ends as distances from the start of an arc.
func (g *graph) along(a network.Arc, k match.Mark) (from, to float64) {
	from, to = g.SpotOn(a, k.From).Offset, g.SpotOn(a, k.To).Offset
	return min(from, to), max(from, to)
}

func (g *graph) meets(p piece, k match.Mark) bool {
	from, to := g.along(p.arc, k)
	return from <= p.to && p.from <= to
}

func (j *journey) path(pieces []piece) permit.Path {
	var metres float64
	for _, p := range pieces {
		metres += p.to - p.from
	}
	return permit.Path{
		Miles: hundredths(metres / network.MetersPerMile), Line: j.g.line(pieces), Passages: j.passages(pieces), Directions: j.g.directions(pieces),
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
		for _, k := range j.Marks[p.arc.Edge()] {
			passage, matters := j.passage(k.Site)
			if !matters || seen[placeOf(passage)] || !j.g.meets(p, k) {
				continue
			}
			// A viaduct's own position may be a mile from this road, so the passage gets one on the road.
			nearest := j.g.NearestOn(k.Edge, network.PlaneAt(network.CoordOf(passage.Position)))
			nearest.Offset = min(k.To, max(k.From, nearest.Offset))
			passage.Position, seen[placeOf(passage)] = j.g.Place(nearest.Spot).Point(), true
			meetings = append(meetings, meeting{passage, j.g.SpotOn(p.arc, nearest.Offset).Offset, nearest.Away})
		}
		slices.SortStableFunc(meetings, func(a, b meeting) int { return cmp.Or(cmp.Compare(a.along, b.along), cmp.Compare(a.away, b.away)) })
		for _, m := range meetings {
			passages = append(passages, m.Passage)
		}
	}
	return passages
}

func (g *graph) line(pieces []piece) []permit.Point {
	line := []permit.Point{g.Place(g.SpotOn(pieces[0].arc, pieces[0].from)).Point()}
	for _, p := range pieces {
		e := &g.Edges[p.arc.Edge()]
		for i := range e.Nodes {
			if p.arc.Backward() {
				i = len(e.Nodes) - 1 - i
			}
			if at := g.SpotOn(p.arc, float64(e.Offsets[i])).Offset; p.from < at && at < p.to {
				line = append(line, g.Nodes[e.Nodes[i]].Point())
			}
		}
		line = append(line, g.Place(g.SpotOn(p.arc, p.to)).Point())
	}
	return line
}
