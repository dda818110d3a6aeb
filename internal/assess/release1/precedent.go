package release1

import (
	"math"
	"slices"

	"github.com/spanpass/spanpass/engine/vehicle"
)

const (
	shortestComparedFt, longestComparedFt = 5, 10000
	// equal allows for rounding between two vehicles that are the same.
	equal = 1 + 1e-9
)

// CoveredBy reports whether an engineer's clearance of another vehicle holds for this one's weight:
// none of its peaks is greater, on any layout of any length from 5 ft to the longest span, and its
// wheels are no worse. It says nothing of height and width. An unknown span covers nothing.
func (s *Screener) CoveredBy(cleared vehicle.Vehicle, longestSpanFt float64) bool {
	if cleared.Validate() != nil || !(longestSpanFt >= 1 && longestSpanFt <= longestComparedFt) ||
		!wheelsCovered(s.vehicle, cleared) {
		return false
	}
	if slices.EqualFunc(s.vehicle.Axles, cleared.Axles, func(a, b vehicle.Axle) bool {
		return a.SpacingFt == b.SpacingFt && a.WeightKip == b.WeightKip
	}) {
		return true
	}
	own, other := newTable(s.vehicle), newTable(cleared)
	for l := range layouts {
		c := comparison{&own[l], &other[l]}
		from := min(shortestComparedFt, longestSpanFt)
		if !c.holds(from, c.worst(from), longestSpanFt, c.worst(longestSpanFt)) {
			return false
		}
	}
	return true
}

type comparison struct {
	own, cleared *column
}

// worst is the greatest ratio of the vehicle's peak to the cleared one's.
func (c comparison) worst(spanFt float64) float64 {
	own := c.own.measure(spanFt)
	cleared := c.cleared.measure(spanFt)
	var worst float64
	for e := range effects {
		if cleared[e] > 0 {
			worst = max(worst, own[e]/cleared[e])
		}
	}
	return worst
}

// holds halves a range of lengths until the ratio has no room to pass 1 inside it, taking it to
// change no faster than the square of the length, or until the range is 0.5% wide.
func (c comparison) holds(from, atFrom, to, atTo float64) bool {
	if max(atFrom, atTo) > equal {
		return false
	}
	if width := to / from; width < 1.005 || max(atFrom, atTo)*width <= 1 {
		return true
	}
	middle := math.Sqrt(from * to)
	atMiddle := c.worst(middle)
	return c.holds(from, atFrom, middle, atMiddle) && c.holds(middle, atMiddle, to, atTo)
}

// wheelsCovered requires for each axle a cleared one whose wheels are as heavy and as close.
func wheelsCovered(v, cleared vehicle.Vehicle) bool {
	// Beyond this spacing no two axles share a strip of deck.
	const stripFt = 12
	crowding := max(1, min(cleared.LeastSpacingFt(), stripFt)/min(v.LeastSpacingFt(), stripFt))
	// A wider track puts more on an exterior girder when the vehicle keeps to the centerline.
	if v.TrackFt() > cleared.TrackFt()+roundingFt {
		return false
	}
	for _, axle := range v.Axles {
		if !slices.ContainsFunc(cleared.Axles, func(other vehicle.Axle) bool {
			return axle.WheelKip()*crowding <= other.WheelKip()*equal && asWide(axle, other)
		}) {
			return false
		}
		// Nor may weight move from wide axles, which spread it over more girders, to narrow ones.
		if slices.ContainsFunc(cleared.Axles, func(other vehicle.Axle) bool { return !asWide(axle, other) }) &&
			weightNoWider(v, axle) > weightNoWider(cleared, axle)*equal {
			return false
		}
	}
	return true
}

func asWide(axle, other vehicle.Axle) bool {
	return slices.EqualFunc(axle.Gaps(), other.Gaps(), func(gap, otherGap float64) bool { return gap >= otherGap-roundingFt })
}

func weightNoWider(v vehicle.Vehicle, than vehicle.Axle) float64 {
	var kip float64
	for _, axle := range v.Axles {
		if asWide(than, axle) {
			kip += axle.WeightKip
		}
	}
	return kip
}
