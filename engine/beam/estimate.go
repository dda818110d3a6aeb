package beam

import "slices"

// Meters, kilonewtons and their product in US units.
const (
	ftPerM      = 1 / 0.3048
	kipPerKN    = 1 / 4.4482216152605
	kipFtPerKNM = ftPerM * kipPerKN
)

// Quantity is a peak effect for which there is a closed form.
type Quantity string

// The quantities. One span has only the first and the fourth.
const (
	EndReaction    Quantity = "end reaction"
	PierReaction   Quantity = "pier reaction"
	PierShear      Quantity = "pier shear"
	PositiveMoment Quantity = "positive moment"
	NegativeMoment Quantity = "negative moment"
)

// Estimate is the magnitude of an HL-93 effect on one lane, with dynamic allowance, from a fitted
// cubic. It is a quick check of an exact value and must never decide a permit.
type Estimate struct {
	Quantity Quantity `json:"quantity"`
	Value    float64  `json:"value"`
	Unit     string   `json:"unit"`
	// Warning is set where the fit is known to be too low.
	Warning string `json:"warning,omitempty"`
}

type fit struct {
	spans      int
	quantity   Quantity
	fromM, toM float64
	a, b, c, d float64
}

func fits() []fit {
	return []fit{
		{1, EndReaction, 6, 20, -0.0223, 0.528, 10.55, 217},
		{1, EndReaction, 20, 80, 0.000336, -0.0648, 9.08, 302.6},
		{1, PositiveMoment, 6, 18, 0.04, 1.95, 51.2, 27},
		{1, PositiveMoment, 18, 80, -0.00007, 1.181, 105.64, -483.9},
		{2, EndReaction, 12, 80, 0.000768, -0.134, 12.15, 238},
		{2, PierReaction, 12, 20, 0.63, -28.18, 428.8, -1692},
		{2, PierReaction, 20, 80, 0.00344, -0.637, 50.2, -102.3},
		{2, PierShear, 12, 22, 0.0178, -1.21, 35.4, 135},
		{2, PierShear, 22, 80, 0.000249, -0.0485, 9.11, 339.3},
		{2, PositiveMoment, 12, 22, -0.156, 9.58, -73.2, 553.4},
		{2, PositiveMoment, 22, 80, -0.000276, 0.953, 84.8, -406},
		{2, NegativeMoment, 12, 22, -1.111, 60.85, -934.2, 4884},
		{2, NegativeMoment, 22, 80, 0.00218, 0.669, 96.2, -469},
	}
}

// EstimateHL93 evaluates the closed forms of Barary, Diab and Sennah, aL³ + bL² + cL + d, for one
// span of 6 to 80 m or two equal, continuous, prismatic spans of 12 to 80 m. Otherwise it gives none.
func EstimateHL93(spans int, spanFt float64) []Estimate {
	const rounding = 1e-6
	l := spanFt / ftPerM
	var estimates []Estimate
	for _, f := range fits() {
		done := slices.ContainsFunc(estimates, func(e Estimate) bool { return e.Quantity == f.quantity })
		if done || f.spans != spans || !(l >= f.fromM-rounding && l <= f.toM+rounding) {
			continue
		}
		si := cubic{f.d, f.c, f.b, f.a}.at(l)
		e := Estimate{Quantity: f.quantity, Value: si * kipPerKN, Unit: "kip", Warning: f.warning()}
		if f.quantity == PositiveMoment || f.quantity == NegativeMoment {
			e.Value, e.Unit = si*kipFtPerKNM, "kip-ft"
		}
		estimates = append(estimates, e)
	}
	return estimates
}

func (f fit) warning() string {
	switch {
	case f.quantity == PierReaction && f.toM == 20:
		return "unsafe: about 10% low on spans under 20 m"
	case f.quantity == NegativeMoment && f.toM == 22:
		return "unsafe on short spans: 11 to 19% low at 12 to 14 m"
	default:
		return ""
	}
}
