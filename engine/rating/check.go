package rating

import "github.com/spanpass/spanpass/engine/beam"

// Check is one rating factor with all that went into it.
type Check struct {
	Kind     Kind     `json:"check"`
	Crossing Crossing `json:"crossing"`
	Effect   Effect   `json:"effect,omitempty"`
	// Girder is empty, and Span and XFt are zero, on a check of the deck.
	Girder Girder `json:"girder,omitempty"`
	Span   int    `json:"span"`
	// Spans is how many the bridge has, so that Conclude can tell that none was left out.
	Spans int `json:"spans,omitempty"`
	// XFt runs from the start of the bridge.
	XFt float64 `json:"x_ft"`

	// RatingFactor is rounded down to four decimals. It is nil if data is Missing.
	RatingFactor *float64 `json:"rating_factor"`
	// Missing names what the model would have to give.
	Missing string `json:"missing,omitempty"`

	Position *beam.Position `json:"position,omitempty"`
	// WheelsFt places the wheel sets of the governing axle, from the centreline, where their place matters.
	WheelsFt []float64 `json:"wheels_ft,omitempty"`

	Equation string   `json:"equation,omitempty"`
	Terms    []Term   `json:"terms,omitempty"`
	Source   string   `json:"source,omitempty"`
	Notes    []string `json:"notes,omitempty"`
}

// Term is one quantity of an equation.
type Term struct {
	Symbol string  `json:"symbol"`
	Value  float64 `json:"value"`
	Unit   string  `json:"unit,omitempty"`
}

// Result is the answer for one vehicle on one bridge.
type Result struct {
	Verdict Verdict `json:"verdict"`
	// Crossing is the first that passes. If none does, it is the one that comes closest.
	Crossing Crossing `json:"crossing"`
	// RatingFactor is the least at that crossing. It is nil if missing data leaves it unknown.
	RatingFactor *float64 `json:"rating_factor"`
	// Reason is one sentence for the carrier.
	Reason    string `json:"reason"`
	Governing Kind   `json:"governing,omitempty"`
	// Checks are those at that crossing, the governing one first.
	Checks []Check `json:"checks"`
}

// Advice is the heaviest load that would pass, with every axle lightened in proportion.
type Advice struct {
	GrossKip float64 `json:"gross_kip"`
	// FirstAxle and LastAxle, counted from 1, bound the group that governs.
	FirstAxle int      `json:"first_axle"`
	LastAxle  int      `json:"last_axle"`
	Crossing  Crossing `json:"crossing"`
}
