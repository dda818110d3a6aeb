package screening

import (
	"slices"
	"sync"

	"github.com/spanpass/spanpass/engine/beam"
)

// layout is an arrangement of spans that a bridge may have, with the effects that are compared on it.
type layout struct {
	name string
	// shares are the spans' lengths as shares of the longest.
	shares     []float64
	continuous bool
	// effects list each station's moment and shear, then each pier's reaction: the greatest of each, then the least.
	effects []effect
	// influences are those of the effects. They are worked out when they are first needed.
	influences func() []influence
}

// Simple spans cost little, so their stations lie closer.
const simpleStations, continuousStations = 40, 20

func newLayout(name string, continuous bool, shares ...float64) *layout {
	l := &layout{name: name, shares: shares, continuous: continuous}
	// Loads travel both ways, so half of a symmetric layout holds every effect.
	last := float64(len(shares))
	mirrored := slices.Clone(shares)
	slices.Reverse(mirrored)
	if slices.Equal(shares, mirrored) {
		last /= 2
	}
	switch {
	case continuous:
		l.effects = spanEffects(last, continuousStations)
	case len(shares) == 1:
		l.effects = spanEffects(last, simpleStations)
	}
	l.effects = append(l.effects, pierEffects(min(int(last), len(shares)-1))...)
	l.influences = sync.OnceValue(l.newInfluences)
	return l
}

// only keeps the effects at some stations and piers.
func (l *layout) only(kept func(effect) bool) *layout {
	l.effects = slices.DeleteFunc(l.effects, func(e effect) bool { return !kept(e) })
	return l
}

// spanEffects lists the moments and shears at equally spaced stations of the first so many spans.
func spanEffects(spans float64, stations int) []effect {
	var effects []effect
	for span := 0; float64(span) < spans; span++ {
		for i := 0; i <= stations && float64(span*stations+i) <= spans*float64(stations); i++ {
			share := float64(i) / float64(stations)
			effects = append(effects,
				effect{moment, beam.Greatest, span, share}, effect{moment, beam.Least, span, share},
				effect{shear, beam.Greatest, span, share}, effect{shear, beam.Least, span, share})
		}
	}
	return effects
}

// pierEffects lists the reactions of the first so many piers.
func pierEffects(piers int) []effect {
	var effects []effect
	for pier := 1; pier <= piers; pier++ {
		effects = append(effects, effect{reaction, beam.Greatest, pier, 0}, effect{reaction, beam.Least, pier, 0})
	}
	return effects
}

// line is the layout with its longest span of a length from 0.1 to 100,000 ft.
func (l *layout) line(spanFt float64) *beam.Line {
	spans := make([]beam.Span, len(l.shares))
	for i, share := range l.shares {
		spans[i] = beam.Span{LengthFt: share * spanFt, Continuous: l.continuous}
	}
	line, err := beam.New(spans, nil)
	if err != nil {
		panic("screening: a span escaped its range check: " + err.Error())
	}
	return line
}
