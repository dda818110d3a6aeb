package rating

import (
	"strings"
	"testing"

	"github.com/spanpass/spanpass/engine/bridge"
	"github.com/spanpass/spanpass/engine/internal/reference"
	"github.com/spanpass/spanpass/engine/vehicle"
	"github.com/spanpass/spanpass/internal/testkit"
)

// One axle governs at midspan, where hand arithmetic is easy: DC1 2,070, DC2 288, DW 315 and LL 600 kip-ft.
func oneAxle() vehicle.Vehicle { return vehicle.Vehicle{Axles: []vehicle.Axle{{WeightKip: 20}}} }

func composite(m *bridge.Model, s *bridge.Section) {
	m.Distribution = &bridge.Distribution{Moment: 1, Shear: 1}
	s.FyKsi, s.Capacity = 50, &bridge.Capacity{ShearKip: 420}
	s.Bare = &bridge.Properties{InertiaIn4: 50000, TopIn3: 1300, BottomIn3: 1700}
	s.LongTerm = &bridge.Properties{InertiaIn4: 100000, TopIn3: 4200, BottomIn3: 2200}
	s.ShortTerm = &bridge.Properties{InertiaIn4: 140000, TopIn3: 11000, BottomIn3: 2400}
}

func TestFirstYieldAndServiceByStages(t *testing.T) {
	r := testkit.Must(girder120(t, composite).RateAt(oneAxle(), Options{}, Crawl))
	flexure, service := find(t, r, Flexure, Interior), find(t, r, Service, Interior)
	testkit.Near(t, "first yield", *flexure.RatingFactor,
		(50-12*(1.25*2070/1700+(1.25*288+1.5*315)/2200))/(1.35*600*12/2400), 2e-4)
	hasNote(t, flexure, "first yield of the bottom flange")
	testkit.Near(t, "Service II", *service.RatingFactor, (47.5-12*(2070.0/1700+603.0/2200))/(600.0*12/2400), 2e-4)
}

func TestTopFlangeOfANoncompositeGirder(t *testing.T) {
	b := girder120(t, func(m *bridge.Model, s *bridge.Section) {
		composite(m, s)
		s.LongTerm, s.ShortTerm, s.TopFlangeHeld = nil, nil, true
	})
	r := testkit.Must(b.RateAt(oneAxle(), Options{}, Crawl))
	testkit.Near(t, "first yield", *find(t, r, Flexure, Interior).RatingFactor,
		(50.0*1300/12-1.25*2358-1.5*315)/(1.35*600), 2e-4)
	testkit.Near(t, "Service II", *find(t, r, Service, Interior).RatingFactor, (40.0*1300/12-2673)/600, 2e-4)
}

func TestNegativeFlexureOfSteel(t *testing.T) {
	rate := func(more change) Result {
		b := girder120(t, func(m *bridge.Model, s *bridge.Section) {
			composite(m, s)
			m.SpansFt, m.Continuous, m.Segments = []float64{120, 120}, true, nil
			more(m, s)
		})
		return testkit.Must(b.RateAt(oneAxle(), Options{}, Crawl))
	}
	if r := rate(func(*bridge.Model, *bridge.Section) {}); r.Verdict != Refer ||
		!strings.Contains(r.Reason, "compression_limit_ksi") {
		t.Errorf("%s: %s", r.Verdict, r.Reason)
	}
	// The slab is cracked, so the composite moduli earn nothing.
	buckling := find(t, rate(func(_ *bridge.Model, s *bridge.Section) { s.CompressionLimitKsi = 27 }), Flexure, Interior)
	hasTerms(t, buckling, map[string]float64{"C": 27.0 * 1700 / 12, "DC": 2358})

	withBars := find(t, rate(func(_ *bridge.Model, s *bridge.Section) {
		s.CompressionLimitKsi, s.Cracked = 27, &bridge.Properties{InertiaIn4: 70000, TopIn3: 2000, BottomIn3: 1900}
	}), Flexure, Interior)
	hasTerms(t, withBars, map[string]float64{"C": 1.25*2070 + (27-1.25*2070*12/1700)*1900/12})
}

func TestCapacityOfOtherMaterialsIsNeverDerived(t *testing.T) {
	b := girder120(t, func(m *bridge.Model, s *bridge.Section) {
		composite(m, s)
		m.Material = bridge.Prestressed
	})
	if r := testkit.Must(b.Rate(oneAxle(), Options{})); r.Verdict != Refer {
		t.Errorf("%s: %s", r.Verdict, r.Reason)
	}
}

func TestPlatesAloneAreEnough(t *testing.T) {
	b := girder120(t, func(_ *bridge.Model, s *bridge.Section) {
		*s = bridge.Section{DC1Klf: 1.15, FyKsi: 50, Slab: &bridge.Slab{ModularRatio: 8}, Plates: &bridge.Plates{
			TopFlange: bridge.Flange{WidthIn: 15, ThicknessIn: 0.75}, BottomFlange: bridge.Flange{WidthIn: 21, ThicknessIn: 1},
			Web: bridge.Web{DepthIn: 69, ThicknessIn: 0.5625},
		}}
	})
	r := testkit.Must(b.Rate(reference.Vehicle(t, "su4"), Options{}))
	if r.Verdict != Pass {
		t.Fatal(r.Reason)
	}
	slenderness := 69 / 0.5625
	hasTerms(t, find(t, r, Shear, Interior),
		map[string]float64{"C": 1.57 * 29000 * 5 / 50 / (slenderness * slenderness) * 0.58 * 50 * 69 * 0.5625})
}
