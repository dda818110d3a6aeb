package screening

import (
	"math"

	"github.com/spanpass/spanpass/engine/beam"
)

// areas holds the area under an influence line up to the start of each cell, with lengths in cells.
type areas struct {
	sums []float64
	// jump is the boundary at which the line changes most: the station, for a shear.
	jump float64
	// symmetric is set where a load has the same effects whichever way it faces.
	symmetric bool
}

func newAreas(f beam.Influence, side beam.Side, spans float64) (whole, positive *areas) {
	cells := int(math.Round(spans * cellsPerSpan))
	whole, positive = &areas{sums: make([]float64, cells+1)}, &areas{sums: make([]float64, cells+1)}
	var before, greatestChange float64
	for i := range cells + 1 {
		area := float64(side) * cellsPerSpan * f.Area(float64(i)/cellsPerSpan, float64(i+1)/cellsPerSpan)
		if change := math.Abs(area - before); change > greatestChange*equal {
			greatestChange, whole.jump, positive.jump = change, float64(i), float64(i)
		}
		before = area
		if i < cells {
			whole.sums[i+1], positive.sums[i+1] = whole.sums[i]+area, positive.sums[i]+max(area, 0)
		}
	}
	whole.symmetric, positive.symmetric = whole.mirrored(), positive.mirrored()
	return whole, positive
}

func (a *areas) mirrored() bool {
	last := len(a.sums) - 1
	for i, sum := range a.sums {
		if math.Abs(sum+a.sums[last-i]-a.sums[last]) > 1e-9*cellsPerSpan {
			return false
		}
	}
	return true
}

// upTo needs a place within the line.
func (a *areas) upTo(x float64) float64 {
	i := int(x)
	return a.sums[i] + (x-float64(i))*(a.sums[i+1]-a.sums[i])
}

// at is the effect of patches that begin at a place.
func (a *areas) at(patches []patch, start float64) float64 {
	var sum float64
	end := float64(len(a.sums) - 1)
	for _, p := range patches {
		from, to := start+p.from, start+p.to
		if to <= 0 {
			continue
		}
		if from >= end {
			break
		}
		area := a.sums[len(a.sums)-1]
		if to < end {
			area = a.upTo(to)
		}
		if from > 0 {
			area -= a.upTo(from)
		}
		sum += p.kipPerCell * area
	}
	return sum
}

// greatest moves a load both ways in steps, and climbs each peak that may be the highest.
func (a *areas) greatest(load spreadLoad) float64 {
	const promising = 0.8
	length := load[0][len(load[0])-1].to
	shortest := float64(cellsPerSpan)
	for _, p := range load[0] {
		shortest = min(shortest, p.to-p.from)
	}
	// Each patch makes a peak of its own in a shear, and each span one in a moment.
	step := max(1, min(shortest/2, (shortest+cellsPerSpan/2)/5))
	var best float64
	for _, patches := range load {
		// A shear peaks sharply where a patch ends at its station.
		for _, p := range patches {
			best = max(best, a.at(patches, a.jump-p.from), a.at(patches, a.jump-p.to))
		}
		var before, here float64
		for start := -length; start < float64(len(a.sums))+step; start += step {
			next := a.at(patches, start+step)
			if here > before && here >= next && here > promising*best {
				best = max(best, a.climb(patches, start, step, here, best))
			}
			before, here = here, next
		}
		if a.symmetric {
			break
		}
	}
	return best
}

// climb closes in on a peak that lies within a step of a place, unless it cannot be higher than the best so far.
func (a *areas) climb(patches []patch, start, step, top, best float64) float64 {
	const halvings = 7
	for slack := 0.25; slack > 0.25/(1<<halvings) && top*(1+slack) > best; slack /= 2 {
		step /= 2
		if ahead := a.at(patches, start+step); ahead > top {
			top, start = ahead, start+step
		} else if behind := a.at(patches, start-step); behind > top {
			top, start = behind, start-step
		}
	}
	return top
}
