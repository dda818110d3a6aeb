package route

import (
	"math"

	"github.com/spanpass/spanpass/internal/roads/network"
)

// A way makes a U-turn, or rounds a hairpin, where it turns through uTurnDegrees within uTurnLength.
// A freeway's loop ramp is wider than that.
const (
	uTurnDegrees = 145
	uTurnLength  = 75
)

// uTurn begins on one piece of a way, and ends on the same or a later one.
type uTurn struct {
	first, last int
	at          network.Spot
}

func (r *Router) uTurns(way []piece) []uTurn {
	// segment is a straight part of the way. turned is the sum of the turns up to it.
	type segment struct {
		part             int
		from, to, turned float64
	}
	var segments []segment
	var found []uTurn
	var last network.Vector
	var along, turned float64
	for i, part := range way {
		corners := r.corners(part)
		for c := 1; c < len(corners); c++ {
			step := network.Between(corners[c-1], corners[c])
			if step.Length() < 0.5 {
				continue
			}
			if last != (network.Vector{}) {
				turned += last.TurnTo(step)
			}
			for s := len(segments) - 1; s >= 0 && along-segments[s].to <= uTurnLength; s-- {
				if math.Abs(turned-segments[s].turned) >= uTurnDegrees {
					found, segments = append(found, uTurn{segments[s].part, i, r.SpotOn(part.arc, part.from)}), segments[:0]
					break
				}
			}
			segments = append(segments, segment{i, along, along + step.Length(), turned})
			last, along = step, along+step.Length()
		}
	}
	return found
}

// priceUTurns puts a price on the last turn of each U-turn of a way, and reports whether any had none yet.
func (p *planner) priceUTurns(way []piece) bool {
	known := len(p.sharp)
	for _, u := range p.uTurns(way) {
		p.sharp[[2]network.Arc{way[max(u.first, u.last-1)].arc, way[u.last].arc}] = true
	}
	return len(p.sharp) > known
}
