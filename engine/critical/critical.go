// Package critical finds the gross weight at which a vehicle, scaled as a whole, overstresses a
// steel girder by a given ratio (Contractor 2005, a Texas A&M thesis). Set beside the weight that
// a formula allows, it shows whether the formula protects the bridge.
package critical

import (
	"cmp"
	"errors"
	"math"
	"slices"

	"github.com/spanpass/spanpass/engine/beam"
	"github.com/spanpass/spanpass/engine/bridge"
	"github.com/spanpass/spanpass/engine/distribution"
	"github.com/spanpass/spanpass/engine/girder"
	"github.com/spanpass/spanpass/engine/internal/valid"
	"github.com/spanpass/spanpass/engine/vehicle"
)

// Options set the limit.
type Options struct {
	// Overstress is Ω, usually 1.05 or 1.10.
	Overstress float64
	// Redistribute moves a tenth of the negative moment into the spans, as compact sections allow.
	Redistribute bool
}

// Validate reports an overstress ratio that is out of range.
func (o Options) Validate() error {
	var f valid.Fault
	f.Within("the overstress ratio", o.Overstress, 1, 2)
	return f.Err
}

// Result is the critical weight, which is gross × available stress ÷ live-load stress, and where it governs.
type Result struct {
	// WeightKip is zero if dead load alone reaches the limit.
	WeightKip    float64             `json:"critical_weight_kip"`
	XFt          float64             `json:"x_ft"`
	Method       bridge.DesignMethod `json:"design_method"`
	Flange       string              `json:"flange"`
	Position     beam.Position       `json:"position"`
	GrossKip     float64             `json:"gross_kip"`
	AvailableKsi float64             `json:"available_ksi"`
	LiveKsi      float64             `json:"live_ksi"`
	// LiveKipFt is the whole vehicle's static moment.
	LiveKipFt    float64 `json:"live_moment_kip_ft"`
	Distribution float64 `json:"distribution_factor"`
	Impact       float64 `json:"impact"`
}

// stepsPerSpan finds the least ratio to about 0.01%. Both sides of each change of section are tried too.
const stepsPerSpan = 200

// Weight finds the critical weight on an interior girder. It uses the model's distribution
// factor for moment, or else S/11. It decides no permit, and takes a DC2 or DW that is left out
// as zero: the method has only one load on the long-term section. An error names what the model lacks.
// Invalid input is an error too.
func Weight(m bridge.Model, v vehicle.Vehicle, o Options) (Result, error) {
	m.NoDC2, m.NoDW = true, true
	g, err := girder.Interior(m)
	if err = cmp.Or(err, v.Validate(), o.Validate()); err != nil {
		return Result{}, err
	}
	s := search{model: m, options: o, girder: g, load: g.Line().Moving(beam.NewTrain(v))}
	if err := s.prepare(); err != nil {
		return Result{}, err
	}
	s.least = Result{
		WeightKip: math.Inf(1), Method: m.DesignMethod, GrossKip: v.GrossKip(),
		Impact: beam.StandardImpact(slices.Min(m.SpansFt)),
	}
	for _, stretch := range g.Stretches() {
		length := stretch.ToFt - stretch.FromFt
		steps := 1 + int(stepsPerSpan*length/m.SpansFt[stretch.Span])
		for step := range steps + 1 {
			x := stretch.FromFt + length*float64(step)/float64(steps)
			if err := s.try(stretch.Span, x, stretch.At(x)); err != nil {
				return Result{}, err
			}
		}
	}
	s.least.WeightKip = max(s.least.WeightKip, 0)
	return s.least, nil
}

type search struct {
	model              bridge.Model
	options            Options
	girder             *girder.Girder
	load               beam.Load
	positive, negative float64
	least              Result
}

func lacks(what string) error { return errors.New("a critical weight needs " + what) }

func (s *search) prepare() error {
	m := s.model
	if m.Girders != nil {
		s.positive = distribution.SOverEleven(m.Girders.SpacingFt)
	}
	given := cmp.Or(m.Distribution, &bridge.Distribution{})
	s.positive = cmp.Or(given.Moment, s.positive)
	s.negative = cmp.Or(given.NegativeMoment, s.positive)
	switch {
	case m.Material != bridge.Steel && m.Material != "":
		return lacks("a steel girder")
	case m.DesignMethod != bridge.ASD && m.DesignMethod != bridge.LFD:
		return lacks("a design_method of asd or lfd")
	case s.positive == 0:
		return lacks("a distribution factor for moment, or the girder spacing")
	case s.girder.Missing() != "":
		return lacks(s.girder.Missing())
	default:
		return nil
	}
}

func (s *search) try(span int, x float64, section girder.Section) error {
	dead, _ := s.girder.Dead(span, x)
	scale := s.redistributed(span, dead.DC1+dead.DC2+dead.DW)
	live := s.load.Moments(span, x)
	for _, flange := range [...]string{"bottom", "top"} {
		modulus := func(p bridge.Properties) float64 {
			if flange == "top" {
				return p.TopIn3 / 12
			}
			return p.BottomIn3 / 12
		}
		for _, side := range [...]beam.Side{beam.Greatest, beam.Least} {
			k := float64(side) * scale
			available, err := s.available(section, modulus, girder.Dead{DC1: k * dead.DC1, DC2: k * dead.DC2, DW: k * dead.DW})
			if err != nil {
				return err
			}
			r, extreme := s.least, live.On(side)
			r.Distribution = s.positive
			if side == beam.Least {
				r.Distribution = s.negative
			}
			liveKipFt := math.Abs(extreme.Value) * s.redistributed(span, extreme.Value)
			r.LiveKsi = liveKipFt * r.Distribution * (1 + r.Impact) / modulus(section.ShortTerm)
			r.WeightKip = r.GrossKip * available / r.LiveKsi
			if r.LiveKsi > 0 && r.WeightKip < s.least.WeightKip-1e-7 {
				r.XFt, r.Flange, r.Position, r.AvailableKsi, r.LiveKipFt = x, flange, extreme.Position, available, extreme.Value
				s.least = r
			}
		}
	}
	return nil
}

// available is the stress left for live load, given the dead-load moments in the sense of the live one.
func (s *search) available(section girder.Section, modulus func(bridge.Properties) float64,
	dead girder.Dead) (float64, error) {
	ω := s.options.Overstress
	if s.model.DesignMethod == bridge.ASD {
		if section.AllowableKsi == 0 || modulus(section.Bare) == 0 {
			return 0, lacks("allowable_ksi and both bare moduli on every section")
		}
		return ω*section.AllowableKsi - dead.DC1/modulus(section.Bare) - (dead.DC2+dead.DW)/modulus(section.LongTerm), nil
	}
	if section.FyKsi == 0 || modulus(section.ShortTerm) == 0 {
		return 0, lacks("fy_ksi and both short-term moduli on every section")
	}
	return 0.6 * (ω*section.FyKsi/1.3 - (dead.DC1+dead.DC2+dead.DW)/modulus(section.ShortTerm)), nil
}

// redistributed is the factor on a moment of that sign.
func (s *search) redistributed(span int, moment float64) float64 {
	left, right := s.girder.Line().ContinuousAt(span), s.girder.Line().ContinuousAt(span+1)
	switch {
	case !s.options.Redistribute || !left && !right:
		return 1
	case moment < 0:
		return 0.9
	case left && right:
		return 1.10
	default:
		return 1.05
	}
}
