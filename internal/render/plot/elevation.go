package plot

import (
	"fmt"
	"slices"

	"github.com/spanpass/spanpass/engine/beam"
	"github.com/spanpass/spanpass/engine/bridge"
	"github.com/spanpass/spanpass/engine/rating"
	"github.com/spanpass/spanpass/engine/vehicle"
)

const girderTop, girderBottom = 104.0, 114.0

// Elevation draws the spans around a check, with the vehicle where it governs. For a check without
// a position it draws the bridge alone. It is empty for an invalid model or vehicle.
func Elevation(m bridge.Model, v vehicle.Vehicle, check rating.Check) string {
	if m.Validate() != nil || v.Validate() != nil {
		return ""
	}
	supports := []float64{0}
	for i, span := range m.SpansFt {
		supports = append(supports, supports[i]+span)
	}
	const spansEachSide = 2
	governing := min(max(check.Span-1, 0), len(m.SpansFt)-1)
	first, last := max(governing-spansEachSide, 0), min(governing+spansEachSide, len(m.SpansFt)-1)
	across := scale{supports[first], supports[last+1], margin, width - margin}
	if p := check.Position; p != nil {
		// A vehicle far longer than the bridge is cut off, so that the bridge can still be seen.
		length, rear := across.high-across.low, p.AxleFt(v.WheelbaseFt())
		across.low = max(min(across.low, p.FrontAxleFt, rear), across.low-length)
		across.high = min(max(across.high, p.FrontAxleFt, rear), across.high+length)
	}

	var c canvas
	c.line(pen{faint, 1, "2 3"}, point{margin / 2, girderTop}, point{width - margin/2, girderTop})
	c.spans(m, supports, first, last, across)
	title := "Elevation of bridge " + m.ID
	if check.Position == nil {
		c.text(ink, start, point{margin / 2, 20}, shortened(title, 60))
		return c.svg(title, 190)
	}
	c.train(v, *check.Position, across)
	x := across.at(check.XFt)
	c.line(pen{warning, 1.5, "5 3"}, point{x, girderTop - 4}, point{x, 138})
	c.circle(warning, point{x, (girderTop + girderBottom) / 2}, 5)
	c.text(warning, middle, point{x, 153}, "governs at "+number(check.XFt)+" ft")
	c.text(ink, start, point{margin / 2, 20}, capitalised(check.Subject()))
	c.text(faint, start, point{margin / 2, 208}, "Front axle at "+number(check.Position.FrontAxleFt)+" ft. Spans in ft.")
	return c.svg(fmt.Sprintf("%s, with %s where it governs %s, at %s ft",
		title, nameOf(v), check.Subject(), number(check.XFt)), 218)
}

func (c *canvas) spans(m bridge.Model, supports []float64, first, last int, across scale) {
	const below = 166.0
	var places []float64
	lengths := labels{canvas: c, rows: []float64{below + 18}}
	for i := first; i <= last+1; i++ {
		x := across.at(supports[i])
		places = append(places, x)
		c.polygon(faint, point{x, girderBottom}, point{x - 8, girderBottom + 14}, point{x + 8, girderBottom + 14})
		if i > last {
			break
		}
		right := across.at(supports[i+1])
		lengths.add(ink, (x+right)/2, number(m.SpansFt[i]))
		if joint := !m.Continuous || slices.Contains(m.JointsAfterSpans, i+1); joint && i < len(m.SpansFt)-1 {
			right -= 3
		}
		c.box(ink, x-0.3, girderTop, right+0.3, girderBottom)
	}
	c.dimension(below, places)
}

func (c *canvas) train(v vehicle.Vehicle, p beam.Position, across scale) {
	var heaviest, behind float64
	for _, axle := range v.Axles {
		heaviest = max(heaviest, axle.WeightKip)
	}
	left, right := width, 0.0
	for _, axle := range v.Axles {
		behind += axle.SpacingFt
		if at := p.AxleFt(behind); at >= across.low && at <= across.high {
			x := across.at(at)
			c.arrow(point{x, girderTop - 1}, 12+28*axle.WeightKip/heaviest)
			left, right = min(left, x), max(right, x)
		}
	}
	label := number(v.GrossKip()) + " kip →"
	if p.Direction == beam.Backward {
		label = "← " + number(v.GrossKip()) + " kip"
	}
	c.text(load, middle, point{(left + right) / 2, 54}, label)
}
