package beam

import (
	"cmp"
	"math"
	"slices"

	"github.com/spanpass/spanpass/engine/vehicle"
)

// The constants of HL-93 (AASHTO LRFD 3.6.1.2, 3.6.1.3 and 3.6.2).
const (
	// DynamicAllowance (IM) is what an axle at speed adds to its weight.
	DynamicAllowance = 0.33
	laneKlf          = 0.64
	shortestRearFt   = 14
	longestRearFt    = 30
	headwayFt        = 50
	twoTrucksShare   = 0.9
)

// StandardImpact is the allowance of the older Standard Specifications: 50 ÷ (L + 125), at most 0.3.
// The span must not be negative.
func StandardImpact(spanFt float64) float64 { return min(50/(spanFt+125), 0.3) }

// Case is one of the load cases of HL-93.
type Case string

// The load cases.
const (
	Truck     Case = "truck"
	Tandem    Case = "tandem"
	TwoTrucks Case = "two trucks"
)

// train makes a train from weights and the spacings between them.
func train(weights []float64, spacings ...float64) Train {
	axles := make([]vehicle.Axle, len(weights))
	for i, kip := range weights {
		axles[i].WeightKip = kip
		if i > 0 {
			axles[i].SpacingFt = spacings[i-1]
		}
	}
	return NewTrain(vehicle.Vehicle{Axles: axles})
}

// The design trains, and their parts. They are constants in all but name.
var (
	shortTruck = train([]float64{8, 32, 32}, 14, shortestRearFt)
	longTruck  = train([]float64{8, 32, 32}, 14, longestRearFt)
	tractor    = train([]float64{8, 32}, 14)
	heavyAxles = train([]float64{32, 32}, shortestRearFt)
	heavyAxle  = train([]float64{32})
	tandem     = train([]float64{25, 25}, 4)
	convoy     = train([]float64{8, 32, 32, 8, 32, 32}, 14, 14, headwayFt, 14, 14)
)

// HL93 is the extreme effect of one case of HL-93, with its lane load and dynamic allowance.
// Loads that would relieve are left off. The case must be one of the three, and the side Greatest or Least.
func (f Influence) HL93(c Case, side Side) Extreme {
	search := designSearch{part: f.part(side)}
	return search.hl93(c, side)
}

// HS20 is the extreme static effect of the design truck alone, with its worst rear spacing.
// The side must be Greatest or Least.
func (f Influence) HS20(side Side) Extreme {
	search := designSearch{part: f.part(side)}
	return signed(search.truck(), side)
}

func signed(e Extreme, side Side) Extreme {
	if e.Value < 1e-7 {
		return Extreme{}
	}
	e.Value *= float64(side)
	return e
}

// designSearch moves design loads over the part of an influence line that has the wanted sign.
type designSearch struct {
	part      Influence
	convolver convolver
	intervals []interval
}

func (s *designSearch) hl93(c Case, side Side) Extreme {
	var e Extreme
	share := 1.0
	switch c {
	case Truck:
		e = s.truck()
	case Tandem:
		s.rigid(&e, tandem.ways[0])
	case TwoTrucks:
		e, share = s.twoTrucks(), twoTrucksShare
	}
	e.Value = share * ((1+DynamicAllowance)*e.Value + laneKlf*s.part.Area(math.Inf(-1), math.Inf(1)))
	return signed(e, side)
}

// truck relies on this: a free spacing is either at one of its limits, or else the axles on
// each side of it stand at a local peak of their own.
func (s *designSearch) truck() Extreme {
	var best Extreme
	for _, w := range shortTruck.ways {
		s.rigid(&best, w)
	}
	if s.part.oneHump() {
		return best
	}
	for _, w := range longTruck.ways {
		s.rigid(&best, w)
	}
	rear := s.peaks(heavyAxle.ways[0])
	for _, w := range tractor.ways {
		pair(&best, s.peaks(w), rear, 14+shortestRearFt, 14+longestRearFt, w.direction)
	}
	return best
}

// oneHump reports whether the line never rises again once it has fallen. Axles then do best close together.
func (f Influence) oneHump() bool {
	var last, top float64
	for i, b := range f.bands[:len(f.bands)-1] {
		length := f.bands[i+1].from - b.from
		first, second := b.m.turns(0, length)
		for _, t := range [...]float64{0, first, second, length} {
			const noise = 1e-10
			value := b.m.at(t)
			if value > last+noise && last < top-noise {
				return false
			}
			last, top = value, max(top, value)
		}
	}
	return true
}

func (s *designSearch) twoTrucks() Extreme {
	var best Extreme
	for _, w := range convoy.ways {
		s.rigid(&best, w)
	}
	for _, w := range shortTruck.ways {
		peaks := s.peaks(w)
		pair(&best, peaks, peaks, w.lengthFt()+headwayFt, math.Inf(1), w.direction)
	}
	return best
}

func (s *designSearch) cross(w way) []interval {
	if need := len(s.part.bands) * max(w.count(), 3); cap(s.intervals) < need {
		s.intervals = make([]interval, 0, need)
	}
	return s.convolver.convolve(s.intervals, s.part.bands, w)
}

func (s *designSearch) rigid(best *Extreme, w way) {
	var found bounds
	for _, in := range s.cross(w) {
		found.cover(in.m, in.from, 0, in.length)
	}
	if found.max > best.Value*(1+noiseShare) {
		*best = Extreme{found.max, w.position(found.maxAt)}
	}
}

// candidate is an effect with the station of the front axle.
type candidate struct{ value, front float64 }

// peaks lists every position that may be a local peak, the greatest first.
func (s *designSearch) peaks(w way) []candidate {
	intervals := s.cross(w)
	found := make([]candidate, 0, 2*len(intervals))
	for _, in := range intervals {
		add := func(t float64) { found = append(found, candidate{in.m.at(t), w.position(in.from + t).FrontAxleFt}) }
		if in.m.slope(0) <= 0 {
			add(0)
		}
		if in.m.slope(in.length) >= 0 {
			add(in.length)
		}
		if in.m.mayTurn(0, in.length) {
			first, second := in.m.turns(0, in.length)
			add(first)
			add(second)
		}
	}
	slices.SortFunc(found, func(a, b candidate) int { return cmp.Compare(b.value, a.value) })
	return found
}

// pair finds the best leader and follower whose front axles are from least to most apart.
func pair(best *Extreme, leaders, followers []candidate, least, most float64, direction Direction) {
	for _, leader := range leaders {
		for _, follower := range followers {
			sum := leader.value + follower.value
			if sum <= best.Value*(1+noiseShare) {
				break
			}
			apart := leader.front - follower.front
			if direction == Backward {
				apart = -apart
			}
			if apart >= least && apart <= most {
				*best = Extreme{sum, Position{leader.front, direction}}
			}
		}
	}
}
