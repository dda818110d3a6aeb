package girder

import (
	"cmp"

	"github.com/spanpass/spanpass/engine/bridge"
)

// Section is a cross-section with all that follows from the model filled in. Zero is unknown.
type Section struct {
	DC1Klf, KgIn4                            float64
	FyKsi, AllowableKsi, CompressionLimitKsi float64
	Bare, LongTerm, ShortTerm                bridge.Properties
	// TopFlangeHeld is set where the model says so. See also Composite.
	TopFlangeHeld bool
	// Cracked is known only where the model gives it, or the slab's bars.
	Cracked  bridge.Properties
	Capacity bridge.Capacity
	// WebShearKip is the shear capacity that follows from the plates.
	WebShearKip float64
}

// Composite reports whether the deck helps to carry live load.
func (s Section) Composite() bool { return s.ShortTerm.InertiaIn4 > 1.001*s.Bare.InertiaIn4 }

// resolve fills in a section. The slab defaults hold its width, less the limit of 12 depths, and its thickness.
func resolve(s bridge.Section, defaults bridge.Slab) Section {
	r := Section{DC1Klf: s.DC1Klf, KgIn4: s.KgIn4, FyKsi: s.FyKsi, AllowableKsi: s.AllowableKsi, CompressionLimitKsi: s.CompressionLimitKsi}
	r.TopFlangeHeld = s.TopFlangeHeld
	if s.Capacity != nil {
		r.Capacity = *s.Capacity
	}
	if p := s.Plates; p != nil {
		r.Bare = p.Bare()
		if s.FyKsi > 0 {
			r.WebShearKip = p.Web.ShearKip(s.FyKsi)
		}
		if s.Slab != nil {
			slab := complete(*s.Slab, defaults)
			r.LongTerm, r.ShortTerm = p.LongTerm(slab), p.ShortTerm(slab)
			r.KgIn4 = cmp.Or(r.KgIn4, p.KgIn4(slab))
			if slab.BarsIn2 > 0 {
				r.Cracked = p.Cracked(slab)
			}
		}
	}
	r.Bare = stage(s.Bare, r.Bare, bridge.Properties{})
	r.LongTerm = stage(s.LongTerm, r.LongTerm, r.Bare)
	r.ShortTerm = stage(s.ShortTerm, r.ShortTerm, r.LongTerm)
	r.Cracked = stage(s.Cracked, r.Cracked, bridge.Properties{})
	return r
}

func complete(slab, defaults bridge.Slab) bridge.Slab {
	slab.ThicknessIn = cmp.Or(slab.ThicknessIn, defaults.ThicknessIn)
	slab.WidthIn = cmp.Or(slab.WidthIn, min(defaults.WidthIn, 12*slab.ThicknessIn))
	return slab
}

// stage takes each property from the first of three that knows it.
func stage(given *bridge.Properties, derived, before bridge.Properties) bridge.Properties {
	if given == nil {
		given = &derived
	}
	return bridge.Properties{
		InertiaIn4: cmp.Or(given.InertiaIn4, derived.InertiaIn4, before.InertiaIn4),
		TopIn3:     cmp.Or(given.TopIn3, derived.TopIn3, before.TopIn3),
		BottomIn3:  cmp.Or(given.BottomIn3, derived.BottomIn3, before.BottomIn3),
	}
}

// blend is a fraction of the way along a taper. What is unknown at either end is unknown between.
type blend float64

func (t blend) of(a, b float64) float64 {
	if a == 0 || b == 0 {
		return 0
	}
	return a + float64(t)*(b-a)
}

func (t blend) properties(a, b bridge.Properties) bridge.Properties {
	return bridge.Properties{InertiaIn4: t.of(a.InertiaIn4, b.InertiaIn4), TopIn3: t.of(a.TopIn3, b.TopIn3), BottomIn3: t.of(a.BottomIn3, b.BottomIn3)}
}

func (t blend) sections(a, b Section) Section {
	return Section{
		DC1Klf: t.of(a.DC1Klf, b.DC1Klf), KgIn4: t.of(a.KgIn4, b.KgIn4),
		FyKsi: t.of(a.FyKsi, b.FyKsi), AllowableKsi: t.of(a.AllowableKsi, b.AllowableKsi),
		CompressionLimitKsi: t.of(a.CompressionLimitKsi, b.CompressionLimitKsi),
		Bare:                t.properties(a.Bare, b.Bare), LongTerm: t.properties(a.LongTerm, b.LongTerm),
		ShortTerm: t.properties(a.ShortTerm, b.ShortTerm), Cracked: t.properties(a.Cracked, b.Cracked),
		Capacity: bridge.Capacity{
			PositiveMomentKipFt: t.of(a.Capacity.PositiveMomentKipFt, b.Capacity.PositiveMomentKipFt),
			NegativeMomentKipFt: t.of(a.Capacity.NegativeMomentKipFt, b.Capacity.NegativeMomentKipFt),
			ShearKip:            t.of(a.Capacity.ShearKip, b.Capacity.ShearKip),
		},
		WebShearKip: t.of(a.WebShearKip, b.WebShearKip), TopFlangeHeld: a.TopFlangeHeld && b.TopFlangeHeld,
	}
}

func (t blend) plates(a, b bridge.Plates) *bridge.Plates {
	flange := func(a, b bridge.Flange) bridge.Flange {
		return bridge.Flange{WidthIn: t.of(a.WidthIn, b.WidthIn), ThicknessIn: t.of(a.ThicknessIn, b.ThicknessIn)}
	}
	return &bridge.Plates{
		TopFlange: flange(a.TopFlange, b.TopFlange), BottomFlange: flange(a.BottomFlange, b.BottomFlange),
		Web: bridge.Web{
			DepthIn: t.of(a.Web.DepthIn, b.Web.DepthIn), ThicknessIn: t.of(a.Web.ThicknessIn, b.Web.ThicknessIn),
			StiffenerSpacingIn: t.of(a.Web.StiffenerSpacingIn, b.Web.StiffenerSpacingIn),
		},
	}
}

// taper is the section part of the way from a to b. Between two plate girders it is the plates
// that vary linearly, since a straight line between their properties would overstate the middle.
func (t blend) taper(a, b bridge.Section, defaults bridge.Slab) Section {
	if a.Plates == nil || b.Plates == nil {
		return t.sections(resolve(a, defaults), resolve(b, defaults))
	}
	plates := t.plates(*a.Plates, *b.Plates)
	return t.sections(resolve(withPlates(a, plates), defaults), resolve(withPlates(b, plates), defaults))
}

func withPlates(s bridge.Section, plates *bridge.Plates) bridge.Section {
	if s.Slab != nil {
		slab := *s.Slab
		slab.BarsHeightIn += plates.DepthIn() - s.Plates.DepthIn()
		s.Slab = &slab
	}
	s.Plates = plates
	return s
}
