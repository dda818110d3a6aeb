package beam

import (
	"math"
	"slices"
	"sort"
)

// Influence is an influence line: one effect, as a function of the place of a unit load.
// It must come from a Line: the methods of its zero value may panic.
type Influence struct {
	bands []band
}

// Moment is the influence line of the moment at a station of a span.
// It panics unless the span is from 0 to Spans() − 1. A station outside the span is moved to its nearer end.
func (l *Line) Moment(span int, xFt float64) Influence {
	x, start := l.within(span, xFt), l.supports[span]
	bands := split(l.bands(nil, span), x)
	for i, b := range bands {
		bands[i] = band{from: b.from, m: b.m.plus(x-start, b.v)}
		if b.from >= start && b.from < x {
			bands[i].m = bands[i].m.plus(-1, cubic{c0: x - b.from, c1: -1})
		}
	}
	return Influence{bands}
}

// Shear is the influence line of the shear at a station of a span. At a support it is the span's own side.
// It panics unless the span is from 0 to Spans() − 1. A station outside the span is moved to its nearer end.
func (l *Line) Shear(span int, xFt float64) Influence {
	x, start := l.within(span, xFt), l.supports[span]
	bands := split(l.bands(nil, span), x)
	for i, b := range bands {
		bands[i] = band{from: b.from, m: b.v}
		if b.from >= start && b.from < x {
			bands[i].m.c0--
		}
	}
	return Influence{bands}
}

// Reaction is the influence line of the whole load on a support, from the spans on both its sides.
// It panics unless the support is from 0 to Spans().
func (l *Line) Reaction(support int) Influence {
	var sum Influence
	if support < len(l.spans) {
		sum = l.Shear(support, l.supports[support])
	}
	if support > 0 {
		sum = sum.plus(-1, l.Shear(support-1, l.supports[support]))
	}
	return sum
}

// split makes a band start at x, which must lie within the bands.
func split(bands []band, x float64) []band {
	i := bandAt(bands, x)
	b := bands[i]
	if b.from == x {
		return bands
	}
	return slices.Insert(bands, i+1, band{x, b.m.from(x - b.from), b.v.from(x - b.from)})
}

// bandAt is the last band that starts at or before x, or −1.
func bandAt(bands []band, x float64) int {
	return sort.Search(len(bands), func(i int) bool { return bands[i].from > x }) - 1
}

// curveFrom is the curve that leaves x to the right.
func (f Influence) curveFrom(x float64) cubic {
	i := bandAt(f.bands, x)
	if i < 0 {
		return cubic{}
	}
	return f.bands[i].m.from(x - f.bands[i].from)
}

func (f Influence) plus(k float64, g Influence) Influence {
	var starts []float64
	for _, b := range slices.Concat(f.bands, g.bands) {
		starts = append(starts, b.from)
	}
	slices.Sort(starts)
	var sum Influence
	for _, x := range slices.Compact(starts) {
		sum.bands = append(sum.bands, band{from: x, m: f.curveFrom(x).plus(k, g.curveFrom(x))})
	}
	return sum
}

// At is the effect of a unit load at a station. Where the line jumps it is the value on the right.
// Off the line it is zero.
func (f Influence) At(xFt float64) float64 { return f.curveFrom(xFt).c0 }

// Area is the effect of a unit load per foot between two stations.
// The first must not lie beyond the second. What is off the line counts for nothing.
func (f Influence) Area(fromFt, toFt float64) float64 {
	var area float64
	for i, b := range f.bands[:len(f.bands)-1] {
		length := f.bands[i+1].from - b.from
		area += b.m.area(clamp(toFt-b.from, 0, length)) - b.m.area(clamp(fromFt-b.from, 0, length))
	}
	return area
}

// Areas gives the effects of a unit load per foot laid only where the line is positive,
// and only where it is negative.
func (f Influence) Areas() (positive, negative float64) {
	positive = f.part(Greatest).Area(math.Inf(-1), math.Inf(1))
	return positive, f.Area(math.Inf(-1), math.Inf(1)) - positive
}

// part is the magnitude of the line where it lies on the given side, and zero elsewhere.
func (f Influence) part(side Side) Influence {
	bands := make([]band, 0, len(f.bands)+4)
	var buffer [4]float64
	for i, b := range f.bands[:len(f.bands)-1] {
		c, length, t0 := b.m.times(float64(side)), f.bands[i+1].from-b.from, 0.0
		for _, t1 := range append(c.zeros(buffer[:0], 0, length), length) {
			if t1-t0 < snapFt/2 && t1 < length || t1 == t0 {
				continue
			}
			if c.at((t0+t1)/2) > 0 {
				bands = append(bands, band{from: b.from + t0, m: c.from(t0)})
			} else if n := len(bands); n > 0 && bands[n-1].m != (cubic{}) {
				bands = append(bands, band{from: b.from + t0})
			}
			t0 = t1
		}
	}
	if n := len(bands); n == 0 || bands[n-1].m != (cubic{}) {
		bands = append(bands, f.bands[len(f.bands)-1])
	}
	return Influence{bands}
}

// Cantilevered extends a moment line over an overhang at each end of the beam, along its end tangents.
// An overhang that is not positive changes nothing.
func (f Influence) Cantilevered(overhangFt float64) Influence {
	if overhangFt <= 0 {
		return f
	}
	n := len(f.bands)
	first, last, end := f.bands[0], f.bands[n-2], f.bands[n-1].from
	before := band{from: first.from - overhangFt, m: cubic{c0: -overhangFt * first.m.c1, c1: first.m.c1}}
	after := band{from: end, m: cubic{c1: last.m.slope(end - last.from)}}
	return Influence{slices.Concat([]band{before}, f.bands[:n-1], []band{after, {from: end + overhangFt}})}
}

// Ordinates gives the extreme effects of a unit load.
func (f Influence) Ordinates() (greatest, least float64) {
	var found bounds
	for i, b := range f.bands[:len(f.bands)-1] {
		found.cover(b.m, b.from, 0, f.bands[i+1].from-b.from)
	}
	return found.max, found.min
}

// Extremes moves a train both ways along the line. The train must come from NewTrain.
func (f Influence) Extremes(t Train) Range {
	greatest, least := f.Ordinates()
	var r Range
	var c convolver
	intervals := make([]interval, 0, len(f.bands)*t.ways[0].count())
	for _, w := range t.ways {
		var found bounds
		for _, in := range c.convolve(intervals, f.bands, w) {
			found.cover(in.m, in.from, 0, in.length)
		}
		r.widen(found, w, noiseShare*w.grossKip()*(1+greatest-least))
	}
	return r
}
