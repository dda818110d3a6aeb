package screening

import (
	"cmp"
	"fmt"
	"runtime"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/spanpass/spanpass/engine/formula"
	"github.com/spanpass/spanpass/engine/internal/lighten"
	"github.com/spanpass/spanpass/engine/internal/valid"
	"github.com/spanpass/spanpass/engine/internal/wheels"
	"github.com/spanpass/spanpass/engine/rating"
	"github.com/spanpass/spanpass/engine/vehicle"
)

// Options are an office's choices. The zero value is the federal formula, a rating factor of 1
// and no margin of headroom.
type Options struct {
	Formula           formula.Name `json:"formula,omitempty"`
	LeastRatingFactor float64      `json:"least_rating_factor,omitempty"`
	ClearanceMarginFt float64      `json:"clearance_margin_ft,omitempty"`
}

// Validate reports the first option that is out of range.
func (o Options) Validate() error {
	f := valid.Fault{Err: o.Formula.Validate()}
	f.Optional("least_rating_factor", o.LeastRatingFactor, 1, 10)
	f.Within("clearance_margin_ft", o.ClearanceMarginFt, 0, 10)
	return f.Err
}

// Result is the answer for one record.
type Result struct {
	Verdict  rating.Verdict  `json:"verdict"`
	Crossing rating.Crossing `json:"crossing"`
	// RatingFactor is a lower bound at that crossing. It is nil if no number decided.
	RatingFactor *float64    `json:"rating_factor"`
	Check        rating.Kind `json:"check"`
	// Reason is one sentence for the carrier.
	Reason   string        `json:"reason"`
	Equation string        `json:"equation,omitempty"`
	Terms    []rating.Term `json:"terms,omitempty"`
}

func (r Result) passes() bool { return r.Verdict == rating.Pass || r.Verdict == rating.Conditional }

func answer(verdict rating.Verdict, check rating.Kind, reason string) Result {
	return Result{Verdict: verdict, Crossing: rating.Normal, Check: check, Reason: reason}
}

func referral(check rating.Kind, because string) Result {
	return answer(rating.Refer, check, "An engineer must look at this bridge, because "+because+".")
}

// Screener screens one vehicle over any number of records. It is safe for concurrent use.
type Screener struct {
	vehicle vehicle.Vehicle
	options Options
	legal   bool
	// table is shared with the lighter copies that Advise tries, whose weight is scale times its vehicle's.
	table *table
	scale float64
}

// New makes a Screener. It is cheap: the vehicle's peaks are worked out as records need them.
func New(v vehicle.Vehicle, o Options) (*Screener, error) {
	if err := cmp.Or(v.Validate(), o.Validate()); err != nil {
		return nil, err
	}
	v = v.Scaled(1)
	o.Formula, o.LeastRatingFactor = cmp.Or(o.Formula, formula.Federal), cmp.Or(o.LeastRatingFactor, 1)
	return &Screener{vehicle: v, options: o, legal: isLegal(v, o.Formula), table: newTable(v), scale: 1}, nil
}

func isLegal(v vehicle.Vehicle, name formula.Name) bool {
	result, err := formula.Check(v, name)
	return err == nil && result.Legal
}

// Screen runs every check that a record allows: its standing, then the bound on the rating factor, and punching.
func (s *Screener) Screen(r Record) Result {
	if standing := s.Standing(r); !standing.passes() {
		return standing
	}
	result := s.weigh(r)
	if result.passes() && (s.vehicle.HeightFt == 0 || s.vehicle.WidthFt == 0) {
		result.Reason = result.Reason[:len(result.Reason)-1] + "; its size was not given, so clearances are unchecked."
	}
	return result
}

// ScreenAll screens many records on all cores, and gives their results in the same order.
func (s *Screener) ScreenAll(records []Record) []Result {
	results := make([]Result, len(records))
	var next atomic.Int64
	var workers sync.WaitGroup
	for range min(runtime.GOMAXPROCS(0), len(records)) {
		workers.Go(func() {
			const batch = 64
			for from := int(next.Add(batch)) - batch; from < len(records); from = int(next.Add(batch)) - batch {
				for i := from; i < min(from+batch, len(records)); i++ {
					results[i] = s.Screen(records[i])
				}
			}
		})
	}
	workers.Wait()
	return results
}

// Standing checks status, posting, condition, unreadable items, height and width. It is for a
// bridge whose weight checks come from a model.
func (s *Screener) Standing(r Record) Result {
	switch r.Status {
	case "K":
		return answer(rating.Fail, rating.Restriction, "The bridge is closed to all traffic.")
	case "G":
		return answer(rating.Fail, rating.Restriction, "The bridge is not yet open to traffic.")
	}
	fit := s.Fit(r)
	if fit.Verdict == rating.Fail {
		return fit
	}
	if because := r.restricted(); because != "" {
		return referral(rating.Restriction, because)
	}
	if because := r.poor(); because != "" && !s.legal {
		return referral(rating.Screening, because)
	}
	if !fit.passes() {
		return fit
	}
	return answer(rating.Pass, rating.Restriction, "The bridge is open and unposted, and the vehicle fits.")
}

func (s *Screener) weigh(r Record) Result {
	// Two of the formulas set no limit on one axle, which is what punches a deck.
	const legalAxleKip = 20.0001
	heavyAxle := slices.ContainsFunc(s.vehicle.Axles, func(a vehicle.Axle) bool { return a.WeightKip > legalAxleKip })
	if s.legal && !heavyAxle && !s.vehicle.DualLane() {
		return s.legalPass(rating.Normal)
	}
	if because := cmp.Or(r.unscreenable(), s.narrowWheels()); because != "" && !s.legal {
		return referral(rating.Screening, because)
	}
	crossings := []rating.Crossing{rating.Normal, rating.Crawl}
	switch {
	case s.vehicle.DualLane():
		crossings = []rating.Crossing{rating.Alone}
	case !r.crawlingHelps():
		crossings = crossings[:1]
	}
	var result Result
	for _, crossing := range crossings {
		if result = s.weighAt(r, crossing); result.passes() {
			break
		}
	}
	return result
}

func (s *Screener) narrowWheels() string {
	if s.vehicle.LeastGapFt() < vehicle.StandardGapFt-wheels.RoundingFt {
		return "the vehicle has wheel sets under 6 ft apart, which the bridge's rating does not cover"
	}
	return ""
}

func (s *Screener) legalPass(crossing rating.Crossing) Result {
	return passing(crossing, "its weight is legal under the "+string(s.options.Formula)+" formula, and the bridge is open and unposted")
}

func passing(crossing rating.Crossing, because string) Result {
	if crossing == rating.Normal {
		return answer(rating.Pass, rating.Screening, "The vehicle may cross "+crossing.Manner()+": "+because+".")
	}
	result := answer(rating.Conditional, rating.Screening, "The vehicle may cross only "+crossing.Manner()+": "+because+".")
	result.Crossing = crossing
	return result
}

func (s *Screener) weighAt(r Record, crossing rating.Crossing) Result {
	speed := crossing
	if !r.crawlingHelps() {
		speed = rating.Normal
	}
	result := s.legalPass(crossing)
	if !s.legal {
		result = s.bound(r, crossing, speed)
	}
	if !result.passes() || r.culvert() {
		return result
	}
	punching := rating.Punching(s.vehicle, r.designWheelKip(), speed)
	if *punching.RatingFactor >= s.options.LeastRatingFactor {
		return result
	}
	result = referral(rating.DeckPunching, fmt.Sprintf("the wheels of axle %d may be too heavy for its deck", punching.Axle))
	result.Crossing, result.RatingFactor, result.Equation, result.Terms = crossing, punching.RatingFactor, punching.Equation, punching.Terms
	return result
}

// Advise finds, to a tenth of a kip, the heaviest gross weight at which a vehicle that does not
// pass would. It reports false if the vehicle passes as it is, or would at no weight.
func (s *Screener) Advise(r Record) (rating.Advice, bool) {
	result := s.Screen(r)
	if result.passes() {
		return rating.Advice{}, false
	}
	guess := 0.5
	if result.RatingFactor != nil {
		guess = *result.RatingFactor / s.options.LeastRatingFactor
	}
	var advice rating.Advice
	var ok bool
	advice.GrossKip, ok = lighten.Until(s.vehicle, guess, func(v vehicle.Vehicle) bool {
		lighter := s.lighter(v).Screen(r)
		if lighter.passes() {
			advice.Crossing = lighter.Crossing
		}
		return lighter.passes()
	})
	if !ok {
		return rating.Advice{}, false
	}
	over := s.lighter(s.vehicle.Scaled((advice.GrossKip + lighten.StepKip) / s.vehicle.GrossKip()))
	advice.FirstAxle, advice.LastAxle = over.group(r, s.lighter(s.vehicle.Scaled(advice.GrossKip/s.vehicle.GrossKip())).legal)
	return advice, true
}

func (s *Screener) lighter(v vehicle.Vehicle) *Screener {
	return &Screener{vehicle: v, options: s.options, legal: isLegal(v, s.options.Formula), table: s.table, scale: v.GrossKip() / s.vehicle.GrossKip()}
}

// group bounds the axles that stop a vehicle, which would be legal if it were a little lighter or not.
func (s *Screener) group(r Record, nearlyLegal bool) (first, last int) {
	result := s.Screen(r)
	if result.Check == rating.DeckPunching {
		return s.vehicle.GroupOf(rating.Punching(s.vehicle, r.designWheelKip(), rating.Crawl).Axle)
	}
	if legality, err := formula.Check(s.vehicle, s.options.Formula); nearlyLegal && err == nil && !legality.Legal {
		return legality.Violations[0].FirstAxle, legality.Violations[0].LastAxle
	}
	if r.unscreenable() != "" {
		return 1, len(s.vehicle.Axles)
	}
	return s.table.axles(s.least(r, result.Crossing != rating.Normal && r.crawlingHelps()))
}
