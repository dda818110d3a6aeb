package plot

import "slices"

const (
	chartLeft, chartHeight = 64.0, 160.0
	// chartPitch runs from the heading of one chart to that of the next.
	chartPitch = chartHeight + 58
)

// sample is the range of a force at one station, with the capacities that it has there. Zero is no capacity.
type sample struct {
	x, max, min              float64
	maxCapacity, minCapacity float64
}

func forcePen() pen    { return pen{load, 2, ""} }
func capacityPen() pen { return pen{warning, 2, "7 4"} }

// chart draws an envelope below a heading whose baseline is at y.
func (c *canvas) chart(y float64, heading string, samples []sample) {
	across := scale{samples[0].x, samples[len(samples)-1].x, chartLeft, width - margin}
	up := scale{0, 0, y + 12 + chartHeight, y + 12}
	for _, s := range samples {
		up.low, up.high = min(up.low, 1.05*s.min, 1.05*s.minCapacity), max(up.high, 1.05*s.max, 1.05*s.maxCapacity)
	}
	c.text(ink, start, point{margin / 2, y}, heading)

	var top, bottom []point
	for _, s := range samples {
		top, bottom = append(top, point{across.at(s.x), up.at(s.max)}), append(bottom, point{across.at(s.x), up.at(s.min)})
	}
	slices.Reverse(bottom)
	c.polygon(loadFill, slices.Concat(top, bottom)...)
	for _, value := range up.ticks(6) {
		rule := pen{pale, 1, ""}
		if value == 0 {
			rule.colour = faint
		}
		c.line(rule, point{across.from, up.at(value)}, point{across.to, up.at(value)})
		c.text(faint, end, point{chartLeft - 6, up.at(value) + 5}, number(value))
	}
	for _, x := range across.ticks(8) {
		c.line(pen{faint, 1, ""}, point{across.at(x), up.from}, point{across.at(x), up.from + 4})
		c.text(faint, middle, point{across.at(x), up.from + 18}, number(x))
	}
	c.line(forcePen(), top...)
	c.line(forcePen(), bottom...)
	c.capacity(samples, across, up, func(s sample) float64 { return s.maxCapacity })
	c.capacity(samples, across, up, func(s sample) float64 { return s.minCapacity })
}

// capacity leaves a gap where it is unknown.
func (c *canvas) capacity(samples []sample, across, up scale, of func(sample) float64) {
	runs(len(samples), func(i int) bool { return (of(samples[i]) == 0) == (of(samples[i-1]) == 0) }, func(first, last int) {
		if of(samples[first]) == 0 {
			return
		}
		var points []point
		for _, s := range samples[first : last+1] {
			points = append(points, point{across.at(s.x), up.at(of(s))})
		}
		c.line(capacityPen(), points...)
	})
}

func (c *canvas) key(at point, p pen, label string) {
	c.line(p, point{at.x, at.y - 5}, point{at.x + 29, at.y - 5})
	c.text(ink, start, point{at.x + 36, at.y}, label)
}
