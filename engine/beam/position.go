package beam

import (
	"cmp"

	"github.com/spanpass/spanpass/engine/vehicle"
)

// Direction is a direction of travel.
type Direction string

// Forward is from the start of the bridge to its end.
const (
	Forward  Direction = "forward"
	Backward Direction = "backward"
)

// Position is where a vehicle stands. Its front axle may be off the bridge.
type Position struct {
	FrontAxleFt float64   `json:"front_axle_ft"`
	Direction   Direction `json:"direction"`
}

// AxleFt is the station of an axle that follows the front one by behindFt.
func (p Position) AxleFt(behindFt float64) float64 {
	if p.Direction == Backward {
		return p.FrontAxleFt + behindFt
	}
	return p.FrontAxleFt - behindFt
}

// AxlesOn gives the first and last axles, counted from 1, whose stations pass a test.
// If none does, it gives the whole vehicle. The test must not be nil.
func (p Position) AxlesOn(v vehicle.Vehicle, test func(xFt float64) bool) (first, last int) {
	var behind float64
	for i, axle := range v.Axles {
		behind += axle.SpacingFt
		if test(p.AxleFt(behind)) {
			first, last = cmp.Or(first, i+1), i+1
		}
	}
	return cmp.Or(first, 1), cmp.Or(last, len(v.Axles))
}

// Extreme is the greatest or least value of an effect, and the position that causes it.
// The value is zero, and the position empty, if no position gives an effect of that sign.
// Where an influence line jumps, the value is the limit as the axle nears the jump.
type Extreme struct {
	Value    float64  `json:"value"`
	Position Position `json:"position"`
}

// Range holds both extremes of an effect.
type Range struct {
	Max, Min Extreme
}

// Side is one end of a range. Its value is the sign of the effect.
type Side int

// The sides.
const (
	Greatest Side = 1
	Least    Side = -1
)

// On is the extreme on one side.
func (r Range) On(side Side) Extreme {
	if side == Least {
		return r.Min
	}
	return r.Max
}

// widen takes in the extremes found in one direction. To win they must do better by more than
// rounding noise, so that every CPU reports the same position.
func (r *Range) widen(found bounds, w way, noise float64) {
	if found.max > r.Max.Value+noise {
		r.Max = Extreme{found.max, w.position(found.maxAt)}
	}
	if found.min < r.Min.Value-noise {
		r.Min = Extreme{found.min, w.position(found.minAt)}
	}
}

// noiseShare is the share of an effect's scale that rounding may account for.
const noiseShare = 1e-11

// bounds gathers the extremes of a piecewise cubic.
type bounds struct{ max, maxAt, min, minAt float64 }

func (b *bounds) take(value, at float64) {
	if value > b.max {
		b.max, b.maxAt = value, at
	} else if value < b.min {
		b.min, b.minAt = value, at
	}
}

// cover takes in the curve c, which is measured from origin, between t0 and t1.
func (b *bounds) cover(c cubic, origin, t0, t1 float64) {
	b.take(c.at(t0), origin+t0)
	b.take(c.at(t1), origin+t1)
	if c.mayTurn(t0, t1) {
		first, second := c.turns(t0, t1)
		b.take(c.at(first), origin+first)
		b.take(c.at(second), origin+second)
	}
}
