package screening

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

func (l layout) String() string {
	return [...]string{"a simple span", "two continuous spans", "three continuous spans"}[l]
}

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
		panic("screening: a span escaped its range check: " + err.Error())
	}
	return line
}

type effect int

const (
	positiveMoment effect = iota
	endShear
	pierMoment
	pierShear
	effects
)

func (e effect) String() string {
	return [...]string{"positive moment", "end shear", "pier moment", "pier shear"}[e]
}

func (e effect) unit() string {
	if e == endShear || e == pierShear {
		return "kip"
	}
	return "kip-ft"
}

// peaks holds the magnitude of each effect, or zero for one that the layout lacks.
type peaks [effects]float64

// measure relies on symmetry: the load travels both ways, so half the layout holds every peak.
func (l layout) measure(line *beam.Line, load beam.Load) (found peaks, at [effects]beam.Position) {
	take := func(e effect, extreme beam.Extreme) {
		if magnitude := max(extreme.Value, -extreme.Value); magnitude > found[e] {
			found[e], at[e] = magnitude, extreme.Position
		}
	}
	pier := line.SupportFt(1)
	take(positiveMoment, load.Moment(0, load.PeakFt(0, line.Whole(0)), beam.Greatest))
	take(endShear, load.Shear(0, 0, beam.Greatest))
	if l != simple {
		take(pierMoment, load.Moment(0, pier, beam.Least))
		take(pierShear, load.Shear(0, pier, beam.Least))
	}
	if l == threeSpans {
		take(positiveMoment, load.Moment(1, load.PeakFt(1, line.Whole(1)), beam.Greatest))
		take(pierShear, load.Shear(1, pier, beam.Greatest))
	}
	return found, at
}
