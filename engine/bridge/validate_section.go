package bridge

import (
	"math"

	"github.com/spanpass/spanpass/engine/internal/valid"
)

func (s Section) validate(m Model) error {
	var f valid.Fault
	f.Optional("dc1_klf", s.DC1Klf, 0.001, 100)
	f.Optional("kg_in4", s.KgIn4, 1, 1e10)
	f.Optional("fy_ksi", s.FyKsi, 20, 120)
	f.Optional("allowable_ksi", s.AllowableKsi, 1, 100)
	f.Optional("compression_limit_ksi", s.CompressionLimitKsi, 1, 120)
	f.In("bare", s.Bare.validate())
	f.In("long_term", s.LongTerm.validate())
	f.In("short_term", s.ShortTerm.validate())
	f.In("cracked", s.Cracked.validate())
	f.In("plates", s.Plates.validate())
	f.Optional("unbraced_ft", s.UnbracedFt, 1, 300)
	f.Optional("moment_gradient_factor", s.MomentGradientFactor, 1, 2.3)
	f.Unless(s.UnbracedFt == 0 || s.Plates != nil, "unbraced_ft needs the section's plates")
	f.Unless(s.MomentGradientFactor == 0 || s.UnbracedFt > 0, "moment_gradient_factor needs unbraced_ft")
	s.validateConcrete(&f, m)
	f.In("slab", s.Slab.validate(s, m))
	if c := s.Capacity; c != nil {
		f.Optional("capacity: positive_moment_kip_ft", c.PositiveMomentKipFt, 0.1, 1e7)
		f.Optional("capacity: negative_moment_kip_ft", c.NegativeMomentKipFt, 0.1, 1e7)
		f.Optional("capacity: shear_kip", c.ShearKip, 0.1, 1e6)
	}
	return f.Err
}

func (p *Properties) validate() error {
	if p == nil {
		return nil
	}
	var f valid.Fault
	f.Within("inertia_in4", p.InertiaIn4, 1, 1e10)
	f.Optional("top_in3", p.TopIn3, 0.1, 1e12)
	f.Optional("bottom_in3", p.BottomIn3, 0.1, 1e12)
	return f.Err
}

func (p *Plates) validate() error {
	if p == nil {
		return nil
	}
	var f valid.Fault
	f.In("top_flange", p.TopFlange.validate())
	f.Within("web: depth_in", p.Web.DepthIn, 2, 400)
	f.Within("web: thickness_in", p.Web.ThicknessIn, 0.1, 6)
	f.Optional("web: stiffener_spacing_in", p.Web.StiffenerSpacingIn, 6, 1200)
	f.Optional("web: fy_ksi", p.Web.FyKsi, 20, 120)
	f.In("bottom_flange", p.BottomFlange.validate())
	f.In("top_cover", p.TopCover.validate())
	f.In("bottom_cover", p.BottomCover.validate())
	if r := p.Rolled; r != nil && f.Err == nil {
		// Fillets add a little to the plates. More than that is a figure from another line of the handbook.
		beam := p.beam()
		f.Optional("rolled: area_in2", r.AreaIn2, math.Floor(0.9*beam.area), math.Ceil(1.06*beam.area))
		f.Optional("rolled: inertia_in4", r.InertiaIn4, math.Floor(0.9*beam.inertia), math.Ceil(1.06*beam.inertia))
	}
	return f.Err
}

func (p *Flange) validate() error {
	if p == nil {
		return nil
	}
	var f valid.Fault
	f.Within("width_in", p.WidthIn, 1, 200)
	f.Within("thickness_in", p.ThicknessIn, 0.1, 12)
	f.Optional("fy_ksi", p.FyKsi, 20, 120)
	return f.Err
}

func (s *Slab) validate(of Section, m Model) error {
	if s == nil {
		return nil
	}
	var f valid.Fault
	f.Unless(of.Plates != nil || of.Concrete != nil, "a slab needs the section's plates or concrete")
	f.Optional("width_in", s.WidthIn, 1, 600)
	f.Unless(s.WidthIn > 0 || m.Girders != nil, "width_in is needed, as the model has no girder spacing")
	f.Optional("thickness_in", s.ThicknessIn, 1, 48)
	f.Unless(s.ThicknessIn > 0 || m.Deck != nil && m.Deck.ThicknessIn > 0, "thickness_in is needed, as the deck has none")
	f.Within("haunch_in", s.HaunchIn, 0, 24)
	f.Optional("fc_ksi", s.FcKsi, 1, 30)
	f.Optional("bars_fy_ksi", s.BarsFyKsi, 20, 120)
	if c := of.Concrete; c != nil {
		f.Optional("modular_ratio", s.ModularRatio, 0.7, 3)
		f.Unless(s.BarsFyKsi == 0,
			"bars_fy_ksi is for a steel girder: on a concrete one all bars yield at the section's fy_ksi")
		if slab, _ := m.SlabOn(of); s.BarsIn2 > 0 {
			f.Within("bars_height_in", s.BarsHeightIn, c.HeightIn(), c.HeightIn()+slab.HaunchIn+slab.ThicknessIn)
		}
	} else if s.FcKsi == 0 || s.ModularRatio != 0 {
		f.Within("modular_ratio", s.ModularRatio, 1, 30)
	}
	f.Within("bars_in2", s.BarsIn2, 0, 200)
	if s.BarsIn2 > 0 && of.Plates != nil {
		f.Within("bars_height_in", s.BarsHeightIn, of.Plates.DepthIn(), of.Plates.DepthIn()+s.HaunchIn+48)
	}
	return f.Err
}
