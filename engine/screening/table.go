package screening

import (
	"math"
	"slices"
	"sync"

	"github.com/spanpass/spanpass/engine/vehicle"
)

// table compares a vehicle with a load that a bridge is known to bear. Their ratios depend only on
// layout and length, so one table serves a whole state. It is safe for concurrent use.
type table struct {
	borne, own *envelopes
	// axles are the vehicle's.
	axles []vehicle.Axle
	// shortestFt is where a run of lengths begins.
	shortestFt func(*layout) float64
	// fillsFt are the depths of fill to try, from 0.
	fillsFt []float64
	// impacts gives the allowances that the two envelopes lack.
	impacts func(spanFt float64, crawling bool) (borne, own float64)

	answers memo[question, ratio]
	running memo[run, ratio]
}

// question asks for the least ratio over all the bridges that a record may describe.
type question struct {
	loading
	spanFt float64
	// shorterToo adds every length from the table's shortest.
	shorterToo bool
	layouts    layoutSet
	// buried adds every depth of fill.
	buried bool
}

// loading is how the vehicle crosses.
type loading struct {
	crawling bool
	// laneKlf goes with it on spans over laneAboveFt.
	laneKlf float64
}

const laneAboveFt = 200

func (l loading) on(spanFt float64) loading {
	if spanFt <= laneAboveFt {
		l.laneKlf = 0
	}
	return l
}

// ratio is the borne load's effect over the vehicle's, each with its impact, and where that was found.
type ratio struct {
	value float64
	trial
	effect int
	// borne, own and lane are the static effects, as an envelope has them.
	borne, own, lane float64
}

func noRatio() ratio { return ratio{value: math.Inf(1)} }

// lower keeps the first of two ratios that differ only by rounding, so that every processor names the same effect.
func (r *ratio) lower(other ratio) {
	if other.value < r.value*(1-1e-9) {
		*r = other
	}
}

func (t *table) least(q question) ratio {
	q.loading = q.on(q.spanFt)
	return t.answers.get(q, t.answer)
}

func (t *table) answer(q question) ratio {
	fills := []float64{0}
	if q.buried {
		fills = t.fillsFt
	}
	least, atWorstFill := noRatio(), noRatio()
	var continuous []*layout
	for _, l := range q.layouts.list() {
		if l.continuous {
			continuous = append(continuous, l)
			continue
		}
		for _, on := range q.trials(l, fills) {
			found := t.on(q, on, noRatio())
			least.lower(found)
			if on.fillFt > 0 && on.fillFt < deepestFillFt {
				atWorstFill.lower(found)
			}
		}
	}
	// Continuous spans cost far more, so between no fill and the deepest they get only the depth that was worst so far.
	if q.buried {
		fills = slices.Compact([]float64{0, atWorstFill.fillFt, deepestFillFt})
	}
	var trials []trial
	for _, l := range continuous {
		trials = append(trials, q.trials(l, fills)...)
	}
	t.prepare(q, trials)
	for _, on := range trials {
		least = t.on(q, on, least)
	}
	if q.searchesFill() {
		for _, l := range q.layouts.list() {
			tried := t.fillsFt
			if l.continuous {
				tried = fills
			}
			least = t.betweenFills(q, l, tried, least)
		}
	}
	return least
}

// trials gives a layout its longest span, under each depth of fill that it can have.
func (q question) trials(l *layout, fillsFt []float64) []trial {
	var trials []trial
	for _, fillFt := range fillsFt {
		if fillFt == 0 || l.even() {
			trials = append(trials, trial{l, q.spanFt, fillFt})
		}
	}
	return trials
}

func (t *table) runsTo(q question, on trial) bool {
	return q.shorterToo && q.spanFt > t.shortestFt(on.layout)
}

// prepare works out on all cores the envelopes that are not known yet.
func (t *table) prepare(q question, trials []trial) {
	var group sync.WaitGroup
	for _, on := range trials {
		last := on
		if t.runsTo(q, on) {
			last = on.node(on.step(on.spanFt) + 1)
		}
		if !t.own.has(last) || !t.borne.has(last) {
			group.Go(func() { t.on(q, on, noRatio()) })
		}
	}
	group.Wait()
}

// on lowers a ratio by a trial, and by its shorter lengths if the question asks for them.
func (t *table) on(q question, longest trial, least ratio) ratio {
	if t.runsTo(q, longest) {
		return t.upTo(q.loading, longest, least)
	}
	least.lower(t.at(q.loading, longest))
	return least
}

// at is the exact ratio on one bridge.
func (t *table) at(l loading, on trial) ratio {
	least, w := noRatio(), t.weigher(l, on)
	borne := t.borne.on(on)
	for i, own := range t.own.on(on) {
		w.lower(&least, i, borne[i], own)
	}
	return least
}

// weigher turns the static effects on one bridge into ratios.
type weigher struct {
	trial
	// borneFactor and ownFactor are 1 and the impact.
	borneFactor, ownFactor, laneKlf float64
}

func (t *table) weigher(l loading, on trial) weigher {
	borne, own := t.impacts(on.spanFt, l.crawling)
	return weigher{on, 1 + borne, 1 + own, l.laneKlf}
}

func (w *weigher) lower(least *ratio, effect int, borne, own float64) {
	if own == 0 {
		return
	}
	var lane float64
	if w.laneKlf > 0 {
		lane = w.laneKlf * w.spanFt * w.layout.influences()[effect].area
	}
	if supply, demand := w.borneFactor*borne, w.ownFactor*own+lane; supply < least.value*demand {
		least.lower(ratio{supply / demand, w.trial, effect, borne, own, lane})
	}
}
