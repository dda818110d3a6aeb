package beam

import "sort"

// Diagram holds the forces that a distributed load causes along a line.
type Diagram struct {
	line *Line
	// spans holds the forces at the start of each piece.
	spans [][]loaded
}

type loaded struct{ from, klf, moment, shear float64 }

// Distributed applies a load that is uniform on each step of the line, where it has the value
// that klf gives for the middle of the step. The function must not be nil.
func (l *Line) Distributed(klf func(xFt float64) float64) Diagram {
	d := Diagram{line: l, spans: make([][]loaded, len(l.spans))}
	// The moment at a support is the sum of what the spans on its left and on its right send to it.
	fromLeft, fromRight := make([]float64, len(l.supports)), make([]float64, len(l.supports))
	for i, s := range l.spans {
		for _, p := range s.pieces {
			w := klf((p.from + p.to) / 2)
			d.spans[i] = append(d.spans[i], loaded{from: p.from, klf: w})
			fromRight[i] += w * p.left.area(p.to-p.from)
			fromLeft[i+1] += w * p.right.area(p.to-p.from)
		}
		fromLeft[i+1] -= s.carryRight * fromLeft[i]
	}
	for i := len(l.spans) - 1; i >= 0; i-- {
		fromRight[i] -= l.spans[i].carryLeft * fromRight[i+1]
	}
	for i := range l.spans {
		d.balance(i, fromLeft[i]+fromRight[i], fromLeft[i+1]+fromRight[i+1])
	}
	return d
}

// balance fills in the forces of a span from its end moments.
func (d Diagram) balance(span int, left, right float64) {
	start, end := d.line.supports[span], d.line.supports[span+1]
	pieces := d.line.spans[span].pieces
	moment, shear := left, (right-left)/(end-start)
	for i, p := range pieces {
		shear += d.spans[span][i].klf * (p.to - p.from) * (end - (p.from+p.to)/2) / (end - start)
	}
	for i, p := range pieces {
		at := &d.spans[span][i]
		at.moment, at.shear = moment, shear
		moment, shear = at.after(p.to - p.from)
	}
}

func (p loaded) after(t float64) (moment, shear float64) {
	return p.moment + t*(p.shear-p.klf*t/2), p.shear - p.klf*t
}

// At gives the moment and shear at a station of a span.
// It panics unless the span is from 0 to the line's Spans() − 1. A station outside the span is moved to its nearer end.
func (d Diagram) At(span int, xFt float64) (momentKipFt, shearKip float64) {
	x, pieces := d.line.within(span, xFt), d.spans[span]
	p := pieces[sort.Search(len(pieces), func(i int) bool { return pieces[i].from > x })-1]
	return p.after(x - p.from)
}

// Reaction is the whole load on a support. It panics unless the support is from 0 to the line's Spans().
func (d Diagram) Reaction(support int) float64 {
	var left, right float64
	if support > 0 {
		_, left = d.At(support-1, d.line.supports[support])
	}
	if support < len(d.spans) {
		_, right = d.At(support, d.line.supports[support])
	}
	return right - left
}
