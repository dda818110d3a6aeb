package girder

import (
	"cmp"
	"math"

	"github.com/spanpass/spanpass/engine/bridge"
	"github.com/spanpass/spanpass/engine/internal/capacity"
)

// surroundings is what a section takes from the bridge around it.
type surroundings struct {
	// bridge has the model's deck and girders alone.
	bridge bridge.Model
	// tributaryIn is the girder's share of the deck's width, and is infinite if the model has no girders.
	tributaryIn, spanFt float64
	steelFromPlans      bool
}

func newSurroundings(m bridge.Model, exterior bool) surroundings {
	c := surroundings{
		bridge: bridge.Model{Deck: m.Deck, Girders: m.Girders}, tributaryIn: math.Inf(1),
		steelFromPlans: anySection(m, hasSteelPlans),
	}
	if g := m.Girders; g != nil {
		c.tributaryIn = 12 * g.SpacingFt
		if exterior && g.OverhangFt != nil {
			c.tributaryIn = 12 * min(g.SpacingFt, g.SpacingFt/2+*g.OverhangFt)
		}
	}
	return c
}

func (c surroundings) inSpan(lengthFt float64) surroundings {
	c.spanFt = lengthFt
	return c
}

func anySection(m bridge.Model, is func(bridge.Section) bool) bool {
	for _, s := range m.Sections {
		if is(s) {
			return true
		}
	}
	return false
}

// hasSteelPlans reports whether a section says more of its steel than first yield needs.
func hasSteelPlans(s bridge.Section) bool {
	p := s.Plates
	return p != nil && (s.UnbracedFt > 0 || s.Slab != nil && s.Slab.FcKsi > 0 ||
		p.Rolled != nil || p.TopCover != nil || p.BottomCover != nil ||
		p.TopFlange.FyKsi > 0 || p.Web.FyKsi > 0 || p.BottomFlange.FyKsi > 0)
}

// complete fills in a section's slab, and counts no more of the deck than is the girder's.
func (c surroundings) complete(s bridge.Section) bridge.Section {
	// Plans round the spacing and the width apart.
	mostIn := c.tributaryIn + 0.5
	if concrete := s.Concrete; concrete != nil && concrete.Shape != bridge.Box && concrete.FlangeWidthIn > mostIn {
		s.Concrete = new(*concrete)
		s.Concrete.FlangeWidthIn = max(c.tributaryIn, concrete.WebIn)
	}
	slab, composite := c.bridge.SlabOn(s)
	if !composite {
		return s
	}
	switch {
	case s.Concrete == nil && !c.steelFromPlans:
		slab.WidthIn = cmp.Or(slab.WidthIn, min(12*(c.spanFt/4), c.tributaryIn, 12*slab.ThicknessIn))
	case slab.WidthIn == 0 || slab.WidthIn > mostIn:
		slab.WidthIn = c.tributaryIn
	}
	switch {
	case slab.ModularRatio > 0:
	case s.Concrete == nil:
		slab.ModularRatio = capacity.SteelModularRatio(slab.FcKsi)
	case s.Concrete.FcKsi > 0 && slab.FcKsi > 0:
		slab.ModularRatio = math.Sqrt(s.Concrete.FcKsi / slab.FcKsi)
	default:
		slab.ModularRatio = 1
	}
	s.Slab = &slab
	return s
}
