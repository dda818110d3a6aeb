package deck

import (
	"cmp"
	"math"
	"slices"

	"github.com/spanpass/spanpass/engine/beam"
	"github.com/spanpass/spanpass/engine/internal/wheels"
	"github.com/spanpass/spanpass/engine/vehicle"
)

// layout holds, for one set of wheel gaps, every placement that can govern whatever the loads.
type layout struct {
	gaps       []float64
	placements [Overhang][]placement
}

// placement holds the moments at one station, in kip-ft for each kip of wheel load, that an axle
// causes and that the worst design axle beside it adds.
type placement struct {
	own, alongside float64
	// dead is factored, and per foot.
	dead    float64
	firstFt float64
	offsets []float64
}

const (
	// Moments are smooth between the kinks, which are tried exactly, so these steps lose under 0.2%.
	stationsPerBay, placesPerBay = 40, 24
	// There is room for every layout of one vehicle, beside the standard axle.
	rememberedLayouts = 33
)

func (s *Strip) layout(gaps []float64) *layout {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	for _, l := range s.placed {
		if slices.Equal(l.gaps, gaps) {
			return l
		}
	}
	if len(s.placed) == rememberedLayouts {
		s.placed = slices.Delete(s.placed, 1, 2) // The first is the standard axle.
	}
	l := s.place(slices.Clone(gaps))
	s.placed = append(s.placed, l)
	return l
}

// place tries the stations of half the deck, as far in as the edge makes any difference.
func (s *Strip) place(gaps []float64) *layout {
	l := &layout{gaps: gaps}
	track := vehicle.Axle{WheelGapsFt: gaps}.TrackFt()
	nearest := wheels.MarginFt(s.roadwayFt(), track) - s.curbFt
	last := min(s.line.LengthFt()/2, max(nearest, 0)+track+2*s.spacingFt) + 1e-9
	for _, offsets := range wheels.Offsets(gaps) {
		stations := wheels.At(nearest, offsets)
		for i := 1.0; i*s.spacingFt/stationsPerBay <= last; i++ {
			stations = append(stations, i*s.spacingFt/stationsPerBay)
		}
		for _, x := range stations {
			l.placements[Positive] = append(l.placements[Positive], s.atStation(x, 1, offsets)...)
		}
		for support := 1; s.line.SupportFt(support) <= last; support++ {
			l.placements[Negative] = append(l.placements[Negative], s.atStation(s.line.SupportFt(support), -1, offsets)...)
		}
	}
	return l
}

func (s *Strip) atStation(x, sign float64, offsets []float64) []placement {
	bay, _, ok := s.line.SpansAt(x)
	if !ok {
		return nil
	}
	f := s.line.Moment(bay, x).Cantilevered(s.overhangFt)
	own := s.axleOn(f, sign, offsets)
	other := s.axleOn(f, sign, []float64{0, vehicle.StandardGapFt})
	peaks := other.peaks(s.places(other, x, nil))

	toLeft, toRight := -wheels.BetweenFt-other.track(), own.track()+wheels.BetweenFt
	var touching []float64
	for _, peak := range append(peaks, other.low, other.high) {
		touching = append(touching, peak-toLeft, peak-toRight)
	}
	dead := s.dead(f, sign)
	var found []placement
	for _, first := range s.places(own, x, touching) {
		p := placement{own: own.moment(first), dead: dead, firstFt: first, offsets: offsets}
		if p.own <= 1e-9 {
			continue
		}
		p.alongside = max(0, other.moment(first+toLeft), other.moment(first+toRight))
		for _, peak := range peaks {
			if peak < first+toLeft || peak > first+toRight {
				p.alongside = max(p.alongside, other.moment(peak))
			}
		}
		found = append(found, p)
	}
	return undominated(found)
}

// axleOnStrip is an axle on one influence line, with the range of its first wheel.
type axleOnStrip struct {
	line      beam.Influence
	sign      float64
	offsets   []float64
	low, high float64
}

func (s *Strip) axleOn(f beam.Influence, sign float64, offsets []float64) axleOnStrip {
	a := axleOnStrip{line: f, sign: sign, offsets: offsets}
	a.low = wheels.MarginFt(s.roadwayFt(), a.track()) - s.curbFt
	a.high = max(a.low, s.line.LengthFt()-a.low-a.track())
	return a
}

func (a axleOnStrip) track() float64 { return a.offsets[len(a.offsets)-1] }

// moment is zero for a place off the roadway.
func (a axleOnStrip) moment(first float64) float64 {
	if first < a.low-1e-9 || first > a.high+1e-9 {
		return 0
	}
	var sum float64
	for _, offset := range a.offsets {
		sum += a.line.At(first + offset)
	}
	return a.sign * sum
}

func (a axleOnStrip) peaks(places []float64) []float64 {
	var peaks []float64
	before, here := 0.0, a.moment(places[0])
	for i, first := range places {
		var after float64
		if i+1 < len(places) {
			after = a.moment(places[i+1])
		}
		if here > 0 && here >= before && here > after {
			peaks = append(peaks, first)
		}
		before, here = here, after
	}
	return peaks
}

// places lists in order where to try an axle's first wheel: at both curbs, with each wheel on
// the station, at any further kinks, and in steps as far away as the station feels it.
func (s *Strip) places(a axleOnStrip, x float64, kinks []float64) []float64 {
	places := slices.Concat(kinks, []float64{a.low, a.high})
	for _, offset := range a.offsets {
		places = append(places, x-offset)
	}
	step, reach := max(s.spacingFt/placesPerBay, 0.1), 3*s.spacingFt
	from, to := max(a.low, x-a.track()-reach), min(a.high, x+reach)
	for i := range int(math.Ceil(max(0, to-from) / step)) {
		places = append(places, from+float64(i)*step)
	}
	places = slices.DeleteFunc(places, func(first float64) bool { return first < a.low || first > a.high })
	slices.Sort(places)
	return places
}

// undominated drops each placement that another matches or exceeds in both moments.
func undominated(all []placement) []placement {
	slices.SortStableFunc(all, func(a, b placement) int { return cmp.Compare(b.own, a.own) })
	kept := all[:0]
	for _, p := range all {
		if len(kept) == 0 || p.alongside > kept[len(kept)-1].alongside {
			kept = append(kept, p)
		}
	}
	return kept
}
