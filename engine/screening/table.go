package screening

import (
	"math"
	"sync"

	"github.com/spanpass/spanpass/engine/beam"
	"github.com/spanpass/spanpass/engine/vehicle"
)

// ratio is a rating load's peak over a vehicle's, each with its impact, and where that was found.
type ratio struct {
	value                   float64
	layout                  layout
	effect                  effect
	spanFt                  float64
	ratingPeak, vehiclePeak float64
}

// lower takes in all effects of one layout and length.
func (r *ratio) lower(l layout, spanFt float64, rated, vehicle peaks, impactRatio float64) {
	for e := range effects {
		if value := impactRatio * rated[e] / vehicle[e]; vehicle[e] > 0 && value < r.value*(1-1e-12) {
			*r = ratio{value, l, e, spanFt, rated[e], vehicle[e]}
		}
	}
}

func noRatio() ratio { return ratio{value: math.Inf(1)} }

// table holds one vehicle's ratios. They depend only on layout and length, so it serves a whole state.
type table struct {
	vehicle vehicle.Vehicle
	train   beam.Train

	mutex sync.Mutex
	// nodes holds the vehicle's peaks on the grid, as far as a record has needed.
	nodes [layouts][]peaks
	// running holds the least ratio up to the start of each step.
	running map[question][]ratio
	// exact holds the peaks at lengths that need no grid.
	exact map[place]peaks
	load  beam.Mover
}

type question struct {
	load     ratingLoad
	layout   layout
	crawling bool
}

// place is a load on a layout of one length. The load ratingLoads stands for the vehicle.
type place struct {
	load   ratingLoad
	layout layout
	spanFt float64
}

func newTable(v vehicle.Vehicle) *table {
	return &table{vehicle: v, train: beam.NewTrain(v), running: map[question][]ratio{}, exact: map[place]peaks{}}
}

// measure needs the mutex.
func (t *table) measure(l layout, spanFt float64) (peaks, [effects]beam.Position) {
	line := l.line(spanFt)
	t.load.Reset(line, t.train)
	return l.measure(line, &t.load)
}

// peaksAt needs the mutex.
func (t *table) peaksAt(p place) peaks {
	found, ok := t.exact[p]
	if ok {
		return found
	}
	if p.load == ratingLoads {
		found, _ = t.measure(p.layout, p.spanFt)
	} else {
		found = p.load.peaks(p.layout, p.spanFt)
	}
	t.exact[p] = found
	return found
}

// at is the exact ratio at one length.
func (t *table) at(q question, spanFt float64) ratio {
	t.mutex.Lock()
	defer t.mutex.Unlock()
	least := noRatio()
	rated, own := t.peaksAt(place{q.load, q.layout, spanFt}), t.peaksAt(place{ratingLoads, q.layout, spanFt})
	least.lower(q.layout, spanFt, rated, own, q.load.impactRatio(spanFt, q.crawling))
	return least
}

// upTo is a bound on the ratio at every length from 20 ft to the given one. Within a step both
// peaks are taken as straight, so their ratio is least at one end.
func (t *table) upTo(q question, spanFt float64) ratio {
	t.mutex.Lock()
	defer t.mutex.Unlock()
	step := q.layout.stepOf(spanFt)
	for nodes := &t.nodes[q.layout]; len(*nodes) <= step+1; {
		found, _ := t.measure(q.layout, q.layout.gridFt(len(*nodes)))
		*nodes = append(*nodes, found)
	}
	running := t.running[q]
	if len(running) <= step {
		if running == nil {
			running = append(make([]ratio, 0, q.layout.steps()), noRatio())
		}
		for last := len(running) - 1; last < step; last++ {
			running = append(running, t.through(q, running[last], last, math.Inf(1)))
		}
		t.running[q] = running
	}
	return t.through(q, running[step], step, spanFt)
}

// through lowers a ratio over a step, or over the part of it up to a length.
func (t *table) through(q question, least ratio, step int, spanFt float64) ratio {
	f := q.load.floor(q.layout, step)
	start, end := t.nodes[q.layout][step], t.nodes[q.layout][step+1]
	least.lower(q.layout, f.fromFt, f.start, start, q.load.impactRatio(f.fromFt, q.crawling))
	to := min(spanFt, f.toFt)
	share := (to - f.fromFt) / (f.toFt - f.fromFt)
	var rated, own peaks
	for e := range effects {
		rated[e], own[e] = f.start[e]+share*(f.end[e]-f.start[e]), start[e]+share*(end[e]-start[e])
	}
	least.lower(q.layout, to, rated, own, q.load.impactRatio(to, q.crawling))
	return least
}

// axles bounds the axles that are on the bridge when a ratio's peak occurs.
func (t *table) axles(r ratio) (first, last int) {
	t.mutex.Lock()
	defer t.mutex.Unlock()
	_, positions := t.measure(r.layout, r.spanFt)
	length := r.layout.line(r.spanFt).LengthFt()
	return positions[r.effect].AxlesOn(t.vehicle, func(x float64) bool { return x > -1e-6 && x < length+1e-6 })
}
