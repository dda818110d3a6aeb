package deck

import (
	"cmp"
	"errors"
	"math"
	"slices"
	"sync"

	"github.com/spanpass/spanpass/engine/beam"
	"github.com/spanpass/spanpass/engine/bridge"
	"github.com/spanpass/spanpass/engine/girder"
	"github.com/spanpass/spanpass/engine/vehicle"
)

// Region is where a deck moment acts.
type Region int

// The regions: between two girders, over an interior girder, and over an exterior one.
const (
	Positive Region = iota
	Negative
	Overhang
	regions
)

// Basis is where a capacity comes from.
type Basis int

// The bases. DesignAxle is the factored moment of the axle for which the deck was designed.
const (
	Given Basis = iota
	FromBars
	DesignAxle
)

type capacity struct {
	kipFt float64
	basis Basis
}

// Strip is a foot of deck across the bridge, continuous over its girders. It is safe for concurrent use.
// Places on it run from one exterior girder toward the other.
type Strip struct {
	line                          *beam.Line
	spacingFt, overhangFt, curbFt float64
	// slabKsf covers the whole width, surfaceKsf the roadway, and one barrier stands outside each curb.
	slabKsf, surfaceKsf, barrierKlf float64
	capacity                        [regions]capacity

	mutex sync.Mutex
	// placed remembers the worst placements of the wheel layouts last seen.
	placed []*layout
}

const concreteKcf = 0.150

// NewStrip prepares the deck of a model. For a valid model, an error names the data that it lacks.
// An invalid model is an error too.
func NewStrip(m bridge.Model) (*Strip, error) {
	if err := cmp.Or(m.Validate(), lacks(m)); err != nil {
		return nil, err
	}
	g, d := m.Girders, m.Deck
	line, err := beam.New(slices.Repeat([]beam.Span{{LengthFt: g.SpacingFt, Continuous: true}}, g.Count-1), nil)
	if err != nil {
		return nil, err
	}
	s := &Strip{line: line, spacingFt: g.SpacingFt, overhangFt: *g.OverhangFt, curbFt: *g.CurbOffsetFt}
	dc2, dw := totals(m)
	s.slabKsf, s.surfaceKsf, s.barrierKlf = concreteKcf*d.ThicknessIn/12, dw/s.roadwayFt(), cmp.Or(d.BarrierKlf, dc2/2)
	s.capacity = capacities(*d)
	standard := s.layout([]float64{vehicle.StandardGapFt})
	for region, c := range s.capacity {
		if c.basis != DesignAxle {
			continue
		}
		if d.DesignWheelKip == 0 {
			return nil, errors.New("the deck's capacity, bars or design wheel (design_wheel_kip)")
		}
		s.capacity[region].kipFt = girder.StrengthI().Live * (1 + beam.DynamicAllowance) * d.DesignWheelKip *
			s.designMoment(standard, Region(region))
	}
	return s, nil
}

func lacks(m bridge.Model) error {
	switch {
	case m.Girders == nil:
		return errors.New("the number and spacing of the girders")
	case m.Girders.OverhangFt == nil || m.Girders.CurbOffsetFt == nil:
		return errors.New("the edge of the deck (overhang_ft and curb_offset_ft)")
	case m.Deck == nil || m.Deck.ThicknessIn == 0:
		return errors.New("the deck's thickness (thickness_in)")
	default:
		return nil
	}
}

// totals sums DC2 and DW over all girders.
func totals(m bridge.Model) (dc2, dw float64) {
	n := float64(m.Girders.Count)
	dc2, dw = n*m.DC2Klf, n*m.DWKlf
	if e := m.Exterior; e != nil && e.DC2Klf != nil {
		dc2 += 2 * (*e.DC2Klf - m.DC2Klf)
	}
	if e := m.Exterior; e != nil && e.DWKlf != nil {
		dw += 2 * (*e.DWKlf - m.DWKlf)
	}
	return dc2, dw
}

func capacities(d bridge.Deck) [regions]capacity {
	var given bridge.DeckCapacity
	if d.Capacity != nil {
		given = *d.Capacity
	}
	pick := func(kipFt float64, bars *bridge.Bars) capacity {
		switch {
		case kipFt > 0:
			return capacity{kipFt, Given}
		case bars != nil:
			return capacity{BarCapacity(*bars, d.FcKsi, d.FyKsi), FromBars}
		default:
			return capacity{basis: DesignAxle}
		}
	}
	return [regions]capacity{
		pick(given.PositiveKipFtPerFt, d.BottomBars),
		pick(given.NegativeKipFtPerFt, d.TopBars),
		pick(cmp.Or(given.OverhangKipFtPerFt, given.NegativeKipFtPerFt), d.TopBars),
	}
}

// BarCapacity is 0.9 · As · fy · (d − a/2), in kip-ft per foot. Steel beyond what leaves the
// section tension-controlled (c ≤ 0.375 d) is not counted, since the 0.9 would not hold.
// The bars' area, spacing and depth, and both strengths, must be positive.
func BarCapacity(bars bridge.Bars, fcKsi, fyKsi float64) float64 {
	β1 := min(0.85, max(0.65, 0.85-0.05*(fcKsi-4)))
	concrete := 0.85 * fcKsi * 12
	a := min(bars.AreaIn2*12/bars.SpacingIn*fyKsi/concrete, 0.375*β1*bars.DepthIn)
	return 0.9 * concrete * a * (bars.DepthIn - a/2) / 12
}

func (s *Strip) roadwayFt() float64 { return s.line.LengthFt() + 2*s.curbFt }

// widthFt is the width of deck that shares a wheel (AASHTO LRFD 4.6.2.1.3), away from the overhang.
func (s *Strip) widthFt(region Region) float64 {
	if region == Positive {
		return (26 + 6.6*s.spacingFt) / 12
	}
	return (48 + 3*s.spacingFt) / 12
}

func overhangWidthFt(leverFt float64) float64 { return (45 + 10*leverFt) / 12 }

// dead is the factored dead-load moment on an influence line, in the sense of sign.
func (s *Strip) dead(f beam.Influence, sign float64) float64 {
	end := s.line.LengthFt()
	// A barrier on the very edge must still fall on the line.
	barrierFt := (s.curbFt+s.overhangFt)/2 - 1e-6
	load := girder.Dead{
		DC1: s.slabKsf * f.Area(math.Inf(-1), math.Inf(1)),
		// The barrier's weight may be a guess, so it never relieves.
		DC2: sign * max(0, sign*s.barrierKlf*(f.At(-barrierFt)+f.At(end+barrierFt))),
		DW:  s.surfaceKsf * f.Area(-s.curbFt, end+s.curbFt),
	}
	return sign * girder.StrengthII().Total(load, 0, sign)
}

func (s *Strip) overhangDead() float64 {
	road := max(0, s.curbFt)
	return girder.StrengthII().Total(girder.Dead{
		DC1: s.slabKsf * s.overhangFt * s.overhangFt / 2,
		DC2: s.barrierKlf * max(0, s.curbFt+s.overhangFt) / 2,
		DW:  s.surfaceKsf * road * road / 2,
	}, 0, 1)
}
