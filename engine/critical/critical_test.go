package critical

import (
	"math"
	"strings"
	"testing"

	"github.com/spanpass/spanpass/engine/bridge"
	"github.com/spanpass/spanpass/engine/internal/reference"
	"github.com/spanpass/spanpass/engine/vehicle"
	"github.com/spanpass/spanpass/internal/testkit"
)

func rolledBeam(method bridge.DesignMethod) bridge.Model {
	return bridge.Model{
		ID: "made-up", DesignMethod: method, SpansFt: []float64{75}, Girders: &bridge.Girders{Count: 5, SpacingFt: 5.5},
		Sections: map[string]bridge.Section{"a": {DC1Klf: 0.8, FyKsi: 36, AllowableKsi: 20,
			Bare: &bridge.Properties{InertiaIn4: 12000, TopIn3: 675, BottomIn3: 700}}},
	}
}

func TestSimpleSpanByHand(t *testing.T) {
	// Dead load stresses the top flange to 10 ksi, and each kip adds 18.75 × 0.5 × 1.25 kip-ft.
	const ksiPerKip = 18.75 * 0.5 * 1.25 * 12 / 675
	axle := vehicle.Vehicle{Axles: []vehicle.Axle{{WeightKip: 7}}}
	for method, available := range map[bridge.DesignMethod]float64{bridge.ASD: 1.1*20 - 10,
		bridge.LFD: 0.6 * (1.1*36/1.3 - 10)} {
		got := testkit.Must(Weight(rolledBeam(method), axle, Options{Overstress: 1.1, Redistribute: true}))
		if math.Abs(got.WeightKip*ksiPerKip/available-1) > 1e-4 || got.Flange != "top" {
			t.Errorf("%s: %+v, want %g kip", method, got, available/ksiPerKip)
		}
	}
}

func TestMissingDataIsAnError(t *testing.T) {
	for want, change := range map[string]func(*bridge.Model){
		"design_method":  func(m *bridge.Model) { m.DesignMethod = "" },
		"steel girder":   func(m *bridge.Model) { m.Material = bridge.Timber },
		"girder spacing": func(m *bridge.Model) { m.Girders = nil },
		"dc1_klf":        func(m *bridge.Model) { m.Sections = nil },
		"moduli":         func(m *bridge.Model) { m.Sections["a"].Bare.TopIn3 = 0 },
	} {
		m := rolledBeam(bridge.LFD)
		change(&m)
		if _, err := Weight(m, reference.Vehicle(t, "su4"), Options{Overstress: 1.05}); err == nil ||
			!strings.Contains(err.Error(), want) {
			t.Errorf("want %q, got %v", want, err)
		}
	}
}
