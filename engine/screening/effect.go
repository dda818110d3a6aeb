package screening

import (
	"fmt"

	"github.com/spanpass/spanpass/engine/beam"
)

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
