package screening

import "math"

// Every length up to a span is covered by a geometric grid of lengths, with a node at 20 and at 200 ft.
//
// On simple spans an envelope is a convex function of 1/L, since each position of the axles gives a
// straight line. So between two nodes the vehicle's lies below its chord, and the borne load's above
// the chords of the neighboring steps, drawn on. That makes a bound on their ratio. Continuity and fill
// bend those lines a little, and piers have other ratios of span than those tried. curvedShare covers that.
const curvedShare = 0.995

// A short continuous span's forces come from afar and bend more, most of all from two spans away.
const unevenShare, farShare = 0.993, 0.985

func (t trial) share() float64 {
	switch {
	case t.plain():
		return 1
	case !t.layout.continuous || t.layout.even():
		return curvedShare
	case len(t.layout.shares) > 3:
		return farShare
	default:
		return unevenShare
	}
}

// stepsPerDecade is larger for a plain simple span, which costs least.
func (t trial) stepsPerDecade() float64 {
	if t.plain() {
		return 96
	}
	return 32
}

func (t trial) plain() bool { return t.layout == simpleSpan && t.fillFt == 0 }

// node is the trial at a node of the grid. Node 0 is at 200 ft.
func (t trial) node(n int) trial {
	t.spanFt = laneAboveFt * math.Exp(math.Ln10*float64(n)/t.stepsPerDecade())
	return t
}

// step numbers the step that holds a length, by the node that it starts from. A node belongs to the step that it ends.
func (t trial) step(spanFt float64) int {
	return int(math.Ceil(math.Log10(spanFt/laneAboveFt)*t.stepsPerDecade()-1e-9)) - 1
}

// run is all lengths from a table's shortest to the end of a step. Its trial has no length.
type run struct {
	loading
	trial
	step int
}

// upTo lowers a ratio by a bound on that at every length from the table's shortest to the trial's.
func (t *table) upTo(l loading, longest trial, least ratio) ratio {
	r := run{l, trial{layout: longest.layout, fillFt: longest.fillFt}, longest.step(longest.spanFt)}
	// The whole step's bound is kept for all lengths, and often shows that this part of it cannot matter.
	whole := t.through(r).value
	if whole < least.value {
		least.lower(t.before(r))
	}
	if whole < least.value {
		least.lower(t.within(r, longest.spanFt))
	}
	return least
}

// through is the bound on a whole run.
func (t *table) through(r run) ratio {
	return t.running.get(r, func(r run) ratio {
		least := t.before(r)
		least.lower(t.within(r, math.Inf(1)))
		return least
	})
}

// before is the bound on a run without its last step.
func (t *table) before(r run) ratio {
	endFt := r.node(r.step).spanFt
	if endFt <= t.shortestFt(r.layout)*equal {
		return noRatio()
	}
	r.loading, r.step = r.on(endFt), r.step-1
	return t.through(r)
}

// within is the bound on a run's last step, up to a length. The two bounding lines are straight
// but for one kink, so their ratio is least there or at an end.
func (t *table) within(r run, spanFt float64) ratio {
	start, end := r.node(r.step), r.node(r.step+1)
	growth := end.spanFt / start.spanFt
	// along goes from 0 to 1 over the step, evenly in 1/L.
	weigherAt := func(along float64) weigher {
		return t.weigher(r.loading, trial{r.layout, start.spanFt / (1 - along*(1-1/growth)), r.fillFt})
	}
	last := min(1, (1-start.spanFt/spanFt)/(1-1/growth))
	atStart, atLast := weigherAt(0), weigherAt(last)
	share := r.share()
	earlier, from, to, later := t.borne.on(r.node(r.step-1)), t.borne.on(start), t.borne.on(end), t.borne.on(r.node(r.step+2))
	ownFrom, ownTo := t.own.on(start), t.own.on(end)
	least := noRatio()
	for i := range from {
		if ownFrom[i] == 0 && ownTo[i] == 0 {
			continue
		}
		rise := to[i] - from[i]
		left, right := max(0, rise-(from[i]-earlier[i])/growth), max(0, (later[i]-to[i])*growth-rise)
		try := func(w *weigher, along float64) {
			borne := from[i] + along*rise - min(along*left, (1-along)*right)
			w.lower(&least, i, share*max(0, borne), ownFrom[i]+along*(ownTo[i]-ownFrom[i]))
		}
		try(&atStart, 0)
		try(&atLast, last)
		if kink := right / (left + right); kink < last {
			atKink := weigherAt(kink)
			try(&atKink, kink)
		}
	}
	return least
}
