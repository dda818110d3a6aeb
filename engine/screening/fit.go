package screening

import (
	"fmt"
	"math"
	"strconv"

	"github.com/spanpass/spanpass/engine/internal/wheels"
	"github.com/spanpass/spanpass/engine/rating"
)

// Fit checks height and width. A dimension that the vehicle does not give is not checked,
// except that its wheels must fit.
func (s *Screener) Fit(r Record) Result {
	v := s.vehicle
	width, headroom := leastKnown(r.ClearWidthFt, r.RoadwayWidthFt), leastKnown(r.DeckClearanceFt, r.BestLaneClearanceFt)
	// Some states' item 47 is out by a factor of ten. That proves neither that a vehicle fits nor that it does not.
	const narrowestRoadFt = 8
	doubtful := r.ClearWidthFt > 0 && r.ClearWidthFt < narrowestRoadFt && (r.OnFill || r.RoadwayWidthFt > narrowestRoadFt)
	if doubtful {
		width = r.RoadwayWidthFt
	}
	if needed := max(v.WidthFt, s.trackFt+2*wheels.HalfTyreFt); width > 0 && needed > width+wheels.RoundingFt {
		return misfit("The vehicle is too wide: it needs %s ft, and the bridge has %s ft.", needed, width)
	}
	if v.HeightFt > 0 {
		if result := s.Headroom(headroom); !result.passes() {
			return result
		}
		// Item 10 speaks only for the best lane.
		if !(r.DeckClearanceFt > 0) {
			return s.Headroom(0)
		}
	}
	if doubtful {
		return referral(rating.Clearance, "its recorded clear width is too small to be right")
	}
	if v.WidthFt > 0 && width == 0 && !r.OnFill {
		return referral(rating.Clearance, "its width is not recorded")
	}
	return answer(rating.Pass, rating.Clearance, "The vehicle fits.")
}

// Headroom checks the vehicle's height, with the margin, against a clearance. Either is unknown if zero.
func (s *Screener) Headroom(clearanceFt float64) Result {
	needed := s.vehicle.HeightFt + s.options.ClearanceMarginFt
	switch {
	case !(clearanceFt > 0):
		return referral(rating.Clearance, "its vertical clearance is not recorded")
	case s.vehicle.HeightFt == 0:
		return referral(rating.Clearance, "the vehicle's height is not given")
	case needed > clearanceFt+1e-9:
		return misfit(
			"The vehicle is too tall: with the margin it needs %s ft of vertical clearance, and the bridge has %s ft.",
			needed, clearanceFt)
	default:
		return answer(rating.Pass, rating.Clearance, "The vehicle has enough vertical clearance.")
	}
}

// leastKnown is zero if neither measure is known.
func leastKnown(a, b float64) float64 {
	switch {
	case a > 0 && b > 0:
		return min(a, b)
	case a > 0:
		return a
	case b > 0:
		return b
	default:
		return 0
	}
}

// misfit rounds the need up and the room down, so that the two never read the same.
func misfit(format string, neededFt, availableFt float64) Result {
	feet := func(hundredths float64) string { return strconv.FormatFloat(hundredths/100, 'f', -1, 64) }
	result := answer(rating.Fail, rating.Clearance,
		fmt.Sprintf(format, feet(math.Ceil(neededFt*100-1e-7)), feet(math.Floor(availableFt*100+1e-7))))
	result.Equation = "needed ≤ available"
	result.Terms = []rating.Term{rating.NewTerm("needed", neededFt, "ft"), rating.NewTerm("available", availableFt, "ft")}
	return result
}
