package deck

import (
	"math"

	"github.com/spanpass/spanpass/engine/beam"
	"github.com/spanpass/spanpass/engine/distribution"
	"github.com/spanpass/spanpass/engine/girder"
	"github.com/spanpass/spanpass/engine/internal/wheels"
	"github.com/spanpass/spanpass/engine/vehicle"
)

const (
	designWheelKip  = 16
	designSpacingFt = 14
)

// Passage is how a vehicle crosses the deck.
type Passage struct {
	// Impact is the vehicle's dynamic allowance. Other traffic always takes the full one.
	Impact float64
	// InTraffic applies multiple presence, or puts a design truck alongside where that is worse.
	InTraffic bool
	// Centred keeps the wheels within a foot of the centerline for the overhang.
	Centred bool
}

// Flexure is one region's moments, as magnitudes in kip-ft per foot of deck.
type Flexure struct {
	Region Region
	Basis  Basis
	// Capacity, Dead and Alongside are factored. Under DesignAxle the capacity is for live load
	// alone, and Dead is zero.
	Capacity, Dead, Alongside float64
	// Live is the vehicle's static moment, which is multiplied by Presence, 1 + Impact and the Strength II factor.
	Live, Presence, Impact float64
	StripIn                float64
	// Axle counts from 1. WheelsFt places its wheel sets from the centerline.
	Axle     int
	WheelsFt []float64
}

// RatingFactor is infinite if the vehicle causes no such moment.
func (f Flexure) RatingFactor() float64 {
	if f.Live <= 0 {
		return math.Inf(1)
	}
	return (f.Capacity - f.Dead - f.Alongside) / (girder.StrengthII().Live * f.Presence * f.Live * (1 + f.Impact))
}

// Flexure moves each kind of axle of a valid vehicle across the strip, and gives the worst case of each region.
func (s *Strip) Flexure(v vehicle.Vehicle, p Passage) [3]Flexure {
	var worst [regions]Flexure
	layouts, ofAxle := v.Layouts()
	for i, gaps := range layouts {
		heaviest := -1
		for k, axle := range v.Axles {
			if ofAxle[k] == i && (heaviest < 0 || axle.WeightKip > v.Axles[heaviest].WeightKip) {
				heaviest = k
			}
		}
		load := wheelLoad{p, heaviest + 1, v.Axles[heaviest].WheelKip(), v.LeastSpacingFt()}
		l := s.layout(gaps)
		found := [regions]Flexure{s.between(l, Positive, load), s.between(l, Negative, load), s.overhang(gaps, load)}
		for region, f := range found {
			if i == 0 || f.worse(worst[region]) {
				worst[region] = f
			}
		}
	}
	return worst
}

func (f Flexure) worse(than Flexure) bool { return f.RatingFactor() < than.RatingFactor()-1e-9 }

type wheelLoad struct {
	Passage
	axle int
	kip  float64
	// spacingFt is the least axle spacing, beyond which the next axle needs the deck.
	spacingFt float64
}

func (s *Strip) start(region Region, load wheelLoad) Flexure {
	c := s.capacity[region]
	f := Flexure{Region: region, Basis: c.basis, Capacity: c.kipFt, Presence: 1, Impact: load.Impact, Axle: load.axle}
	if load.InTraffic {
		f.Presence = distribution.MultiplePresence(1)
	}
	return f
}

// withTruck is the worse of a case as it stands and with a design truck alongside, whose moment
// is given per foot and per kip of wheel.
func (f Flexure) withTruck(moment float64) Flexure {
	both := f
	both.Presence = distribution.MultiplePresence(2)
	both.Alongside = girder.StrengthII().Live * (1 + beam.DynamicAllowance) * designWheelKip * moment
	if moment > 0 && both.worse(f) {
		return both
	}
	return f
}

func (s *Strip) between(l *layout, region Region, load wheelLoad) Flexure {
	base := s.start(region, load)
	width, truckWidth := min(s.widthFt(region), load.spacingFt), min(s.widthFt(region), designSpacingFt)
	base.StripIn = 12 * width
	worst, least := base, math.Inf(1)
	var at *placement
	for i := range l.placements[region] {
		p, f := &l.placements[region][i], base
		f.Live = load.kip * p.own / width
		if f.Basis != DesignAxle {
			f.Dead = p.dead
		}
		if load.InTraffic {
			f = f.withTruck(p.alongside / truckWidth)
		}
		if factor := f.RatingFactor(); factor < least-1e-9 {
			worst, least, at = f, factor, p
		}
	}
	if at != nil {
		worst.WheelsFt = wheels.At(at.firstFt-s.line.LengthFt()/2, at.offsets)
	}
	return worst
}

func (s *Strip) overhang(gaps []float64, load wheelLoad) Flexure {
	worst := s.start(Overhang, load)
	if worst.Basis != DesignAxle {
		worst.Dead = s.overhangDead()
	}
	for _, offsets := range wheels.Offsets(gaps) {
		track, margin := offsets[len(offsets)-1], float64(wheels.HalfTyreFt)
		if load.Centred {
			margin = max(margin, (s.roadwayFt()-track)/2-wheels.WanderFt)
		}
		f, lever := s.start(Overhang, load), s.curbFt-margin
		f.Dead, f.Live = worst.Dead, load.kip*cantilever(lever, offsets, load.spacingFt)
		f.StripIn = 12 * min(overhangWidthFt(max(lever, 0)), load.spacingFt)
		f.WheelsFt = wheels.At(margin-s.roadwayFt()/2, offsets)
		if load.InTraffic {
			f = f.withTruck(designCantilever(lever - track - wheels.BetweenFt))
		}
		if f.worse(worst) {
			worst = f
		}
	}
	return worst
}

// cantilever is the moment per foot and per kip of wheel, with the first wheel leverFt beyond the girder.
func cantilever(leverFt float64, offsets []float64, spacingFt float64) float64 {
	var moment float64
	for _, offset := range offsets {
		if x := leverFt - offset; x > wheels.RoundingFt {
			moment += x / min(overhangWidthFt(x), spacingFt)
		}
	}
	return moment
}

func designCantilever(leverFt float64) float64 {
	return cantilever(leverFt, []float64{0, vehicle.StandardGapFt}, designSpacingFt)
}

// designMoment is the worst moment of one design axle or two, per foot and per kip of wheel, with multiple presence.
func (s *Strip) designMoment(standard *layout, region Region) float64 {
	if region == Overhang {
		return distribution.MultiplePresence(1) * designCantilever(s.curbFt-wheels.HalfTyreFt)
	}
	var worst float64
	for _, p := range standard.placements[region] {
		worst = max(worst, distribution.MultiplePresence(1)*p.own, distribution.MultiplePresence(2)*(p.own+p.alongside))
	}
	return worst / min(s.widthFt(region), designSpacingFt)
}
