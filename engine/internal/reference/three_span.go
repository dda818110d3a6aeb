package reference

import "github.com/spanpass/spanpass/engine/bridge"

// ThreeSpan is a made-up continuous bridge of 80, 100 and 80 ft, with heavier sections over its piers.
func ThreeSpan() bridge.Model {
	section := func(klf, inertia, sagging, hogging, shear float64) bridge.Section {
		return bridge.Section{
			DC1Klf: klf, KgIn4: 28 * inertia, Bare: &bridge.Properties{InertiaIn4: inertia},
			Capacity: &bridge.Capacity{PositiveMomentKipFt: sagging, NegativeMomentKipFt: hogging, ShearKip: shear},
		}
	}
	return bridge.Model{
		ID: "three-span", Material: bridge.Steel, SpansFt: []float64{80, 100, 80}, Continuous: true,
		Girders: &bridge.Girders{Count: 5, SpacingFt: 8, OverhangFt: new(3.0), CurbOffsetFt: new(1.5)},
		Deck:    &bridge.Deck{ThicknessIn: 9, DesignWheelKip: 16},
		DC2Klf:  0.16, DWKlf: 0.175,
		Sections: map[string]bridge.Section{"field": section(1.05, 19000, 4200, 2400, 380),
			"pier": section(1.15, 29000, 4600, 3900, 420)},
		Segments: []bridge.Segment{
			{ToFt: 62, Section: "field"}, {ToFt: 100, Section: "pier"}, {ToFt: 160, Section: "field"},
			{ToFt: 198, Section: "pier"}, {ToFt: 260, Section: "field"},
		},
	}
}
