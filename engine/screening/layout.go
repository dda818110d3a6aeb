package screening

import (
	"fmt"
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

var (
	simpleSpan = newLayout("a simple span", false, 1)
	// simplePiers give the load on a pier between two simple spans.
	simplePiers = []*layout{
		newLayout("two simple spans", false, 1, 1),
		newLayout("two simple spans (0.7:1)", false, 0.7, 1),
		newLayout("two simple spans (0.45:1)", false, 0.45, 1),
		newLayout("two simple spans (0.3:1)", false, 0.3, 1),
	}
	continuousLayouts = []*layout{
		newLayout("two continuous spans", true, 1, 1),
		newLayout("two continuous spans (0.7:1)", true, 0.7, 1),
		newLayout("three continuous spans", true, 1, 1, 1),
		newLayout("three continuous spans (0.8:1:0.8)", true, 0.8, 1, 0.8),
		newLayout("three continuous spans (0.6:1:0.6)", true, 0.6, 1, 0.6),
		// A short span beside a long one takes forces that no other layout shows.
		newLayout("two continuous spans (0.45:1)", true, 0.45, 1).onlySpan(0),
		newLayout("three continuous spans (1:0.5:1)", true, 1, 0.5, 1).onlySpan(1),
	}
	// unusualLayouts have the short spans whose bearings lift, and more piers.
	unusualLayouts = []*layout{
		newLayout("two continuous spans (0.4:1)", true, 0.4, 1),
		newLayout("three continuous spans (0.4:1:0.4)", true, 0.4, 1, 0.4),
		newLayout("three continuous spans (1:0.4:1)", true, 1, 0.4, 1),
		newLayout("three continuous spans (1:0.7:1)", true, 1, 0.7, 1),
		newLayout("three continuous spans (1:0.65:0.65)", true, 1, 0.65, 0.65),
		newLayout("four continuous spans (0.8:1:1:0.8)", true, 0.8, 1, 1, 0.8),
	}
)

// layoutSet is the layouts that a bridge may have. Each set holds the one before.
type layoutSet int

const (
	oneSpan layoutSet = iota
	severalSpans
	continuousSpans
	anySpans
)

func (s layoutSet) list() []*layout {
	added := [][]*layout{{simpleSpan}, simplePiers, continuousLayouts, unusualLayouts}
	return slices.Concat(added[:s+1]...)
}

func newLayout(name string, continuous bool, shares ...float64) *layout {
	l := &layout{name: name, shares: shares, continuous: continuous}
	// Loads travel both ways, so half of a symmetric layout holds every effect.
	last := float64(len(shares))
	mirrored := slices.Clone(shares)
	if slices.Reverse(mirrored); slices.Equal(shares, mirrored) {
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

// onlySpan drops the effects of all other spans, and of the piers.
func (l *layout) onlySpan(span int) *layout {
	l.effects = slices.DeleteFunc(l.effects, func(e effect) bool { return e.span != span || e.force == reaction })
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

type force int

const (
	moment force = iota
	shear
	reaction
)

// effect is one extreme of a force at a share of the way along a span. A reaction is at the start of its span.
type effect struct {
	force force
	side  beam.Side
	span  int
	share float64
}

func (e effect) String() string {
	switch {
	case e.force == reaction && e.side == beam.Least:
		return "uplift at a pier"
	case e.force == reaction:
		return "the load on a pier"
	}
	name := "shear"
	if e.force == moment && e.side == beam.Least {
		name = "negative moment"
	} else if e.force == moment {
		name = "positive moment"
	}
	if e.share == 0 || e.share == 1 {
		return name + " at a support"
	}
	return fmt.Sprintf("%s at %g of the span", name, e.share)
}

func (e effect) unit() string {
	if e.force == moment {
		return "kip-ft"
	}
	return "kip"
}

// arm turns the effect's value in an envelope into its own unit.
func (e effect) arm(spanFt float64) float64 {
	if e.force == moment {
		return spanFt
	}
	return 1
}

func (e effect) stationFt(line *beam.Line) float64 {
	start := line.SupportFt(e.span)
	return start + e.share*(line.SupportFt(e.span+1)-start)
}

func (e effect) influence(line *beam.Line) beam.Influence {
	switch e.force {
	case moment:
		return line.Moment(e.span, e.stationFt(line))
	case shear:
		return line.Shear(e.span, e.stationFt(line))
	default:
		return line.Reaction(e.span)
	}
}

// lifts reports whether the effect is the uplift of a bearing. At a free end that is a shear.
func (e effect) lifts(line *beam.Line) bool {
	switch {
	case e.force == reaction:
		return e.side == beam.Least
	case e.force == shear && e.side == beam.Least:
		return e.share == 0 && !line.ContinuousAt(e.span)
	default:
		return e.force == shear && e.share == 1 && !line.ContinuousAt(e.span+1)
	}
}

// family numbers the effects of a layout that share a peak: in one span, the moments of one sign or all shears.
func (e effect) family() int {
	if e.force == moment && e.side == beam.Least {
		return familiesPerSpan*e.span + int(reaction) + 1
	}
	return familiesPerSpan*e.span + int(e.force)
}

const familiesPerSpan = 4
