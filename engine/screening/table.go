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

// midspanShare limits what the moment near midspan can take off the ratio of the peak moments.
// Only on short spans would it take more, and they carry far less dead load than it assumes.
const midspanShare = 0.9955

// lower takes in all effects of one layout and length.
func (r *ratio) lower(l layout, spanFt float64, rated, vehicle peaks, impactRatio float64) {
	rated[midspanMoment] = max(rated[midspanMoment], midspanShare*rated[positiveMoment]*vehicle[midspanMoment]/vehicle[positiveMoment])
	for e := range effects {
		if value := impactRatio * rated[e] / vehicle[e]; vehicle[e] > 0 && value < r.value*(1-1e-12) {
			*r = ratio{value, l, e, spanFt, rated[e], vehicle[e]}
		}
	}
}

func noRatio() ratio { return ratio{value: math.Inf(1)} }

// table holds one vehicle's ratios. They depend only on layout and length, so it serves a whole state.
type table [layouts]column

// column is the part of a table for one layout. It grows as far as the records need.
type column struct {
	layout layout
	train  beam.Train

	mutex sync.Mutex
	load  beam.Mover
	// nodes holds the vehicle's peaks on the grid, and exact those at lengths that need no grid.
	nodes []peaks
	exact map[float64]peaks
	// running holds the least ratio up to the start of each step.
	running map[question][]ratio
}

type question struct {
	load     ratingLoad
	crawling bool
}

func newTable(v vehicle.Vehicle) *table {
	var t table
	train := beam.NewTrain(v)
	for l := range layouts {
		t[l].layout, t[l].train, t[l].exact, t[l].running = l, train, map[float64]peaks{}, map[question][]ratio{}
	}
	return &t
}

// measure needs the mutex, if the table is shared.
func (c *column) measure(spanFt float64) (peaks, [effects]beam.Position) {
	line := c.layout.line(spanFt)
	c.load.Reset(line, c.train)
	return c.layout.measure(line, &c.load)
}

// at is the exact ratio at one length.
func (c *column) at(q question, spanFt float64) ratio {
	rated := q.load.peaks(c.layout, spanFt)
	c.mutex.Lock()
	defer c.mutex.Unlock()
	own, ok := c.exact[spanFt]
	if !ok {
		own, _ = c.measure(spanFt)
		c.exact[spanFt] = own
	}
	least := noRatio()
	least.lower(c.layout, spanFt, rated, own, q.load.impactRatio(spanFt, q.crawling))
	return least
}

// upTo is a bound on the ratio at every length from 20 ft to the given one. Within a step both
// peaks are taken as straight, so their ratio is least at one end.
func (c *column) upTo(q question, spanFt float64) ratio {
	step := c.layout.stepOf(spanFt)
	c.mutex.Lock()
	defer c.mutex.Unlock()
	for len(c.nodes) <= step+1 {
		found, _ := c.measure(c.layout.gridFt(len(c.nodes)))
		c.nodes = append(c.nodes, found)
	}
	running := c.running[q]
	if len(running) <= step {
		if running == nil {
			running = append(make([]ratio, 0, c.layout.steps()), noRatio())
		}
		for last := len(running) - 1; last < step; last++ {
			running = append(running, c.through(q, running[last], last, math.Inf(1)))
		}
		c.running[q] = running
	}
	return c.through(q, running[step], step, spanFt)
}

// through lowers a ratio over a step, or over the part of it up to a length.
func (c *column) through(q question, least ratio, step int, spanFt float64) ratio {
	pieces := q.load.floors(c.layout, step)
	from, to := pieces[0].fromFt, pieces[len(pieces)-1].toFt
	for _, f := range pieces {
		for _, at := range [...]float64{f.fromFt, min(spanFt, f.toFt)} {
			rated := f.start.toward(f.end, (at-f.fromFt)/(f.toFt-f.fromFt))
			least.lower(c.layout, at, rated, c.nodes[step].toward(c.nodes[step+1], (at-from)/(to-from)), q.load.impactRatio(at, q.crawling))
		}
		if spanFt <= f.toFt {
			break
		}
	}
	return least
}

// axles bounds the axles of the table's vehicle that are on the bridge when a ratio's peak occurs.
func (t *table) axles(v vehicle.Vehicle, r ratio) (first, last int) {
	c := &t[r.layout]
	c.mutex.Lock()
	defer c.mutex.Unlock()
	_, positions := c.measure(r.spanFt)
	length := r.layout.line(r.spanFt).LengthFt()
	return positions[r.effect].AxlesOn(v, func(x float64) bool { return x > -1e-6 && x < length+1e-6 })
}
