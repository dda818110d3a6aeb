package distribution

import (
	"cmp"
	"math"

	"github.com/spanpass/spanpass/engine/internal/wheels"
	"github.com/spanpass/spanpass/engine/vehicle"
)

const laneFt = 12

func (g Geometry) roadwayFt() float64 {
	return cmp.Or(g.Slab.RoadwayFt, float64(g.Girders-1)*g.SpacingFt+2*g.CurbOffsetFt)
}

// Lanes is the number of design lanes. They are 12 ft wide, but a roadway of 20 to 24 ft has two.
func (g Geometry) Lanes() int {
	roadway := g.roadwayFt() + wheels.RoundingFt
	if roadway >= 20 {
		return max(2, int(roadway/laneFt))
	}
	return 1
}

func trackFt(gaps []float64) float64 { return vehicle.Axle{WheelGapsFt: gaps}.TrackFt() }

// InteriorLever is an interior girder's share of one axle in each of some lanes, side by side,
// with the deck hinged over the girders. It has no multiple presence.
// The geometry must have two girders or more, at a positive spacing, and the gaps must be positive.
func (g Geometry) InteriorLever(gapsFt []float64, lanes int) float64 {
	offsets := wheels.Offsets(gapsFt)[0]
	pitch := trackFt(gapsFt) + wheels.BetweenFt
	var worst float64
	// The share is piecewise linear in the axle's place, with its peaks where a wheel is on the girder.
	for onLane := range lanes {
		for _, on := range offsets {
			var sum float64
			for lane := range lanes {
				for _, offset := range offsets {
					sum += max(0, 1-math.Abs(float64(lane-onLane)*pitch+offset-on)/g.SpacingFt)
				}
			}
			worst = max(worst, sum)
		}
	}
	return worst / float64(len(offsets))
}

// ExteriorLever is an exterior girder's share by the lever rule, with the outer wheel marginFt
// from the curb. It has no multiple presence.
// The geometry must have two girders or more, at a positive spacing, and the gaps must be positive. There must
// be one at least.
func (g Geometry) ExteriorLever(gapsFt []float64, lanes int, marginFt float64) float64 {
	pitch := trackFt(gapsFt) + wheels.BetweenFt
	var worst float64
	for _, offsets := range wheels.Offsets(gapsFt) {
		var sum float64
		for lane := range lanes {
			for _, offset := range offsets {
				sum += max(0, 1+(g.CurbOffsetFt-marginFt-float64(lane)*pitch-offset)/g.SpacingFt)
			}
		}
		worst = max(worst, sum)
	}
	return worst / float64(len(gapsFt)+1)
}

// Rigid is an exterior girder's share if the cross-section deflects and twists as a whole:
// lanes ÷ girders + x_ext·Σe ÷ Σx². It has no multiple presence.
// The geometry must have two girders or more, at a positive spacing, and the gaps must be positive. There must
// be one at least.
func (g Geometry) Rigid(gapsFt []float64, lanes int, marginFt float64) float64 {
	n, loaded := float64(g.Girders), float64(lanes)
	var centroid, offset float64
	for _, gap := range gapsFt {
		offset += gap
		centroid += offset / float64(len(gapsFt)+1)
	}
	first := g.roadwayFt()/2 - marginFt - min(centroid, offset-centroid)
	sumE := loaded*first - min(laneFt, g.roadwayFt()/2)*loaded*(loaded-1)/2
	outer, sumX2 := (n-1)*g.SpacingFt/2, g.SpacingFt*g.SpacingFt*n*(n*n-1)/12
	return loaded/n + outer*sumE/sumX2
}
