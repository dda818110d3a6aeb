package release1

import (
	"github.com/spanpass/spanpass/engine/beam"
)

// layout is an arrangement of spans that a bridge with longest span L may have.
type layout int

const (
	simple     layout = iota // L
	twoSpans                 // L + L
	threeSpans               // 0.8L + L + 0.8L
	layouts
)

func (l layout) line(spanFt float64) *beam.Line {
	spans := []beam.Span{{LengthFt: spanFt, Continuous: true}}
	switch l {
	case twoSpans:
		spans = append(spans, spans[0])
	case threeSpans:
		side := beam.Span{LengthFt: 0.8 * spanFt, Continuous: true}
		spans = []beam.Span{side, spans[0], side}
	}
	line, err := beam.New(spans, nil)
	if err != nil {
		panic("release1: a span escaped its range check: " + err.Error())
	}
	return line
}

type effect int

const (
	positiveMoment effect = iota
	endShear
	pierMoment
	pierShear
	midspanMoment
	effects
)

// peaks holds the magnitude of each effect, or zero for one that the layout lacks.
type peaks [effects]float64

// withDeadLoad is how far a load raises the greatest moment of a simple span that carries a heavy
// dead load. That is less than the load's own peak by as much as the peak lies off midspan.
func withDeadLoad(line *beam.Line, load beam.Load, peakKipFt float64) beam.Extreme {
	const deadOverLive = 2
	dead := line.Whole(0)
	dead.Middle = deadOverLive * peakKipFt
	x := load.PeakFt(0, dead)
	moment, offCentre := load.Moment(0, x, beam.Greatest), 2*x/line.LengthFt()-1
	moment.Value -= dead.Middle * offCentre * offCentre
	return moment
}

// toward goes a share of the way to other peaks.
func (p peaks) toward(other peaks, share float64) peaks {
	for e := range effects {
		p[e] += share * (other[e] - p[e])
	}
	return p
}

// measure relies on symmetry: the load travels both ways, so half the layout holds every peak.
func (l layout) measure(line *beam.Line, load beam.Load) (found peaks) {
	take := func(e effect, extreme beam.Extreme) {
		found[e] = max(found[e], extreme.Value, -extreme.Value)
	}
	pier := line.SupportFt(1)
	take(positiveMoment, load.Moment(0, load.PeakFt(0, line.Whole(0)), beam.Greatest))
	take(endShear, load.Shear(0, 0, beam.Greatest))
	if l == simple {
		take(midspanMoment, withDeadLoad(line, load, found[positiveMoment]))
	} else {
		take(pierMoment, load.Moment(0, pier, beam.Least))
		take(pierShear, load.Shear(0, pier, beam.Least))
	}
	if l == threeSpans {
		take(positiveMoment, load.Moment(1, load.PeakFt(1, line.Whole(1)), beam.Greatest))
		take(pierShear, load.Shear(1, pier, beam.Greatest))
	}
	return found
}
