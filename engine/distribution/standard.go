// Package distribution finds the share of a vehicle that one girder carries.
//
// No equation is used outside the range for which it was fitted. Geometry.Share picks the rule
// for a girder and an axle, and names the limit that made it fall back on another.
package distribution

import (
	"cmp"
	"errors"
	"math"

	"github.com/spanpass/spanpass/engine/bridge"
)

// Geometry holds what distribution depends on, at one place along a bridge.
type Geometry struct {
	Girders   int
	SpacingFt float64
	// SpanFt is, for negative moment near a pier, the mean of the two spans.
	SpanFt       float64
	DeckIn       float64
	KgIn4        float64
	SkewDeg      float64
	CurbOffsetFt float64
	// Timber girders are outside the range of every equation.
	Timber bool
	// Box is set for box girders, and Slab for a slab bridge, which needs only SpanFt and SkewDeg beside it.
	// Of the methods, Share and Lanes alone heed them.
	Box  Box
	Slab bridge.SlabBridge
}

// Effect is the force that is shared.
type Effect int

// The effects.
const (
	Moment Effect = iota
	NegativeMoment
	Shear
)

// within allows for the rounding of a limit that was converted from other units.
func within(value, low, high float64) bool {
	const rounding = 1e-6
	return value >= low-rounding*math.Abs(low) && value <= high+rounding*math.Abs(high)
}

// girderLimit holds the limits that the standard and the overload equations share.
func (g Geometry) girderLimit() error {
	switch {
	case g.Timber:
		return errors.New("the girders are timber")
	case g.Girders < 4:
		return errors.New("there are fewer than four girders")
	default:
		return g.kgLimit()
	}
}

func (g Geometry) kgLimit() error {
	if !within(g.KgIn4, 1e4, 7e6) {
		return errors.New("the stiffness Kg is outside 10,000 to 7,000,000 in⁴")
	}
	return nil
}

func (g Geometry) stiffnessLimit() error {
	switch {
	case !within(g.SpanFt, 20, 240):
		return errors.New("the span is outside 20 to 240 ft")
	case !within(g.DeckIn, 4.5, 12):
		return errors.New("the deck depth is outside 4.5 to 12 in")
	default:
		return g.kgLimit()
	}
}

func (g Geometry) standardLimit() error {
	if !within(g.SpacingFt, 3.5, 16) {
		return errors.New("the girder spacing is outside 3.5 to 16 ft")
	}
	return cmp.Or(g.girderLimit(), g.stiffnessLimit())
}

// stiffness is Kg ÷ 12Lt³.
func (g Geometry) stiffness() float64 {
	return g.KgIn4 / (12 * g.SpanFt * g.DeckIn * g.DeckIn * g.DeckIn)
}

// Standard gives an interior girder's factors for one lane and for two or more, with multiple
// presence and without skew (AASHTO LRFD 4.6.2.2). The error names a limit that is passed. Any geometry may be given.
func (g Geometry) Standard(effect Effect) (oneLane, twoLanes float64, err error) {
	if err := g.standardLimit(); err != nil {
		return 0, 0, err
	}
	s, l := g.SpacingFt, g.SpanFt
	if effect == Shear {
		return 0.36 + s/25, 0.2 + s/12 - s*s/(35*35), nil
	}
	k := power(g.stiffness(), 0.1)
	return 0.06 + power(s/14, 0.4)*power(s/l, 0.3)*k, 0.075 + power(s/9.5, 0.6)*power(s/l, 0.2)*k, nil
}

// StandardExterior is an exterior girder's factor for two or more lanes, without skew.
// The error names a limit that is passed.
func (g Geometry) StandardExterior(effect Effect) (float64, error) {
	_, interior, err := g.Standard(effect)
	switch {
	case err != nil:
		return 0, err
	case !within(g.CurbOffsetFt, -1, 5.5):
		return 0, errors.New("the curb offset is outside −1 to 5.5 ft")
	case effect == Shear:
		return (0.6 + g.CurbOffsetFt/10) * interior, nil
	default:
		return (0.77 + g.CurbOffsetFt/9.1) * interior, nil
	}
}

// MomentSkew is the reduction of the standard moment factors from 30° of skew, which stops growing at 60°.
func (g Geometry) MomentSkew() float64 {
	if math.Abs(g.SkewDeg) < 30 || g.standardLimit() != nil {
		return 1
	}
	// The cap keeps the reduction from growing without limit on short, stiff spans.
	const mostReduction = 0.5
	slant := tan(min(math.Abs(g.SkewDeg), 60))
	reduction := 0.25 * power(g.stiffness(), 0.25) * math.Sqrt(g.SpacingFt/g.SpanFt) * power(slant, 1.5)
	return 1 - min(reduction, mostReduction)
}

// ShearSkew is the increase of shear in the two girders nearest an obtuse corner.
// The error names a limit that is passed.
func (g Geometry) ShearSkew() (float64, error) {
	if g.SkewDeg == 0 {
		return 1, nil
	}
	if !within(g.SkewDeg, -60, 60) {
		return 0, errors.New("the skew is over 60°")
	}
	if err := g.stiffnessLimit(); err != nil {
		return 0, err
	}
	return 1 + 0.2*power(g.stiffness(), -0.3)*tan(math.Abs(g.SkewDeg)), nil
}

// SOverEleven is the rule of the older Standard Specifications: S/5.5 of a wheel line, or S/11 of an axle.
func SOverEleven(spacingFt float64) float64 { return spacingFt / 11 }

// MultiplePresence is the factor for a number of loaded lanes. Fewer than one count as one.
func MultiplePresence(lanes int) float64 {
	return [...]float64{1.2, 1, 0.85, 0.65}[min(max(lanes, 1), 4)-1]
}

func tan(degrees float64) float64 { return math.Tan(degrees * math.Pi / 180) }

// power is math.Pow for a positive base. It is quicker, having no special cases.
func power(base, exponent float64) float64 { return math.Exp(exponent * math.Log(base)) }
