package beam

import "math"

// Load is a moving load on one line: a vehicle, or a design load with all its cases.
// It keeps the work of the last span asked for, so it is not safe for concurrent use.
//
// Its methods panic unless a span is from 0 to the line's Spans() − 1, and a support from 0 to Spans(). A station
// outside the span is moved to its nearer end. A side must be Greatest or Least, and a parabola must have some
// length, within the span.
type Load interface {
	Moments(span int, xFt float64) Range
	// Shears at a support are those on the span's own side.
	Shears(span int, xFt float64) Range
	// Moment and Shear give one side of the range, which for a design load is half the work.
	Moment(span int, xFt float64, side Side) Extreme
	Shear(span int, xFt float64, side Side) Extreme
	Reactions(support int) Range
	// PeakFt is the station at which the load's moment and the parabola are together greatest.
	PeakFt(span int, added Parabola) float64
}

// Whole is a parabola of no height over a whole span. It panics unless the span is from 0 to Spans() − 1.
func (l *Line) Whole(span int) Parabola {
	return Parabola{FromFt: l.supports[span], ToFt: l.supports[span+1]}
}

// Moving is the static load of a train. Every axle counts, also one that relieves. The train must come from NewTrain.
func (l *Line) Moving(t Train) *Mover { return &Mover{line: l, train: t} }

// Mover is the Load of a train. Once it has seen a span, its moments, shears and peak there allocate nothing.
type Mover struct {
	line  *Line
	train Train
	sweep sweep
}

// Reset puts another train on another line, and keeps the buffers.
// The line must come from New, and the train from NewTrain.
func (m *Mover) Reset(l *Line, t Train) { m.line, m.train, m.sweep.line = l, t, nil }

func (m *Mover) in(span int) *sweep {
	if m.sweep.line == nil || m.sweep.span != span {
		m.sweep.load(m.line, span, m.train)
	}
	return &m.sweep
}

// Moments implements Load, and has its preconditions.
func (m *Mover) Moments(span int, xFt float64) Range { return m.in(span).extremes(xFt, true) }

// Shears implements Load, and has its preconditions.
func (m *Mover) Shears(span int, xFt float64) Range { return m.in(span).extremes(xFt, false) }

// Moment implements Load, and has its preconditions.
func (m *Mover) Moment(span int, xFt float64, side Side) Extreme {
	return m.Moments(span, xFt).On(side)
}

// Shear implements Load, and has its preconditions.
func (m *Mover) Shear(span int, xFt float64, side Side) Extreme { return m.Shears(span, xFt).On(side) }

// Reactions implements Load, and has its preconditions.
func (m *Mover) Reactions(support int) Range { return m.line.Reaction(support).Extremes(m.train) }

// PeakFt implements Load, and has its preconditions.
func (m *Mover) PeakFt(span int, added Parabola) float64 {
	x, _ := m.in(span).peak(added)
	return x
}

// HL93 is AASHTO's design load on one lane, with dynamic allowance on its axles.
func (l *Line) HL93() Load { return &design{line: l, hl93: true} }

// HS20 is the static design truck alone. Like HL-93 it takes its worst rear spacing, and leaves
// off the axles that relieve.
func (l *Line) HS20() Load { return &design{line: l} }

type design struct {
	line    *Line
	hl93    bool
	uniform Diagram
	sweep   sweep
}

// worst takes two trucks into account if atPier is set.
func (d *design) worst(f Influence, side Side, atPier bool) Extreme {
	if !d.hl93 {
		return f.HS20(side)
	}
	search := designSearch{part: f.part(side)}
	var worst Extreme
	for _, c := range [...]Case{Truck, Tandem, TwoTrucks} {
		if c == TwoTrucks && !atPier {
			continue
		}
		if e := search.hl93(c, side); math.Abs(e.Value) > math.Abs(worst.Value) {
			worst = e
		}
	}
	return worst
}

func (d *design) hogs(span int, x float64) bool {
	if !d.hl93 {
		return false
	}
	if d.uniform.line == nil {
		d.uniform = d.line.Distributed(func(float64) float64 { return 1 })
	}
	moment, _ := d.uniform.At(span, x)
	return moment < 0
}

func (d *design) Moment(span int, x float64, side Side) Extreme {
	return d.worst(d.line.Moment(span, x), side, side == Least && d.hogs(span, x))
}

func (d *design) Shear(span int, x float64, side Side) Extreme {
	return d.worst(d.line.Shear(span, x), side, false)
}

func (d *design) Moments(span int, x float64) Range {
	return Range{d.Moment(span, x, Greatest), d.Moment(span, x, Least)}
}

func (d *design) Shears(span int, x float64) Range {
	return Range{d.Shear(span, x, Greatest), d.Shear(span, x, Least)}
}

func (d *design) Reactions(support int) Range {
	f := d.line.Reaction(support)
	return Range{d.worst(f, Greatest, support > 0 && support < d.line.Spans()), d.worst(f, Least, false)}
}

// PeakFt finds the peak of each group of axles that can govern, and keeps the best of those stations.
func (d *design) PeakFt(span int, added Parabola) float64 {
	trains := append(make([]Train, 0, 4), shortTruck)
	continuous := d.line.ContinuousAt(span) || d.line.ContinuousAt(span+1)
	if nearPier := added != d.line.Whole(span); continuous && (nearPier || added.ToFt-added.FromFt < 3*longestRearFt) {
		// An axle on the next span would relieve, and is left off.
		trains = append(trains, heavyAxles, heavyAxle)
	}
	static := added
	if d.hl93 {
		trains = append(trains, tandem)
		static = d.withLane(span, added)
	}
	best, at := math.Inf(-1), added.FromFt
	for _, t := range trains {
		d.sweep.load(d.line, span, t)
		if x, sum := d.sweep.peak(static); sum > best+d.sweep.noise(true) {
			best, at = sum, x
		}
	}
	return at
}

// withLane adds the lane load on this and every second span, on the scale of the static axles.
func (d *design) withLane(span int, p Parabola) Parabola {
	lane := d.line.Distributed(func(x float64) float64 {
		if at, _, _ := d.line.SpansAt(x); (at-span)%2 == 0 {
			return laneKlf
		}
		return 0
	})
	sum := func(added, x float64) float64 {
		moment, _ := lane.At(span, x)
		return (added + moment) / (1 + DynamicAllowance)
	}
	return Parabola{p.FromFt, p.ToFt, sum(p.Start, p.FromFt), sum(p.Middle, (p.FromFt+p.ToFt)/2), sum(p.End, p.ToFt)}
}
