package release1

import (
	"cmp"
	"math"
	"slices"

	"github.com/spanpass/spanpass/engine/formula"
	"github.com/spanpass/spanpass/engine/rating"
	"github.com/spanpass/spanpass/engine/screening"
	"github.com/spanpass/spanpass/engine/vehicle"
)

const (
	roundingFt        = 1e-3
	longestScreenedFt = 200
)

// Screener screens one vehicle by the peaks of its effects. It is safe for concurrent use.
type Screener struct {
	// today checks height and width, as it always has.
	today   *screening.Screener
	vehicle vehicle.Vehicle
	least   float64
	legal   bool
	table   *table
}

// New makes a Screener.
func New(v vehicle.Vehicle, o screening.Options) (*Screener, error) {
	today, err := screening.New(v, o)
	if err != nil {
		return nil, err
	}
	legality, err := formula.Check(v, o.Formula)
	return &Screener{today, v, cmp.Or(o.LeastRatingFactor, 1), legality.Legal, newTable(v)}, err
}

func answer(verdict rating.Verdict, check rating.Kind) screening.Result {
	return screening.Result{Verdict: verdict, Crossing: rating.Normal, Check: check}
}

// Standing checks status, posting, condition, unreadable items, height and width.
func (s *Screener) Standing(r screening.Record) screening.Result {
	fit := s.today.Fit(r)
	switch {
	case r.Status == "K" || r.Status == "G":
		return answer(rating.Fail, rating.Restriction)
	case fit.Verdict == rating.Fail:
		return fit
	case r.Status != "A" || r.Posting != "5" || len(r.Defects) > 0:
		return answer(rating.Refer, rating.Restriction)
	case record(r).poor() && !s.legal:
		return answer(rating.Refer, rating.Screening)
	default:
		return fit
	}
}

// Screen checks the standing, then the bound on the rating factor, and punching.
func (s *Screener) Screen(given screening.Record) screening.Result {
	if standing := s.Standing(given); standing.Verdict != rating.Pass {
		return standing
	}
	const legalAxleKip = 20.0001
	v, r := s.vehicle, record(given)
	heavyAxle := slices.ContainsFunc(v.Axles, func(a vehicle.Axle) bool { return a.WeightKip > legalAxleKip })
	switch {
	case s.legal && !heavyAxle && !v.DualLane():
		return answer(rating.Pass, rating.Screening)
	case !s.legal && (!r.screenable() || v.LeastGapFt() < vehicle.StandardGapFt-roundingFt):
		return answer(rating.Refer, rating.Screening)
	case v.DualLane():
		return s.weigh(r, rating.Alone)
	}
	if result := s.weigh(r, rating.Normal); result.Verdict == rating.Pass || !r.crawlingHelps() {
		return result
	}
	return s.weigh(r, rating.Crawl)
}

func (s *Screener) weigh(r record, crossing rating.Crossing) screening.Result {
	result, speed := answer(rating.Pass, rating.Screening), rating.Normal
	if crossing != rating.Normal {
		result.Verdict, result.Crossing = rating.Conditional, crossing
	}
	if r.crawlingHelps() {
		speed = crossing
	}
	if !s.legal {
		result.RatingFactor = rating.Recorded(s.bound(r, speed != rating.Normal))
		result.Terms = []rating.Term{rating.NewTerm("RF", *result.RatingFactor, "")}
		if *result.RatingFactor < s.least {
			result.Verdict = rating.Refer
			return result
		}
	}
	if punching := rating.Punching(s.vehicle, r.designWheelKip(), speed); !r.culvert() && *punching.RatingFactor < s.least {
		result.Verdict, result.Check = rating.Refer, rating.DeckPunching
		result.RatingFactor, result.Terms = punching.RatingFactor, punching.Terms
	}
	return result
}

func (s *Screener) bound(r record, crawling bool) float64 {
	const hs20Tonnes, continuousShare = 32.4, 0.98
	last, share, q := simple, 1.0, question{hs20, crawling}
	if r.continuous() {
		last, share = threeSpans, continuousShare
	}
	if r.RatingMethod == "8" || r.RatingMethod == "F" {
		q.load = hl93
	}
	least := math.Inf(1)
	for l := simple; l <= last; l++ {
		find := s.table[l].upTo
		if r.oneSpan() || r.LongestSpanFt <= shortestTriedFt {
			find = s.table[l].at
		}
		least = min(least, find(q, r.LongestSpanFt))
	}
	return share * (r.OperatingRatingTons / hs20Tonnes) * least
}
