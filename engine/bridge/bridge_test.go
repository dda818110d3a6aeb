package bridge_test

import (
	"math"
	"strings"
	"testing"

	"github.com/spanpass/spanpass/engine/bridge"
	"github.com/spanpass/spanpass/engine/internal/reference"
)

func TestValidateNamesTheFault(t *testing.T) {
	for want, change := range map[string]func(*bridge.Model){
		"id is missing":              func(m *bridge.Model) { m.ID = " " },
		"span 2 is NaN":              func(m *bridge.Model) { m.SpansFt[1] = math.NaN() },
		"no pier follows span 3":     func(m *bridge.Model) { m.JointsAfterSpans = []int{3} },
		`material is "iron"`:         func(m *bridge.Model) { m.Material = "iron" },
		"dw_klf is -1":               func(m *bridge.Model) { m.DWKlf = -1 },
		"condition_factor is 1.1":    func(m *bridge.Model) { m.ConditionFactor = 1.1 },
		"girders: count is 1":        func(m *bridge.Model) { m.Girders.Count = 1 },
		"curb beyond overhang_ft":    func(m *bridge.Model) { m.Girders.CurbOffsetFt = new(4.0) },
		"top_bars: bars need":        func(m *bridge.Model) { m.Deck.TopBars = &bridge.Bars{} },
		"end at 260 ft, but":         func(m *bridge.Model) { m.SpansFt[0] = 90 },
		"segment 2: to_ft":           func(m *bridge.Model) { m.Segments[1].ToFt = 62 },
		`no section "x"`:             func(m *bridge.Model) { m.Segments[0].EndSection = "x" },
		"segments must say":          func(m *bridge.Model) { m.Segments = nil },
		"exterior: the segments end": func(m *bridge.Model) { m.Exterior = &bridge.Exterior{Segments: m.Segments[:2]} },
		`"pier": capacity: shear`:    func(m *bridge.Model) { m.Sections["pier"].Capacity.ShearKip = math.Inf(1) },
		"needs the section's plates": func(m *bridge.Model) { m.Sections["pier"] = bridge.Section{Slab: &bridge.Slab{}} },
	} {
		m := reference.ThreeSpan()
		change(&m)
		if err := m.Validate(); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("want %q, got %v", want, err)
		}
	}
}

func TestWebShear(t *testing.T) {
	root := math.Sqrt(29000.0 * 5 / 50)
	for web, c := range map[bridge.Web]float64{
		{DepthIn: 30, ThicknessIn: 0.5}:                          1,
		{DepthIn: 35, ThicknessIn: 0.5}:                          1.12 * root / 70,
		{DepthIn: 60, ThicknessIn: 0.5}:                          1.57 * root * root / (120 * 120),
		{DepthIn: 60, ThicknessIn: 0.5, StiffenerSpacingIn: 60}:  2 * 1.57 * root * root / (120 * 120),
		{DepthIn: 60, ThicknessIn: 0.5, StiffenerSpacingIn: 100}: 1.57 * root * root / (120 * 120),
	} {
		if got, want := web.ShearKip(50), c*0.58*50*web.DepthIn*web.ThicknessIn; math.Abs(got-want) > 1e-9 {
			t.Errorf("%+v: %g kip, want %g", web, got, want)
		}
	}
}
