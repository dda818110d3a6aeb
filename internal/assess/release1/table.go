package release1

import (
	"math"
	"sync"

	"github.com/spanpass/spanpass/engine/beam"
	"github.com/spanpass/spanpass/engine/vehicle"
)

// midspanShare limits what the moment near midspan can take off the ratio of the peak moments.
// Only on short spans would it take more, and they carry far less dead load than it assumes.
const midspanShare = 0.9955

// leastRatio is that of a rating load's peaks to a vehicle's, each with its impact, on one layout and length.
func leastRatio(rated, own peaks, impactRatio float64) float64 {
	atMidspan := midspanShare * rated[positiveMoment] * own[midspanMoment] / own[positiveMoment]
	rated[midspanMoment] = max(rated[midspanMoment], atMidspan)
	least := math.Inf(1)
	for e := range effects {
		if own[e] > 0 {
			least = min(least, impactRatio*rated[e]/own[e])
		}
	}
	return least
}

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
	running map[question][]float64
}

type question struct {
	load     ratingLoad
	crawling bool
}

func newTable(v vehicle.Vehicle) *table {
	var t table
	train := beam.NewTrain(v)
	for l := range layouts {
		t[l].layout, t[l].train, t[l].exact, t[l].running = l, train, map[float64]peaks{}, map[question][]float64{}
	}
	return &t
}

// measure needs the mutex, if the table is shared.
func (c *column) measure(spanFt float64) peaks {
	line := c.layout.line(spanFt)
	c.load.Reset(line, c.train)
	return c.layout.measure(line, &c.load)
}

// at is the exact ratio at one length.
func (c *column) at(q question, spanFt float64) float64 {
	rated := q.load.peaks(c.layout, spanFt)
	c.mutex.Lock()
	defer c.mutex.Unlock()
	own, ok := c.exact[spanFt]
	if !ok {
		own = c.measure(spanFt)
		c.exact[spanFt] = own
	}
	return leastRatio(rated, own, q.load.impactRatio(spanFt, q.crawling))
}

// upTo is a bound on the ratio at every length from 20 ft to the given one. Within a step both
// peaks are taken as straight, so their ratio is least at one end.
func (c *column) upTo(q question, spanFt float64) float64 {
	step := c.layout.stepOf(spanFt)
	c.mutex.Lock()
	defer c.mutex.Unlock()
	for len(c.nodes) <= step+1 {
		c.nodes = append(c.nodes, c.measure(c.layout.gridFt(len(c.nodes))))
	}
	running := c.running[q]
	if len(running) <= step {
		if running == nil {
			running = append(make([]float64, 0, c.layout.steps()), math.Inf(1))
		}
		for last := len(running) - 1; last < step; last++ {
			running = append(running, c.through(q, running[last], last, math.Inf(1)))
		}
		c.running[q] = running
	}
	return c.through(q, running[step], step, spanFt)
}

// through lowers a ratio over a step, or over the part of it up to a length.
func (c *column) through(q question, least float64, step int, spanFt float64) float64 {
	pieces := q.load.floors(c.layout, step)
	from, to := pieces[0].fromFt, pieces[len(pieces)-1].toFt
	for _, f := range pieces {
		for _, at := range [...]float64{f.fromFt, min(spanFt, f.toFt)} {
			rated := f.start.toward(f.end, (at-f.fromFt)/(f.toFt-f.fromFt))
			own := c.nodes[step].toward(c.nodes[step+1], (at-from)/(to-from))
			least = min(least, leastRatio(rated, own, q.load.impactRatio(at, q.crawling)))
		}
		if spanFt <= f.toFt {
			break
		}
	}
	return least
}
