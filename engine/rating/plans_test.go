package rating

import (
	"slices"
	"strings"
	"testing"

	"github.com/spanpass/spanpass/engine/bridge"
	"github.com/spanpass/spanpass/engine/internal/reference"
	"github.com/spanpass/spanpass/engine/vehicle"
	"github.com/spanpass/spanpass/internal/testkit"
)

// with changes a model and its section "a", or else its section "pier".
func with(m bridge.Model, change change) bridge.Model {
	name := "a"
	if _, ok := m.Sections[name]; !ok {
		name = "pier"
	}
	s := m.Sections[name]
	change(&m, &s)
	m.Sections[name] = s
	return m
}

func boxes() bridge.Model {
	return with(reference.Pretensioned(), func(m *bridge.Model, s *bridge.Section) {
		m.Girders = &bridge.Girders{
			Count: 9, SpacingFt: 4, OverhangFt: new(2.0), CurbOffsetFt: new(0.5), Arrangement: bridge.AdjacentTied,
		}
		m.DC2Klf, m.DWKlf, s.DC1Klf, s.Slab = 0.07, 0.1, 0.87, nil
		s.Concrete = &bridge.ConcreteSection{
			Shape: bridge.Box, FcKsi: 6, FciKsi: 4.5, DepthIn: 39, WebIn: 10, FlangeWidthIn: 48, FlangeIn: 5.5,
			BottomFlangeIn: 5.5,
		}
		s.Strands.Rows = s.Strands.Rows[:2]
	})
}

func atCrawl(m bridge.Model, v vehicle.Vehicle) Result {
	return testkit.Must(prepared(m).RateAt(v, Options{}, Crawl))
}

func governedBy(t *testing.T, c Check, rule string) {
	t.Helper()
	if c.Capacity == nil || !strings.Contains(c.Capacity.Rule, rule) {
		t.Fatalf("%s is not governed by %q: %+v, %q", c.Subject(), rule, c.Capacity, c.Missing)
	}
}

func capacityTerm(c Check, symbol string) float64 {
	value, _ := Check{Terms: c.Capacity.Terms}.Term(symbol)
	return value
}

func hogging(t *testing.T, r Result) Check {
	t.Helper()
	r.Checks = slices.DeleteFunc(slices.Clone(r.Checks), func(c Check) bool { return c.Effect != NegativeMoment })
	return find(t, r, Flexure, Interior)
}

func TestEachKindPassesALightTruckFromItsPlans(t *testing.T) {
	for _, m := range []bridge.Model{
		reference.RolledBeam(), reference.PlateGirder(), reference.Tee(), reference.Slab(), reference.Pretensioned(), boxes(),
	} {
		r := testkit.Must(prepared(m).Rate(reference.Vehicle(t, "type3"), Options{}))
		if !r.passes() || slices.ContainsFunc(r.Checks, func(c Check) bool { return c.Girder != "" && c.Capacity == nil }) {
			t.Errorf("%s: %s: %s", m.ID, r.Verdict, r.Reason)
		}
		points := testkit.Must(prepared(m).Profile(reference.Vehicle(t, "type3"), Options{}, r.Crossing, Interior))
		for _, p := range points {
			if moment := p.Moment; !(moment.Max <= moment.MaxCapacity+1e-6 && moment.MaxCapacity-moment.MinCapacity < 1e5) {
				t.Fatalf("%s is drawn with %+v", m.ID, p)
			}
		}
	}
}

func TestPlansThatAreSilentOrOutOfRangeRefer(t *testing.T) {
	type model = func() bridge.Model
	continuous := func(m *bridge.Model) { m.SpansFt, m.Continuous = append(m.SpansFt, m.SpansFt...), true }
	for _, c := range []struct {
		want string
		model
		change
	}{
		{"fy_ksi", reference.RolledBeam, func(_ *bridge.Model, s *bridge.Section) { s.FyKsi = 0 }},
		{"unbraced_ft", reference.RolledBeam, func(_ *bridge.Model, s *bridge.Section) { s.Slab, s.KgIn4 = nil, 2e5 }},
		{"weigh about", reference.RolledBeam, func(_ *bridge.Model, s *bridge.Section) { s.DC1Klf = 0.15 }},
		{"unbraced_ft", reference.PlateGirder, func(_ *bridge.Model, s *bridge.Section) { s.UnbracedFt = 0 }},
		{"150 times", reference.PlateGirder, func(_ *bridge.Model, s *bridge.Section) { s.Plates.Web.ThicknessIn = 0.27 }},
		{"24 times", reference.PlateGirder, func(_ *bridge.Model, s *bridge.Section) { s.Plates.TopFlange.WidthIn = 28 }},
		{"10 times", reference.PlateGirder, func(_ *bridge.Model,
			s *bridge.Section) {
			s.Plates.BottomFlange.WidthIn = 32.9
		}},
		{"fc_ksi", reference.Tee, func(_ *bridge.Model, s *bridge.Section) { s.Concrete.FcKsi = 0 }},
		{"2.4 to 15", reference.Tee, func(_ *bridge.Model, s *bridge.Section) { s.Concrete.FcKsi = 2 }},
		{"fy_ksi", reference.Tee, func(_ *bridge.Model, s *bridge.Section) { s.FyKsi = 0 }},
		{"above 60", reference.Tee, func(_ *bridge.Model, s *bridge.Section) { s.FyKsi = 75 }},
		{"stirrups", reference.Tee, func(_ *bridge.Model, s *bridge.Section) { s.Stirrups = nil }},
		{"positive moment", reference.Tee, func(_ *bridge.Model, s *bridge.Section) { s.Bars = nil }},
		{"positive moment", reference.Tee, func(_ *bridge.Model, s *bridge.Section) { (*s.Bars)[0].DepthIn = 3.39 }},
		{"negative moment", reference.Tee, func(m *bridge.Model, _ *bridge.Section) { continuous(m) }},
		{"four times", reference.Tee, func(m *bridge.Model, _ *bridge.Section) { m.SpansFt[0] = 9 }},
		{"at most 8%", reference.Slab, func(_ *bridge.Model, s *bridge.Section) { (*s.Bars)[0].AreaIn2 *= 43 }},
		{"2.4 to 15", reference.Pretensioned, func(_ *bridge.Model, s *bridge.Section) { s.Slab.FcKsi = 28 }},
		{"2.4 to 10", reference.RolledBeam, func(_ *bridge.Model, s *bridge.Section) { s.Slab.FcKsi = 28 }},
		{"over 60°", reference.Slab, func(m *bridge.Model, _ *bridge.Section) { m.SkewDeg = 65 }},
		{"fci_ksi", reference.Pretensioned, func(_ *bridge.Model, s *bridge.Section) { s.Concrete.FciKsi = 0 }},
		{"4 to 10", reference.Pretensioned, func(_ *bridge.Model, s *bridge.Section) { s.Concrete.FcKsi = 12 }},
		{"half of fpu", reference.Pretensioned, func(_ *bridge.Model, s *bridge.Section) { s.Strands.EffectiveKsi = 120 }},
		{"slab's concrete", reference.Pretensioned, func(_ *bridge.Model, s *bridge.Section) { s.Slab.FcKsi = 0 }},
		{"weigh about", reference.Pretensioned, func(_ *bridge.Model, s *bridge.Section) { s.DC1Klf = 0.822 }},
		{"lower half", reference.Pretensioned, func(_ *bridge.Model, s *bridge.Section) {
			s.Strands.Rows = []bridge.StrandRow{{Count: 32, HeightIn: 50}}
		}},
		{"made_continuous", reference.Pretensioned,
			func(m *bridge.Model, _ *bridge.Section) { continuous(m); m.Material = "" }},
		{"from the start", reference.Pretensioned,
			func(m *bridge.Model, _ *bridge.Section) { continuous(m); m.MadeContinuous = new(false) }},
		{"arrangement", boxes, func(m *bridge.Model, _ *bridge.Section) { m.Girders.Arrangement = "" }},
		{"as wide as", boxes, func(m *bridge.Model, _ *bridge.Section) { m.Girders.SpacingFt = 5 }},
		{"spacing of the webs", boxes, func(m *bridge.Model, _ *bridge.Section) { m.Girders.Arrangement = bridge.Multicell }},
		{"skew correction", boxes, func(m *bridge.Model, _ *bridge.Section) {
			m.Girders.Arrangement, m.Girders.SpacingFt, m.SkewDeg = bridge.SpreadBoxes, 12, 10
		}},
	} {
		r := testkit.Must(prepared(with(c.model(), c.change)).Rate(reference.Vehicle(t, "type3").Scaled(0.3), Options{}))
		if r.Verdict != Refer || !slices.ContainsFunc(r.Checks,
			func(k Check) bool { return strings.Contains(k.Missing, c.want) }) {
			t.Errorf("%s, for %q: %s: %s", c.model().ID, c.want, r.Verdict, r.Reason)
		}
	}
	for _, m := range []bridge.Model{reference.Slab(), boxes()} {
		if r := atCrawl(m, withGaps(oneAxle().Scaled(0.2), 4)); r.Verdict != Refer || !strings.Contains(r.Reason, "6 ft") {
			t.Errorf("a narrow axle on %s: %s: %s", m.ID, r.Verdict, r.Reason)
		}
	}
}

func TestATypedCapacityWinsOverThePlans(t *testing.T) {
	for _, m := range []bridge.Model{reference.RolledBeam(), reference.Pretensioned()} {
		r := atCrawl(with(m, func(_ *bridge.Model, s *bridge.Section) {
			s.Capacity = &bridge.Capacity{PositiveMomentKipFt: 9000, ShearKip: 900}
		}), oneAxle())
		hasTerms(t, find(t, r, Flexure, Interior), map[string]float64{"C": 9000})
		hasTerms(t, find(t, r, Shear, Interior), map[string]float64{"C": 900})
		if find(t, r, Flexure, Interior).Capacity != nil || find(t, r, Service, Interior).Capacity == nil {
			t.Errorf("%s: the plans should be used in service alone", m.ID)
		}
	}
}

func TestAMeasuredSurfaceAndTheBridgesOwnImpact(t *testing.T) {
	smooth := func(m *bridge.Model, _ *bridge.Section) { m.ImpactAllowance, m.WearingSurfaceMeasured = 0.1, true }
	long, short := prepared(with(reference.Pretensioned(), smooth)), prepared(with(reference.Tee(), smooth))
	normal := func(b *Bridge, o Options) Result { return testkit.Must(b.RateAt(oneAxle(), o, Normal)) }
	hasTerms(t, find(t, normal(long, Options{}), Flexure, Interior), map[string]float64{"IM": 0.1, "γDW": 1.25})
	hasTerms(t, find(t, normal(long, Options{}), DeckPunching, ""), map[string]float64{"IM": 0.33})
	hasTerms(t, find(t, normal(long, Options{Rules: LFR}), Flexure, Interior),
		map[string]float64{"IM": 50.0 / 205, "γDW": 1.3})
	hasTerms(t, find(t, normal(short, Options{}), Flexure, Interior), map[string]float64{"IM": 0.33})
	design := func(b *Bridge) float64 {
		live, _ := find(t, testkit.Must(b.Design(Inventory, Options{})), Service, Interior).Term("LL")
		return live
	}
	testkit.Near(t, "HL-93", design(long), design(prepared(reference.Pretensioned())), 0)
}

func TestServiceChecksOfConcrete(t *testing.T) {
	b, v := prepared(reference.Pretensioned()), reference.Vehicle(t, "wsdot-ol1")
	r := testkit.Must(b.RateAt(v, Options{Rules: MBE}, Normal))
	governedBy(t, find(t, r, Service, Interior), "0.9·fpy")
	hasNote(t, find(t, r, Service, Interior), "two or more lanes")
	hasNote(t, find(t, r, Flexure, Interior), "one lane ÷ 1.2")
	hasNote(t, find(t, testkit.Must(b.RateAt(v, Options{Rules: MBE}, Alone)), Service, Interior), "one lane ÷ 1.2")
	strict := find(t, testkit.Must(b.RateAt(v, Options{ServiceIII: true}, Normal)), Service, Interior)
	governedBy(t, strict, "Tension in the underside")
	hasTerms(t, strict, map[string]float64{"γL": 1})
	operating := testkit.Must(b.Design(Operating, Options{}))
	if operating.RatingFactor == nil || slices.ContainsFunc(operating.Checks,
		func(c Check) bool { return c.Kind == Service }) {
		t.Errorf("the operating rating is %+v", operating)
	}
}

func TestALighterFlangeBetweenTheSameBracesSetsTheLimit(t *testing.T) {
	m := reference.PlateGirder()
	m.Sections["field"].Plates.BottomFlange = bridge.Flange{WidthIn: 9, ThicknessIn: 2}
	c := hogging(t, atCrawl(m, reference.Vehicle(t, "wsdot-ol1")))
	governedBy(t, c, "a lighter bottom flange")
	if capacityTerm(c, "Fn") > 0.7*capacityTerm(c, "Fnc,lateral") {
		t.Errorf("the terms are %v", c.Capacity.Terms)
	}
}

func TestARolledBeamIsPlasticOnlyIfBraced(t *testing.T) {
	beam := func(change change) Check {
		m := with(reference.RolledBeam(), func(_ *bridge.Model, s *bridge.Section) {
			s.Slab, s.Plates.BottomCover,
				s.KgIn4 = nil, nil, 2e5
		})
		return find(t, atCrawl(with(m, change), oneAxle()), Flexure, Interior)
	}
	held := beam(func(_ *bridge.Model, s *bridge.Section) { s.TopFlangeHeld = true })
	hasTerms(t, held, map[string]float64{"C": 36 * (11.51*0.855*32.245 + 0.58*31.39*31.39/4) / 12})
	governedBy(t, beam(func(_ *bridge.Model, s *bridge.Section) { s.UnbracedFt = 6 }), "Plastic moment")
	governedBy(t, beam(func(_ *bridge.Model, s *bridge.Section) { s.UnbracedFt = 16 }), "Lateral-torsional")
	governedBy(t, beam(func(m *bridge.Model, s *bridge.Section) { s.TopFlangeHeld, m.SkewDeg = true, 25 }), "First yield")
}

func TestASlabThatAddsNoStiffnessAddsNoStrength(t *testing.T) {
	m := with(reference.RolledBeam(), func(_ *bridge.Model, s *bridge.Section) {
		s.ShortTerm, s.TopFlangeHeld = new(s.Plates.Bare()), true
	})
	if c, _ := find(t, atCrawl(m, oneAxle()), Flexure, Interior).Term("C"); c > 1700 {
		t.Errorf("the capacity is %g", c)
	}
}

func TestAnEndPanelHasNoTensionField(t *testing.T) {
	m := reference.PlateGirder()
	for _, s := range m.Sections {
		s.Plates.Web.ThicknessIn, s.Plates.Web.StiffenerSpacingIn = 0.3125, 60
	}
	r := atCrawl(m, reference.Vehicle(t, "type3"))
	for _, c := range r.Checks {
		switch {
		case c.Kind != Shear:
		case c.Span == 2:
			governedBy(t, c, "and its tension field")
		default:
			governedBy(t, c, "end panel")
		}
	}
}
