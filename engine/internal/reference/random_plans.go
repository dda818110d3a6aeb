package reference

import (
	"github.com/spanpass/spanpass/engine/bridge"
)

// SteelPlans is a plate girder that may be composite, hybrid, stiffened or cover-plated.
func (r Random) SteelPlans() bridge.Section {
	depth := r.Between(30, 72)
	flange := func() [2]float64 { return [2]float64{r.Between(14, 20), r.Between(0.9, 2)} }
	s := bridge.Section{
		DC1Klf: 1.4, KgIn4: 800000, FyKsi: []float64{36, 50, 70}[r.IntN(3)], UnbracedFt: r.Between(5, 25),
		Plates: Plates(flange(), [2]float64{depth, r.Between(0.5, 0.8)}, flange()),
	}
	if r.IntN(3) == 0 {
		s.Plates.Web.FyKsi = 36
	}
	if r.IntN(2) == 0 {
		s.Plates.Web.StiffenerSpacingIn = depth * r.Between(0.8, 3.5)
	}
	if r.IntN(4) == 0 {
		s.Plates.BottomCover = &bridge.Flange{WidthIn: 12, ThicknessIn: r.Between(0.4, 1)}
	}
	if r.IntN(4) > 0 {
		s.Slab = &bridge.Slab{
			WidthIn: r.Between(60, 110), ThicknessIn: 8, HaunchIn: r.Between(0, 3), FcKsi: r.Between(3, 5), BarsFyKsi: 60,
		}
		s.Slab.BarsIn2, s.Slab.BarsHeightIn = r.Between(2, 10), s.Plates.DepthIn()+s.Slab.HaunchIn+4
	}
	return s
}

// TeePlans is a reinforced-concrete tee with bars at top and bottom.
func (r Random) TeePlans() bridge.Section {
	depth := r.Between(28, 54)
	return bridge.Section{
		DC1Klf: 1.8, FyKsi: []float64{33, 40, 60}[r.IntN(3)],
		Stirrups: &bridge.Stirrups{AreaIn2: 0.4, SpacingIn: r.Between(6, 30)},
		Concrete: &bridge.ConcreteSection{
			FcKsi: r.Between(2.5, 6), DepthIn: depth, WebIn: r.Between(12, 20), FlangeWidthIn: r.Between(40, 90),
			FlangeIn: r.Between(4, 8),
		},
		Bars: &bridge.BarLayers{
			{AreaIn2: r.Between(4, 14), DepthIn: depth - 3}, {AreaIn2: r.Between(1, 8), DepthIn: depth - 7},
			{AreaIn2: r.Between(4, 14), DepthIn: 2.5},
		},
	}
}

// PretensionedPlans is a standard shape, some of whose strands may be harped or debonded.
func (r Random) PretensionedPlans() bridge.Section {
	shape := bridge.Shapes()[2+r.IntN(7)]
	s := bridge.Section{
		DC1Klf: 2, FyKsi: 60, Concrete: &bridge.ConcreteSection{Shape: shape, FcKsi: r.Between(5, 9), FciKsi: 4.5},
		Slab:     &bridge.Slab{WidthIn: r.Between(60, 110), ThicknessIn: 8, HaunchIn: r.Between(0, 2), FcKsi: 4},
		Stirrups: &bridge.Stirrups{AreaIn2: 0.4, SpacingIn: r.Between(4, 20)},
		Bars:     &bridge.BarLayers{{AreaIn2: r.Between(6, 14), DepthIn: 4}},
		Strands: &bridge.Strands{
			AreaIn2: []float64{0.153, 0.217}[r.IntN(2)], FpuKsi: 270, EndIn: r.Between(0, 9),
			Rows: []bridge.StrandRow{{Count: 8 + r.IntN(5), HeightIn: 2}, {Count: 4 + r.IntN(8), HeightIn: 4},
				{Count: 2 + r.IntN(6), HeightIn: 6}},
		},
	}
	switch last := &s.Strands.Rows[2]; r.IntN(3) {
	case 0:
		s.Strands.HarpFt, last.EndHeightIn = r.Between(12, 20), s.Concrete.HeightIn()-4
	case 1:
		last.DebondedFt = r.Between(3, 12)
	}
	return s
}

// FromPlans is Bridge with sections of steel, of reinforced concrete or with strands, and no typed capacity.
func (r Random) FromPlans() bridge.Model {
	m, section := r.Bridge(), r.SteelPlans
	switch r.IntN(3) {
	case 0:
		m.Material, section = bridge.ReinforcedConcrete, r.TeePlans
		for i := range m.SpansFt {
			m.SpansFt[i] = 15 + m.SpansFt[i]/4
		}
	case 1:
		m.Material, m.MadeContinuous, m.BearingIn, section = bridge.Prestressed, new(m.Continuous), 10, r.PretensionedPlans
		for i := range m.SpansFt {
			m.SpansFt[i] = 35 + m.SpansFt[i]/3
		}
	}
	for _, name := range []string{"a", "b", "c"} {
		m.Sections[name] = section()
	}
	for i := range m.Segments {
		s := &m.Segments[i]
		s.ToFt *= m.LengthFt() / m.Segments[len(m.Segments)-1].ToFt
		if m.Material == bridge.Prestressed {
			s.EndSection = ""
		}
	}
	return m
}
