package rating

import (
	"slices"

	"github.com/spanpass/spanpass/engine/beam"
)

// pattern is a vehicle on a frame, with each axle weighted by its factor over the largest. All
// girders and crossings whose factors are in one proportion share the beam analysis through it.
type pattern struct {
	frame   *frame
	weights []float64
	train   beam.Train
	load    beam.Load
	mover   beam.Mover
	// moments and shears remember the stations of the span in hand.
	moments, shears map[float64]beam.Range
	both            map[float64]staticForces
}

func (r *run) pattern(f *frame, s *sharing) *pattern {
	weights := make([]float64, len(s.shares))
	for i, share := range s.shares {
		// Rounding lets proportions that differ in the last bits be one pattern.
		weights[i] = rounded(share.Factor/s.largest.Factor, 1e12)
	}
	for _, p := range r.patterns {
		if p.frame == f && slices.Equal(p.weights, weights) {
			return p
		}
	}
	p := r.blankPattern()
	p.frame, p.weights = f, weights
	if r.design {
		p.load = f.line.HL93()
	} else {
		weighted := r.vehicle.Scaled(1)
		for i := range weighted.Axles {
			weighted.Axles[i].WeightKip *= weights[r.layoutOf[i]]
		}
		p.train = beam.NewTrain(weighted)
		p.mover.Reset(f.line, p.train)
		p.load = &p.mover
	}
	return p
}

// extreme is the pattern's static effect, in the sense of a limit.
func (p *pattern) extreme(l limit, span int, x float64) beam.Extreme {
	known, find := p.moments, p.load.Moments
	if l.kind == Shear {
		known, find = p.shears, p.load.Shears
	}
	both, ok := known[x]
	if !ok {
		both = find(span, x)
		known[x] = both
	}
	if l.sign < 0 {
		return beam.Extreme{Value: -both.Min.Value, Position: both.Min.Position}
	}
	return both.Max
}

// staticForces are a pattern's extremes at a station, without the positions that cause them.
type staticForces struct{ moment, shear beam.Limits }

func (s staticForces) against(l limit) float64 {
	both := s.moment
	if l.kind == Shear {
		both = s.shear
	}
	if l.sign < 0 {
		return -both.Min
	}
	return both.Max
}

// limits is quicker than extreme where both forces are wanted, and no position.
func (p *pattern) limits(span int, x float64) staticForces {
	forces, ok := p.both[x]
	if ok {
		return forces
	}
	if mover, moves := p.load.(*beam.Mover); moves {
		forces.moment, forces.shear = mover.Limits(span, x)
	} else {
		moments, shears := p.load.Moments(span, x), p.load.Shears(span, x)
		forces.moment = beam.Limits{Max: moments.Max.Value, Min: moments.Min.Value}
		forces.shear = beam.Limits{Max: shears.Max.Value, Min: shears.Min.Value}
	}
	p.both[x] = forces
	return forces
}
