package release1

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

// place is a layout of one length.
type place struct {
	layout layout
	spanFt float64
}

// ratedPeaks remembers the peaks of the rating loads, which are the same for every vehicle.
// An inventory's lengths are whole decimetres, so the bound is seldom met.
var ratedPeaks [ratingLoads]struct {
	sync.RWMutex
	at map[place]peaks
}

const mostRatedPeaks = 10000

// peaks are static for HS20, and include dynamic allowance for HL-93.
func (r ratingLoad) peaks(l layout, spanFt float64) peaks {
	known := &ratedPeaks[r]
	known.RLock()
	found, ok := known.at[place{l, spanFt}]
	known.RUnlock()
	if ok {
		return found
	}
	line := l.line(spanFt)
	if r == hl93 {
		found = l.measure(line, line.HL93())
	} else {
		found = l.measure(line, line.HS20())
	}
	known.Lock()
	defer known.Unlock()
	if known.at == nil || len(known.at) == mostRatedPeaks {
		known.at = map[place]peaks{}
	}
	known.at[place{l, spanFt}] = found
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

// floor is a straight line over some lengths that a rating load's peaks never fall below.
type floor struct {
	fromFt, toFt float64
	start, end   peaks
}

// floors holds constants of the two rating loads, each worked out when it is first needed.
var floors [ratingLoads][layouts][simpleSteps]struct {
	once   sync.Once
	pieces []floor
}

// floors covers one step of the grid.
func (r ratingLoad) floors(l layout, step int) []floor {
	entry := &floors[r][l][step]
	entry.once.Do(func() {
		entry.pieces = r.cover(nil, l, l.gridFt(step), l.gridFt(step+1))
	})
	return entry.pieces
}

// cover lowers a chord, or halves it if that would give away too much. Peaks have kinks where
// another axle or load case takes over, and a kink lies at most twice as far below the chord
// as the chord's middle does.
func (r ratingLoad) cover(pieces []floor, l layout, from, to float64) []floor {
	const mostSag, shortestFt = 0.001, 0.05
	// A vehicle's peaks may bulge above their own chord, by about a tenth of the step's share of the length.
	share := 1 - 0.3/float64(l.steps())
	f := floor{from, to, r.peaks(l, from), r.peaks(l, to)}
	middle := r.peaks(l, (from+to)/2)
	for e := range effects {
		sag := max(0, f.start[e]+f.end[e]-2*middle[e])
		if sag > mostSag*middle[e] && to-from > shortestFt {
			return r.cover(r.cover(pieces, l, from, (from+to)/2), l, (from+to)/2, to)
		}
		f.start[e], f.end[e] = (f.start[e]-sag)*share, (f.end[e]-sag)*share
	}
	return append(pieces, f)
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
