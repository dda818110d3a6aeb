package distribution

import (
	"math"
	"strings"
	"testing"

	"github.com/spanpass/spanpass/internal/testkit"
)

func example() Geometry {
	return Geometry{Girders: 5, SpacingFt: 8, SpanFt: 120, DeckIn: 9, KgIn4: 761098, CurbOffsetFt: 1.5}
}

func TestRulesAndFallbacks(t *testing.T) {
	wide, dual := []float64{8}, []float64{4, 10, 4}
	same := func(*Geometry) {}
	for _, c := range []struct {
		change         func(*Geometry)
		Case           Case
		rule, fallback string
		factor         float64
	}{
		{same, Case{}, "two or more lanes", "", 0.5832},
		{same, Case{GapsFt: wide}, "two or more lanes", "", 0.5832},
		{same, Case{Traffic: OneLane, GapsFt: wide}, "÷ 1.2", "", 0.3363},
		{same, Case{Traffic: Alone, GapsFt: wide}, "2011", "", 0.3265},
		{same, Case{Traffic: Alone, GapsFt: wide, Effect: NegativeMoment}, "2011", "", 1.3 * 0.3265},
		{same, Case{Traffic: Alone, GapsFt: wide, Effect: Shear}, "2009", "", 0.5361},
		{same, Case{Traffic: Alone, GapsFt: []float64{7.9}}, "÷ 1.2", "under 8 ft", 0.3363},
		{same, Case{Traffic: Alone, GapsFt: []float64{4, 11, 4}}, "lever", "middle wheel gap", 1.5 / 4},
		{same, Case{Traffic: Alone, GapsFt: []float64{3, 10, 4}}, "lever", "outer wheel gap", 1.625 / 4},
		{same, Case{Traffic: Alone, GapsFt: []float64{4, 4}}, "lever", "neither two", 2.0 / 3},
		{same, Case{GapsFt: []float64{4}}, "lever", "6 ft or more", 1},
		{func(g *Geometry) { g.Girders = 4 }, Case{Traffic: Alone, GapsFt: wide}, "2009", "", 0.3216},
		{func(g *Geometry) { g.Girders = 4 }, Case{Traffic: Alone, GapsFt: wide, Edition: Edition2011}, "÷ 1.2",
			"five girders", 0.3363},
		{func(g *Geometry) { g.Girders = 3 }, Case{Traffic: Alone, GapsFt: wide}, "lever", "four girders", 0.5},
		{func(g *Geometry) { g.SpanFt = 161 }, Case{Traffic: Alone, GapsFt: dual}, "lever", "40 to 160", 0.375},
		{func(g *Geometry) { g.SpacingFt = 4.9 }, Case{Traffic: Alone, GapsFt: wide, Effect: Shear}, "÷ 1.2", "5 to 15",
			0.556 / 1.2},
		{func(g *Geometry) { g.DeckIn = 5.9 }, Case{Traffic: Alone, GapsFt: wide, Effect: Shear}, "÷ 1.2", "6 to 13",
			0.68 / 1.2},
		{func(g *Geometry) { g.DeckIn = 13 }, Case{Traffic: Alone, GapsFt: wide, Edition: Edition2009}, "lever",
			"4.5 to 12", 0.5},
		{func(g *Geometry) { g.SkewDeg = 61 }, Case{Traffic: Alone, GapsFt: wide, Effect: Shear}, "÷ 1.2", "over 60°",
			0.68 / 1.2},
		{func(g *Geometry) { g.SpanFt = 19 }, Case{}, "lever", "20 to 240", 0.875},
		{func(g *Geometry) { g.KgIn4 = 8e6 }, Case{}, "lever", "Kg", 0.875},
		{func(g *Geometry) { g.Timber = true }, Case{}, "lever", "timber", 0.875},
		{func(g *Geometry) { g.SpacingFt = 20 }, Case{}, "lever", "3.5 to 16", 0.85 * (1 + 0.7 + 0.2 + 0.8 + 0.5 + 0.5) / 2},

		{same, Case{Exterior: true}, "rigid", "", 0.725},
		{same, Case{Exterior: true, Traffic: Alone}, "lever", "", 0.5625},
		{same, Case{Exterior: true, Traffic: Centred}, "rigid", "", 0.225},
		{same, Case{Exterior: true, Traffic: Alone, GapsFt: []float64{10, 2}}, "lever", "", (7.5 + 5.5) / 8 / 3},
		{func(g *Geometry) { g.CurbOffsetFt = 6 }, Case{Exterior: true}, "lever", "−1 to 5.5", 1.2 * (12 + 6) / 16},
	} {
		g := example()
		c.change(&g)
		got := testkit.Must(g.Share(c.Case))
		testkit.Near(t, c.rule+" "+c.fallback, got.Factor, c.factor, 2e-4)
		if !strings.Contains(got.Rule, c.rule) || !strings.Contains(got.Fallback, c.fallback) || c.fallback == "" &&
			got.Fallback != "" {
			t.Errorf("%+v: got %+v, want %q after %q", c.Case, got, c.rule, c.fallback)
		}
	}
}

func TestSkew(t *testing.T) {
	square, skewed := example(), example()
	skewed.SkewDeg = -45
	stiffness := 761098.0 / (12 * 120 * 729)
	dual := []float64{4, 10, 4}
	for c, want := range map[*Case]float64{
		{}:                              1 - 0.25*math.Pow(stiffness, 0.25)*math.Sqrt(8.0/120),
		{Effect: Shear}:                 1,
		{Exterior: true}:                1, // The rigid section governs, and takes no reduction.
		{Exterior: true, Effect: Shear}: 1 + 0.2*math.Pow(stiffness, -0.3),

		{FirstInterior: true, Effect: Shear}:                                       1 + 0.2*math.Pow(stiffness, -0.3),
		{FirstInterior: true, Effect: Shear, Traffic: Alone}:                       1 + 0.2*math.Pow(stiffness, -0.3),
		{FirstInterior: true, Effect: Shear, Traffic: Alone, GapsFt: []float64{8}}: 0.77,

		{Traffic: Alone, GapsFt: []float64{8}}:                0.95,
		{Traffic: Alone, GapsFt: []float64{8}, Effect: Shear}: 0.77,
		{Traffic: Alone, GapsFt: dual}:                        0.64,
		{Traffic: Alone, GapsFt: dual, Effect: Shear}:         0.49,
	} {
		testkit.Near(t, "the effect of skew", testkit.Must(skewed.Share(*c)).Factor/testkit.Must(square.Share(*c)).Factor,
			want, 2e-4)
	}
	skewed.SkewDeg = 29
	testkit.Near(t, "the reduction under 30°", skewed.MomentSkew(), 1, 2e-4)
	skewed.SpanFt = 15
	if _, err := skewed.Share(Case{Exterior: true, Effect: Shear}); err == nil {
		t.Error("the skew correction is extrapolated")
	}
}

func TestLanes(t *testing.T) {
	for roadway, want := range map[float64]int{11: 1, 19.9: 1, 20: 2, 35.9: 2, 36: 3} {
		if got := (Geometry{Girders: 2, SpacingFt: roadway}).Lanes(); got != want {
			t.Errorf("%g ft has %d lanes", roadway, got)
		}
	}
}
