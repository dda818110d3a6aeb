package plot

import (
	"cmp"

	"github.com/spanpass/spanpass/engine/bridge"
	"github.com/spanpass/spanpass/engine/girder"
	"github.com/spanpass/spanpass/engine/rating"
)

// CheckedSection draws the section at which a check was made, with its neutral axis.
// It is empty unless the check's capacity follows from the plans.
func CheckedSection(m bridge.Model, c rating.Check) string {
	line := girder.Interior
	if c.Girder == rating.Exterior {
		line = girder.Exterior
	}
	if c.Capacity == nil {
		return ""
	}
	g, err := line(m)
	if err != nil {
		return ""
	}
	// A station on a change of section belongs to both, so the check says which it took.
	for _, s := range g.Stretches() {
		if s.Span+1 == c.Span && s.ToFt > c.Capacity.SectionFt {
			if plans := s.At(c.XFt).Plans; plans != nil {
				return drawSection(*plans, c.Capacity.AxisIn)
			}
			break
		}
	}
	return ""
}

// Section draws one section of a model, as far as it has been entered. It is empty until the girder itself is valid.
func Section(m bridge.Model, s bridge.Section) string {
	slab, composite := m.SlabOn(s)
	if m.Girders != nil {
		slab.WidthIn = cmp.Or(slab.WidthIn, 12*m.Girders.SpacingFt)
	}
	drawn := bridge.Section{Plates: s.Plates, Concrete: s.Concrete}
	valid := func(s bridge.Section) bool {
		return bridge.Model{ID: "section", SpansFt: []float64{100},
			Sections: map[string]bridge.Section{"": s}}.Validate() == nil
	}
	if drawn.Plates == nil && drawn.Concrete == nil || !valid(drawn) {
		return ""
	}
	for _, add := range []func(*bridge.Section){
		func(more *bridge.Section) {
			if composite {
				more.Slab = &bridge.Slab{
					WidthIn: slab.WidthIn, ThicknessIn: slab.ThicknessIn, HaunchIn: slab.HaunchIn, ModularRatio: 1,
					BarsIn2: slab.BarsIn2, BarsHeightIn: slab.BarsHeightIn,
				}
			}
		},
		func(more *bridge.Section) { more.Bars = s.Bars },
		func(more *bridge.Section) { more.Strands = s.Strands },
	} {
		more := drawn
		add(&more)
		if valid(more) {
			drawn = more
		}
	}
	return drawSection(drawn, 0)
}
