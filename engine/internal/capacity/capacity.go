// Package capacity finds the strength of a girder from its plans, after AASHTO LRFD and the Manual for
// Bridge Evaluation. Each limit state is a small type that keeps its terms and says which rule governed.
//
// Forces are in kip, lengths in inches and stresses in ksi, but moments are in kip-ft. Every section must be
// one of a valid model. Where the plans are silent, or lie outside the range of a rule, Missing names what the
// model would have to give, and there is no capacity.
package capacity

import "math"

const (
	steelKsi  = 29000
	strandKsi = 28500

	kip, kipFt, inch, in2, in3, in4, ksi = "kip", "kip-ft", "in", "in²", "in³", "in⁴", "ksi"
)

// Sense is a direction of bending.
type Sense int

// The senses: the bottom in tension, and the top in tension.
const (
	Sagging Sense = iota
	Hogging
)

// Dead is the dead-load moment in the sense of the bending, with the limit state's load factors.
// Bare acts on the girder alone, and Composite on the girder with its slab.
type Dead struct{ Bare, Composite float64 }

// Limit is one bound on the moment at a section.
type Limit interface {
	// KipFt is the greatest moment, dead load included, with the material's resistance factor.
	KipFt(Dead) float64
	// Sheet shows how that was reached.
	Sheet(Dead) Sheet
}

// Sheet is the calculations of one capacity.
type Sheet struct {
	// Rule says what governed, and Source where AASHTO LRFD or the Manual has it.
	Rule, Source string
	Terms        []Term
	Notes        []string
	// AxisIn is the height of the neutral axis above the underside, or zero if the rule has none.
	AxisIn float64
}

// Term is one quantity of a sheet.
type Term struct {
	Symbol string
	Value  float64
	Unit   string
}

func clamp(value, low, high float64) float64 { return min(max(value, low), high) }

// root finds where a function passes zero, given values of opposite signs at two bounds. It is the Illinois
// form of false position, which needs one step on a straight line, and many of these functions nearly are one.
func root(f func(float64) float64, low, atLow, high, atHigh float64) float64 {
	const mostSteps, nearZero = 100, 1e-11
	x, enough := low, nearZero*min(math.Abs(atLow), math.Abs(atHigh))
	for step, kept := 0, 0; step < mostSteps && atLow != atHigh; step++ {
		x = low + (high-low)*atLow/(atLow-atHigh)
		at := f(x)
		switch {
		case math.Abs(at) <= enough || x <= low || x >= high:
			return x
		case (at < 0) == (atLow < 0):
			if kept > 0 {
				atHigh /= 2
			}
			low, atLow, kept = x, at, 1
		default:
			if kept < 0 {
				atLow /= 2
			}
			high, atHigh, kept = x, at, -1
		}
	}
	return x
}
