package beam

import (
	"math"
	"slices"
)

// band is a piece of two influence lines, which runs to the start of the next. The last band of a
// list is zero. A list that holds just one line keeps it in m.
type band struct {
	from float64
	m, v cubic
}

// interval is a range of the lead axle's station within which no axle meets a breakpoint,
// so that the two effects of the whole train are cubics.
type interval struct {
	from, length float64
	m, v         cubic
}

// arrival is the station of the lead axle at which an axle enters its next band.
type arrival struct {
	at         float64
	axle, band int32
}

// convolver sums shifted influence lines. It keeps its buffer from one use to the next.
type convolver struct {
	// queue is a heap with an entry for each axle, the earliest first.
	queue []arrival
}

// refreshEvery bounds the rounding that gathers while the sums are carried forward.
const refreshEvery = 64

// convolve lists the intervals of a train's whole crossing. Each arrival changes one axle's term,
// so the cost is bands × axles × log axles.
func (c *convolver) convolve(reuse []interval, bands []band, w way) []interval {
	intervals := reuse[:0]
	c.queue = slices.Grow(c.queue[:0], w.count())
	for i, a := range w.axles[:w.count()] {
		c.queue = append(c.queue, arrival{at: bands[0].from + a.behind, axle: int32(i)})
	}
	var m, v cubic
	for count := 1; ; count++ {
		next := &c.queue[0]
		here, a, k := next.at, &w.axles[next.axle], int(next.band)
		m, v = m.plus(a.kip, bands[k].m), v.plus(a.kip, bands[k].v)
		if k > 0 {
			left := &bands[k-1]
			length := bands[k].from - left.from
			m, v = m.plus(-a.kip, left.m.from(length)), v.plus(-a.kip, left.v.from(length))
		}
		next.band++
		next.at = math.Inf(1)
		if k+1 < len(bands) {
			next.at = bands[k+1].from + a.behind
		}
		c.sink()
		if count == len(bands)*w.count() {
			return intervals
		}
		if count%refreshEvery == 0 {
			m, v = c.sum(bands, w, here)
		}
		if length := c.queue[0].at - here; length > 0 {
			intervals = append(intervals, interval{here, length, m, v})
			m, v = m.from(length), v.from(length)
		}
	}
}

func (c *convolver) sum(bands []band, w way, lead float64) (m, v cubic) {
	for _, next := range c.queue {
		if next.band > 0 && int(next.band) < len(bands) {
			a, b := &w.axles[next.axle], &bands[next.band-1]
			t := lead - a.behind - b.from
			m, v = m.plus(a.kip, b.m.from(t)), v.plus(a.kip, b.v.from(t))
		}
	}
	return m, v
}

// sink restores the heap after its first entry has changed.
func (c *convolver) sink() {
	queue, i := c.queue, 0
	moved := queue[0]
	for child := 1; child < len(queue); child = 2*i + 1 {
		if child+1 < len(queue) && queue[child+1].at < queue[child].at {
			child++
		}
		if moved.at <= queue[child].at {
			break
		}
		queue[i], i = queue[child], child
	}
	queue[i] = moved
}
