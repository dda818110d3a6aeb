package screening

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/spanpass/spanpass/engine/rating"
)

// weigh makes the weight checks of a bridge that is in good standing.
func (s *Screener) weigh(r Record) Result {
	if s.legal && !s.dualLane {
		return s.legalPass(rating.Normal)
	}
	if because := cmp.Or(r.unscreenable(), s.narrowWheels()); because != "" && !s.legal {
		return referral(rating.Screening, because)
	}
	crossings := []rating.Crossing{rating.Normal, rating.Crawl}
	switch {
	case s.dualLane:
		crossings = []rating.Crossing{rating.Alone}
	case !r.crawlingHelps():
		crossings = crossings[:1]
	}
	var result Result
	for _, crossing := range crossings {
		result = s.weighAt(r, crossing)
		if result.passes() {
			break
		}
	}
	return result
}

func (s *Screener) narrowWheels() string {
	if s.narrow {
		return "the vehicle has wheel sets under 6 ft apart, which the bridge's rating does not cover"
	}
	return ""
}

func (s *Screener) legalPass(crossing rating.Crossing) Result {
	result, opening := passingAt(crossing)
	result.Reason = opening + "its weight is legal under the federal formula, and the bridge is open and unposted."
	return result
}

// passingAt gives a result that lacks its reason, and the words that open one.
func passingAt(crossing rating.Crossing) (result Result, opening string) {
	if crossing == rating.Normal {
		return Result{
			Verdict: rating.Pass, Crossing: crossing, Check: rating.Screening,
		}, "The vehicle may cross at normal speed: "
	}
	return Result{
		Verdict: rating.Conditional, Crossing: crossing, Check: rating.Screening,
	}, "The vehicle may cross only " + crossing.Manner() + ": "
}

func (s *Screener) weighAt(r Record, crossing rating.Crossing) Result {
	speed := crossing
	if !r.crawlingHelps() {
		speed = rating.Normal
	}
	var result Result
	if s.legal {
		result = s.legalPass(crossing)
	} else {
		result = s.bound(r, crossing, speed)
	}
	if !result.passes() || r.culvert() {
		return result
	}
	punching := s.punching(r, speed)
	if *punching.RatingFactor >= s.options.LeastRatingFactor {
		return result
	}
	result = referral(rating.DeckPunching, fmt.Sprintf("the wheels of axle %d may be too heavy for its deck", punching.Axle))
	result.Crossing, result.RatingFactor = crossing, new(*punching.RatingFactor)
	result.Equation, result.Terms = punching.Equation, slices.Clone(punching.Terms)
	return result
}

// punching is remembered, as there are only a few design wheels.
func (s *Screener) punching(r Record, speed rating.Crossing) *rating.Check {
	type key struct {
		wheelKip float64
		moving   bool
	}
	k := key{r.designWheelKip(), speed == rating.Normal}
	check, ok := s.punched.Load(k)
	if !ok {
		check, _ = s.punched.LoadOrStore(k, new(rating.Punching(s.vehicle, k.wheelKip, speed)))
	}
	return check.(*rating.Check)
}
