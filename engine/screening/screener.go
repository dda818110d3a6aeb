package screening

import (
	"github.com/spanpass/spanpass/engine/formula"
	"github.com/spanpass/spanpass/engine/rating"
	"github.com/spanpass/spanpass/engine/vehicle"
)

// Options are an office's choices.
type Options struct {
	Formula           formula.Name `json:"formula,omitempty"`
	LeastRatingFactor float64      `json:"least_rating_factor,omitempty"`
	ClearanceMarginFt float64      `json:"clearance_margin_ft,omitempty"`
}

// Result is the answer for one record.
type Result struct {
	Verdict      rating.Verdict  `json:"verdict"`
	Crossing     rating.Crossing `json:"crossing"`
	RatingFactor *float64        `json:"rating_factor"`
	Check        rating.Kind     `json:"check"`
	Reason       string          `json:"reason"`
	Equation     string          `json:"equation,omitempty"`
	Terms        []rating.Term   `json:"terms,omitempty"`
}

// Screener screens one vehicle.
type Screener struct{}

// New makes a Screener.
func New(v vehicle.Vehicle, o Options) (*Screener, error) { return &Screener{}, v.Validate() }

// Screen runs every check.
func (s *Screener) Screen(r Record) Result { return Result{Verdict: rating.Refer} }

// Standing checks all but weight.
func (s *Screener) Standing(r Record) Result { return Result{Verdict: rating.Refer} }

// Fit checks height and width.
func (s *Screener) Fit(r Record) Result { return Result{Verdict: rating.Refer} }

// Headroom checks height.
func (s *Screener) Headroom(clearanceFt float64) Result { return Result{Verdict: rating.Refer} }

// Advise finds a weight that passes.
func (s *Screener) Advise(r Record) (rating.Advice, bool) { return rating.Advice{}, false }

// CoveredBy is the precedent test.
func (s *Screener) CoveredBy(cleared vehicle.Vehicle, longestSpanFt float64) bool { return false }
