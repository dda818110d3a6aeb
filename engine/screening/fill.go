package screening

import (
	"math"
	"slices"

	"github.com/spanpass/spanpass/engine/beam"
	"github.com/spanpass/spanpass/engine/vehicle"
)

const (
	// spreadPerFill is the length over which an axle bears on a culvert, for each foot of fill.
	spreadPerFill = 1.75
	deepestFillFt = 6
)

// fillsFt lists the depths of fill at which a comparison of some vehicles can be at its worst: none,
// the deepest, and each side of a depth at which two axles merge. Effects change smoothly between those.
func fillsFt(vehicles ...vehicle.Vehicle) []float64 {
	// On a lattice, vehicles share the envelopes of the rating loads.
	const perFt = 20
	fills := []float64{0, deepestFillFt}
	for _, v := range vehicles {
		for _, axle := range v.Axles[1:] {
			if apart := math.Floor(axle.SpacingFt / spreadPerFill * perFt); apart < deepestFillFt*perFt {
				fills = append(fills, apart/perFt, (apart+1)/perFt)
			}
		}
	}
	slices.Sort(fills)
	return slices.Compact(fills)
}

// comparesUnderFill picks the effects that are compared under fill, which smooths an envelope: those
// of a simple span at its tenth points, and those of continuous spans at the supports and near midspan.
func (l *layout) comparesUnderFill(e effect) bool {
	greatest := e.side == beam.Greatest
	switch {
	case slices.Min(l.shares) <= 0.5:
		return false
	case e.force == reaction:
		return greatest
	case !l.continuous:
		return greatest && int(math.Round(e.share*simpleStations))%(simpleStations/10) == 0
	case e.force == shear:
		return greatest && e.share == 0 || !greatest && e.share == 1
	case !greatest:
		return e.share == 1
	case e.span == 0:
		return e.share == 0.4
	case e.span == len(l.shares)-1:
		return e.share == 0.6
	default:
		return e.share == 0.5
	}
}

// underFill is an envelope of the effects that are compared under fill. The others are zero.
func (t trial) underFill(greatest func(*influence) float64) envelope {
	influences := t.layout.influences()
	found := make(envelope, len(influences))
	for i := range influences {
		if influences[i].whole != nil {
			found[i] = greatest(&influences[i])
		}
	}
	return found
}

// patch is a uniform load. Its ends are measured from the front of the vehicle, in cells.
type patch struct{ from, to, kip float64 }

// cellsPerSpan cuts an influence line finely, with a boundary at each of its supports and stations.
const cellsPerSpan = 200

// spread lays each axle over the fill's spread, and merges those that overlap.
func spread(axles []vehicle.Axle, t trial) []patch {
	cellsPerFt := cellsPerSpan / t.spanFt
	patches, length := make([]patch, 0, len(axles)), spreadPerFill*t.fillFt*cellsPerFt
	var from float64
	for _, axle := range axles {
		from += axle.SpacingFt * cellsPerFt
		if n := len(patches); n > 0 && from*equal < patches[n-1].to {
			patches[n-1].to, patches[n-1].kip = from+length, patches[n-1].kip+axle.WeightKip
		} else {
			patches = append(patches, patch{from, from + length, axle.WeightKip})
		}
	}
	return patches
}

var (
	designTrucks = [][]vehicle.Axle{designTruck(14), designTruck(22), designTruck(30)}
	designTandem = []vehicle.Axle{{WeightKip: 25}, {WeightKip: 25, SpacingFt: 4}}
)

func designTruck(rearFt float64) []vehicle.Axle {
	return []vehicle.Axle{{WeightKip: 8}, {WeightKip: 32, SpacingFt: 14}, {WeightKip: 32, SpacingFt: rearFt}}
}

// spreadOver is the rating load's effect under fill. Whatever would relieve is left off.
func (r ratingLoad) spreadOver(f *influence, t trial) float64 {
	var axles float64
	for _, truck := range designTrucks {
		axles = max(axles, f.positive.greatest(spread(truck, t)))
	}
	if r == hs20 {
		return axles
	}
	axles = max(axles, f.positive.greatest(spread(designTandem, t)))
	return (1+beam.DynamicAllowance)*axles + designLaneKlf*t.spanFt*f.area
}

// areas holds the area under an influence line up to the start of each cell, with lengths in cells.
type areas struct{ sums []float64 }

func newAreas(f beam.Influence, side beam.Side, spans float64) (whole, positive *areas) {
	cells := int(math.Round(spans * cellsPerSpan))
	whole, positive = &areas{make([]float64, cells+1)}, &areas{make([]float64, cells+1)}
	for i := range cells {
		area := float64(side) * cellsPerSpan * f.Area(float64(i)/cellsPerSpan, float64(i+1)/cellsPerSpan)
		whole.sums[i+1], positive.sums[i+1] = whole.sums[i]+area, positive.sums[i]+max(area, 0)
	}
	return whole, positive
}

func (a *areas) upTo(x float64) float64 {
	if x <= 0 {
		return 0
	}
	i := int(x)
	if i >= len(a.sums)-1 {
		return a.sums[len(a.sums)-1]
	}
	return a.sums[i] + (x-float64(i))*(a.sums[i+1]-a.sums[i])
}

// at is the effect of patches whose front is at a place. They run from there in the direction of the sign.
func (a *areas) at(patches []patch, front, sign float64) float64 {
	var sum float64
	end := float64(len(a.sums))
	for _, p := range patches {
		from, to := front+sign*p.from, front+sign*p.to
		if (from > 0 || to > 0) && (from < end || to < end) {
			sum += p.kip * (a.upTo(to) - a.upTo(from)) / (to - from)
		}
	}
	return sum
}

// greatest moves patches both ways in steps, and then climbs each peak that may be the highest.
func (a *areas) greatest(patches []patch) float64 {
	const halvings, promising = 7, 0.75
	length, cells := patches[len(patches)-1].to, float64(len(a.sums))
	shortest := length
	for _, p := range patches {
		shortest = min(shortest, p.to-p.from)
	}
	// No peak is narrower than a patch, or than half of a span.
	step := (min(shortest, cellsPerSpan) + cellsPerSpan/2) / 6
	var best float64
	for _, sign := range [...]float64{1, -1} {
		start := min(0, -sign*length)
		var before, here float64
		for front := start; front < start+length+cells+step; front += step {
			next := a.at(patches, front+step, sign)
			if here > before && here >= next && here > promising*best {
				best = max(best, a.climb(patches, front, sign, step, halvings))
			}
			before, here = here, next
		}
	}
	return best
}

func (a *areas) climb(patches []patch, front, sign, step float64, halvings int) float64 {
	top := a.at(patches, front, sign)
	for range halvings {
		step /= 2
		if ahead := a.at(patches, front+step, sign); ahead > top {
			top, front = ahead, front+step
		} else if behind := a.at(patches, front-step, sign); behind > top {
			top, front = behind, front-step
		}
	}
	return top
}
