package screening

import (
	"strconv"

	"github.com/spanpass/spanpass/engine/beam"
	"github.com/spanpass/spanpass/engine/rating"
)

// continuousShare covers the span arrangements and haunches that the layouts do not.
const continuousShare = 0.98

// least is the least ratio over every bridge that a screenable record may describe.
func (s *Screener) least(r Record, crawling bool) ratio {
	last := simple
	if r.continuous() {
		last = threeSpans
	}
	least := noRatio()
	for l := simple; l <= last; l++ {
		find := s.table[l].upTo
		if r.oneSpan() || r.LongestSpanFt <= shortestTriedFt {
			find = s.table[l].at
		}
		if found := find(question{r.ratingLoad(), crawling}, r.LongestSpanFt); found.value < least.value {
			least = found
		}
	}
	return least
}

// bound rests on this: the operating rating shows that every effect has room for RF₀ times the rating load's.
func (s *Screener) bound(r Record, crossing, speed rating.Crossing) Result {
	least := s.least(r, speed != rating.Normal)
	rated, share := r.OperatingRatingTons/hs20Tonnes, 1.0
	if r.continuous() {
		share = continuousShare
	}
	factor := rating.Recorded(share * rated * least.value / s.scale)
	result, opening := passingAt(crossing)
	claim := "the bridge's operating rating shows a rating factor of at least "
	if *factor < s.options.LeastRatingFactor {
		result.Verdict, opening, claim = rating.Refer, referralOpening, "its operating rating proves a rating factor of only "
	}
	result.Reason = opening + claim + rating.Shown(*factor) + " (" + least.effect.String() + " on " + least.layout.String() + " of " +
		strconv.Itoa(int(least.spanFt+0.5)) + " ft, against " + r.ratingLoad().String() + ")."
	ratedImpact, ownImpact := 0.0, beam.DynamicAllowance
	if r.ratingLoad() == hs20 {
		ratedImpact = beam.StandardImpact(least.spanFt)
		ownImpact = ratedImpact
	}
	if speed != rating.Normal {
		ownImpact = 0
	}
	result.RatingFactor = factor
	result.Equation = "RF = c·RF0·R·(1 + IR) ÷ (V·(1 + IV))"
	result.Terms = []rating.Term{
		rating.NewTerm("c", share, ""), rating.NewTerm("RF0", rated, ""),
		rating.NewTerm("R", least.ratingPeak, least.effect.unit()), rating.NewTerm("IR", ratedImpact, ""),
		rating.NewTerm("V", least.vehiclePeak*s.scale, least.effect.unit()), rating.NewTerm("IV", ownImpact, ""),
		rating.NewTerm("L", least.spanFt, "ft"),
	}
	return result
}
