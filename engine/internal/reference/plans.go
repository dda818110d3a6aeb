package reference

import "github.com/spanpass/spanpass/engine/bridge"

// The next four bridges follow examples A1, A2, A7 and A3 of the Manual for Bridge Evaluation, as far as those are
// known at second hand. Their curbs, decks and stirrups are made up.

func girders(count int, spacingFt float64) *bridge.Girders {
	return &bridge.Girders{Count: count, SpacingFt: spacingFt, OverhangFt: new(spacingFt / 2), CurbOffsetFt: new(1.0)}
}

func only(s bridge.Section) map[string]bridge.Section { return map[string]bridge.Section{"a": s} }

// RolledBeam is a composite W33×130 with a cover plate, on a span of 65 ft.
func RolledBeam() bridge.Model {
	flange := bridge.Flange{WidthIn: 11.51, ThicknessIn: 0.855}
	return bridge.Model{
		ID: "rolled-beam", Material: bridge.Steel, SpansFt: []float64{65}, Girders: girders(4, 88.0/12),
		Deck: &bridge.Deck{ThicknessIn: 7.25, DesignWheelKip: 16}, DC2Klf: 0.2444, NoDW: true,
		Sections: only(bridge.Section{
			DC1Klf: 0.8313, FyKsi: 36, Slab: &bridge.Slab{WidthIn: 88, ModularRatio: 9.2, FcKsi: 3},
			Plates: &bridge.Plates{
				TopFlange: flange, BottomFlange: flange, Web: bridge.Web{DepthIn: 31.39, ThicknessIn: 0.58},
				BottomCover: &bridge.Flange{WidthIn: 10.5, ThicknessIn: 0.625},
				Rolled:      &bridge.Rolled{AreaIn2: 38.26, InertiaIn4: 6699},
			},
		}),
	}
}

// Tee is a reinforced-concrete tee on a span of 26 ft.
func Tee() bridge.Model {
	return bridge.Model{
		ID: "tee", Material: bridge.ReinforcedConcrete, SpansFt: []float64{26}, Girders: girders(4, 6.52),
		Deck: &bridge.Deck{ThicknessIn: 6, DesignWheelKip: 16}, DC2Klf: 0.1, DWKlf: 0.33, WearingSurfaceMeasured: true,
		Sections: only(bridge.Section{
			DC1Klf: 0.902, FyKsi: 33, Bars: &bridge.BarLayers{{AreaIn2: 6.89, DepthIn: 26.61}},
			Concrete: &bridge.ConcreteSection{FcKsi: 3, DepthIn: 30, WebIn: 15, FlangeWidthIn: 78, FlangeIn: 6},
			Stirrups: &bridge.Stirrups{AreaIn2: 0.39, SpacingIn: 9},
		}),
	}
}

// Slab is a slab 14 in thick on a span of 21.5 ft.
func Slab() bridge.Model {
	return bridge.Model{
		ID: "slab", Material: bridge.ReinforcedConcrete, SpansFt: []float64{21.5}, Deck: &bridge.Deck{DesignWheelKip: 16},
		SlabBridge: &bridge.SlabBridge{WidthFt: 43, RoadwayFt: 40}, DC2Klf: 0.031, DWKlf: 0.042, WearingSurfaceMeasured: true,
		Sections: only(bridge.Section{
			DC1Klf: 0.175, FyKsi: 40, Bars: &bridge.BarLayers{{AreaIn2: 1.58, DepthIn: 12}},
			Concrete: &bridge.ConcreteSection{FcKsi: 3, DepthIn: 14, WebIn: 12},
		}),
	}
}

// Pretensioned is an AASHTO Type IV on a span of 80 ft, whose 32 straight strands are centered 3.75 in up.
func Pretensioned() bridge.Model {
	return bridge.Model{
		ID: "pretensioned", Material: bridge.Prestressed, SpansFt: []float64{80}, Girders: girders(4, 8.5),
		Deck: &bridge.Deck{ThicknessIn: 8.5, DesignWheelKip: 16}, DC2Klf: 0.25, DWKlf: 0.203,
		Sections: only(bridge.Section{
			DC1Klf: 1.9, Concrete: &bridge.ConcreteSection{Shape: bridge.AASHTOIV, FcKsi: 5, FciKsi: 4},
			Slab: &bridge.Slab{HaunchIn: 1, FcKsi: 4}, Stirrups: &bridge.Stirrups{AreaIn2: 0.4, SpacingIn: 12, FyKsi: 60},
			Strands: &bridge.Strands{
				AreaIn2: 0.153, FpuKsi: 270,
				Rows: []bridge.StrandRow{{Count: 12, HeightIn: 2}, {Count: 12, HeightIn: 4}, {Count: 8, HeightIn: 6}},
			},
		}),
	}
}

// Plates makes a welded girder from the widths and thicknesses of its top flange, web and bottom flange.
func Plates(top, web, bottom [2]float64) *bridge.Plates {
	return &bridge.Plates{
		TopFlange: bridge.Flange{WidthIn: top[0], ThicknessIn: top[1]}, Web: bridge.Web{DepthIn: web[0], ThicknessIn: web[1]},
		BottomFlange: bridge.Flange{WidthIn: bottom[0], ThicknessIn: bottom[1]},
	}
}

// PlateGirder is ThreeSpan with made-up plans.
func PlateGirder() bridge.Model {
	m := ThreeSpan()
	m.ID = "plate-girder"
	m.Sections = map[string]bridge.Section{
		"field": {
			DC1Klf: 1.1, FyKsi: 50, UnbracedFt: 20, Slab: &bridge.Slab{HaunchIn: 1.5, FcKsi: 4},
			Plates: Plates([2]float64{12, 0.75}, [2]float64{42, 0.5}, [2]float64{14, 0.875}),
		},
		"pier": {
			DC1Klf: 1.2, FyKsi: 50, UnbracedFt: 16,
			Slab:   &bridge.Slab{HaunchIn: 1.5, FcKsi: 4, BarsIn2: 8.4, BarsHeightIn: 50.5},
			Plates: Plates([2]float64{16, 1.125}, [2]float64{42, 0.5}, [2]float64{16, 1.375}),
		},
	}
	return m
}
