package screening

import (
	"math"
	"sync"

	"github.com/spanpass/spanpass/engine/beam"
)

// ratingLoad is the load for which a record's rating factor was found.
type ratingLoad int

const (
	hs20 ratingLoad = iota
	hl93
	ratingLoads
)

func (r ratingLoad) String() string { return [...]string{"HS20", "HL-93"}[r] }

// peaks are static for HS20, and include dynamic allowance for HL-93.
func (r ratingLoad) peaks(l layout, spanFt float64) peaks {
	line := l.line(spanFt)
	load := line.HS20()
	if r == hl93 {
		load = line.HL93()
	}
	found, _ := l.measure(line, load)
	return found
}

// The lengths from 20 to 200 ft are covered by a geometric grid, which is finer for simple spans as they cost less.
const (
	shortestTriedFt              = 20
	simpleSteps, continuousSteps = 160, 80
)

func (l layout) steps() int {
	if l == simple {
		return simpleSteps
	}
	return continuousSteps
}

func (l layout) gridFt(node int) float64 {
	return shortestTriedFt * math.Pow(longestScreenedFt/shortestTriedFt, float64(node)/float64(l.steps()))
}

// stepOf is the step, from one node to the next, that holds a length.
func (l layout) stepOf(spanFt float64) int {
	node := math.Log(spanFt/shortestTriedFt) / math.Log(longestScreenedFt/shortestTriedFt) * float64(l.steps())
	return min(max(int(node), 0), l.steps()-1)
}

// floor is a straight line, from the start of a step to its end, that a rating load's peaks never fall below.
type floor struct {
	fromFt, toFt float64
	start, end   peaks
}

// floors holds constants of the two rating loads, each worked out when it is first needed.
var floors [ratingLoads][layouts][simpleSteps]struct {
	once sync.Once
	floor
}

// floor lowers the chord of a step. Peaks have kinks where another axle or load case takes over,
// and a kink lies at most twice as far below the chord as the middle of the step does.
// The further allowance is for the vehicle, whose peaks may bulge a little above their own chord.
func (r ratingLoad) floor(l layout, step int) *floor {
	entry := &floors[r][l][step]
	entry.once.Do(func() {
		from, to := l.gridFt(step), l.gridFt(step+1)
		f := floor{from, to, r.peaks(l, from), r.peaks(l, to)}
		middle := r.peaks(l, (from+to)/2)
		allowance := (to/from - 1) * (to/from - 1)
		for e := range effects {
			sag := max(0, f.start[e]+f.end[e]-2*middle[e])
			f.start[e], f.end[e] = (f.start[e]-sag)*(1-allowance), (f.end[e]-sag)*(1-allowance)
		}
		entry.floor = f
	})
	return &entry.floor
}

// impactRatio is (1 + the rating load's impact) ÷ (1 + the vehicle's), for peaks as ratingLoad.peaks gives them.
func (r ratingLoad) impactRatio(spanFt float64, crawling bool) float64 {
	switch {
	case r == hs20 && crawling:
		return 1 + beam.StandardImpact(spanFt)
	case r == hl93 && !crawling:
		return 1 / (1 + beam.DynamicAllowance)
	default:
		return 1
	}
}
