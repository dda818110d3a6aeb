package capacity_test

import (
	"encoding/json"
	"math"
	"strings"
	"testing"

	"github.com/spanpass/spanpass/engine/bridge"
	"github.com/spanpass/spanpass/engine/girder"
	"github.com/spanpass/spanpass/engine/internal/capacity"
	"github.com/spanpass/spanpass/engine/internal/reference"
	"github.com/spanpass/spanpass/internal/testkit"
)

func resolved(s bridge.Section) girder.Section {
	m := bridge.Model{ID: "made-up", SpansFt: []float64{80}, Sections: map[string]bridge.Section{"a": s}}
	return testkit.Must(girder.Interior(m)).Stretches()[0].At(0)
}

func steel(plans bridge.Section) *capacity.Steel {
	s := resolved(plans)
	return capacity.NewSteel(*s.Plans, capacity.Elastic{Bare: s.Bare, LongTerm: s.LongTerm, ShortTerm: s.ShortTerm,
		Cracked: s.Cracked})
}

// concrete gives a section and the middle of its span.
func concrete(t *testing.T, plans bridge.Section) (*capacity.Concrete, capacity.Place) {
	t.Helper()
	c, at := capacity.NewConcrete(*resolved(plans).Plans), capacity.Place{Bars: [2]float64{1, 1}, Strands: 1, BearingFt: 40}
	if plans.Strands != nil {
		var missing string
		at.Prestress, missing = c.Prestress(80, c)
		if missing != "" {
			t.Fatal(missing)
		}
	}
	return c, at
}

func changed(s bridge.Section, change func(*bridge.Section)) bridge.Section {
	var copied bridge.Section
	if err := json.Unmarshal(testkit.Must(json.Marshal(s)), &copied); err != nil {
		panic(err)
	}
	change(&copied)
	return copied
}

// least is the governing limit and its rule.
func least(b capacity.Bending, d capacity.Dead) (kipFt float64, rule string) {
	kipFt = math.Inf(1)
	for _, l := range []capacity.Limit{b.Flanges[0], b.Flanges[1], b.Whole} {
		if l != nil && l.KipFt(d) < kipFt {
			kipFt, rule = l.KipFt(d), l.Sheet(d).Rule
		}
	}
	return kipFt, rule
}

var senses = []capacity.Sense{capacity.Sagging, capacity.Hogging}

func TestMoreSteelNeverLowersASteelCapacity(t *testing.T) {
	changes := map[string]func(*bridge.Section){
		"a thicker top flange":    func(s *bridge.Section) { s.Plates.TopFlange.ThicknessIn *= 1.1 },
		"a thicker bottom flange": func(s *bridge.Section) { s.Plates.BottomFlange.ThicknessIn *= 1.1 },
		"a wider bottom flange":   func(s *bridge.Section) { s.Plates.BottomFlange.WidthIn *= 1.05 },
		"a thicker web":           func(s *bridge.Section) { s.Plates.Web.ThicknessIn *= 1.05 },
		"stronger steel":          func(s *bridge.Section) { s.FyKsi *= 1.05 },
		"closer braces":           func(s *bridge.Section) { s.UnbracedFt *= 0.9 },
		"closer stiffeners":       func(s *bridge.Section) { s.Plates.Web.StiffenerSpacingIn *= 0.9 },
		"stronger concrete": func(s *bridge.Section) {
			if s.Slab != nil {
				s.Slab.FcKsi *= 1.1
			}
		},
	}
	for seed := range seeds(300) {
		s := reference.Seeded(seed).SteelPlans()
		before := steel(s)
		for name, change := range changes {
			more := changed(s, func(s *bridge.Section) {
				change(s)
				if s.Slab != nil {
					s.Slab.BarsHeightIn = s.Plates.DepthIn() + s.Slab.HaunchIn + 4
				}
			})
			after := steel(more)
			if before.Missing()+after.Missing() != "" {
				continue
			}
			for _, sense := range senses {
				if after.Plastic(sense).KipFt < before.Plastic(sense).KipFt {
					t.Errorf("seed %d: %s lowers Mp", seed, name)
				}
				was, wasRule := least(before.Bending(sense, capacity.Setting{}), capacity.Dead{Bare: 500})
				is, rule := least(after.Bending(sense, capacity.Setting{}), capacity.Dead{Bare: 500})
				if is < was-1e-6 && !bySteelRules(wasRule, rule, is/was) {
					t.Errorf("seed %d: %s lowers %s from %.1f to %s at %.1f", seed, name, wasRule, was, rule, is)
				}
			}
			// A thicker web can tip the flanges under the size that earns the full tension field.
			for _, anchored := range []bool{false, name != "a thicker web"} {
				if after.Panel(anchored).Kip < before.Panel(anchored).Kip-1e-6 {
					t.Errorf("seed %d: %s lowers the strength in shear", seed, name)
				}
			}
		}
	}
}

// bySteelRules lists where the code itself gives less for more.
func bySteelRules(wasRule, rule string, ratio float64) bool {
	plastic := func(rule string) bool { return strings.HasPrefix(rule, "Plastic moment") }
	switch {
	case plastic(wasRule) && !plastic(rule):
		// The section is no longer compact: its limits tighten with Fy, and with the depth in compression.
		return true
	case strings.HasSuffix(rule, "composite section"):
		// Mp has risen, but a lower plastic axis is less ductile.
		return true
	default:
		// More web in compression lowers Rb, Rh and rt.
		return !plastic(rule) && ratio > 0.99
	}
}

func TestMoreSteelNeverLowersAConcreteCapacity(t *testing.T) {
	changes := map[string]func(*bridge.Section){
		"more bars":         func(s *bridge.Section) { (*s.Bars)[0].AreaIn2 *= 1.1 },
		"stronger bars":     func(s *bridge.Section) { s.FyKsi = min(60, 1.1*s.FyKsi) },
		"stronger concrete": func(s *bridge.Section) { s.Concrete.FcKsi *= 1.1 },
		"closer stirrups":   func(s *bridge.Section) { s.Stirrups.SpacingIn *= 0.9 },
		"more strands": func(s *bridge.Section) {
			if s.Strands != nil {
				s.Strands.Rows[0].Count++
			}
		},
	}
	for seed := range seeds(300) {
		r := reference.Seeded(seed)
		s := r.TeePlans()
		if seed%2 == 1 {
			s = r.PretensionedPlans()
		}
		before, from := concrete(t, s)
		for name, change := range changes {
			after, to := concrete(t, changed(s, change))
			for _, sense := range senses {
				was, is := before.Flexure(sense, from), after.Flexure(sense, to)
				if is.NominalKipFt < was.NominalKipFt-1e-6 {
					t.Errorf("seed %d: %s lowers Mn from %.1f to %.1f", seed, name, was.NominalKipFt, is.NominalKipFt)
				}
				// φ falls as a section loses ductility, and K as its concrete gets harder to crack.
				light := is.KipFt(capacity.Dead{}) < is.Phi*is.NominalKipFt
				if is.KipFt(capacity.Dead{}) < was.KipFt(capacity.Dead{})-1e-6 && is.Phi >= was.Phi && !light {
					t.Errorf("seed %d: %s lowers the factored capacity", seed, name)
				}
				load := capacity.Load{Kip: 100, KipFt: 0.6 * was.NominalKipFt}
				wasWeb, isWeb := before.Web(was, from, 1), after.Web(is, to, 1)
				// A deeper block shortens dv. And reaching, or losing, the least stirrups changes the procedure.
				sameProcedure := (wasWeb.Under(load).ThetaDeg == 45) == (isWeb.Under(load).ThetaDeg == 45) && s.Strands == nil
				if (sameProcedure || name == "closer stirrups" && s.Strands != nil) &&
					isWeb.Kip(load)/isWeb.DvIn < 0.9999*wasWeb.Kip(load)/wasWeb.DvIn {
					t.Errorf("seed %d: %s lowers the strength in shear", seed, name)
				}
			}
		}
	}
}

func TestStrandsDevelopFromWhereTheirBondStarts(t *testing.T) {
	s := reference.Pretensioned().Sections["a"]
	s.Slab = &bridge.Slab{WidthIn: 102, ThicknessIn: 8.5, HaunchIn: 1, FcKsi: 4}
	tension := func(s bridge.Section, bearingIn float64) float64 {
		c, at := concrete(t, s)
		at.BearingFt = bearingIn / 12
		return c.Flexure(capacity.Sagging, at).TensionKip
	}
	const area, fpe, fps = 32 * 0.153, 159.404, 264.443
	ld := 1.6 * (fps - 2*fpe/3) * 0.5
	for inches, ksi := range map[float64]float64{0: 0, 15: fpe / 2, 30: fpe, (30 + ld) / 2: (fpe + fps) / 2, ld: fps,
		400: fps} {
		testkit.NearShare(t, "the strands' force", tension(s, inches), area*ksi, 1e-4)
	}
	debonded := changed(s, func(s *bridge.Section) { s.Strands.Rows[2].DebondedFt, s.Strands.EndIn = 20, 6 })
	testkit.NearShare(t, "without the debonded row", tension(debonded, 234), 24*0.153*fps, 1e-4)
	testkit.NearShare(t, "at its transfer", tension(debonded, 264), 0.153*(24*fps+8*fpe), 1e-4)
	testkit.NearShare(t, "halfway on", tension(debonded, 234+(30+ld*2/1.6)/2), 0.153*(24*fps+4*(fpe+fps)), 1e-4)
}

func TestALightlyReinforcedSectionIsReduced(t *testing.T) {
	s := bridge.Section{
		FyKsi: 40, Concrete: &bridge.ConcreteSection{FcKsi: 4, DepthIn: 20, WebIn: 12},
		Bars: &bridge.BarLayers{{AreaIn2: 0.2, DepthIn: 18}},
	}
	c, at := concrete(t, s)
	f := c.Flexure(capacity.Sagging, at)
	mu := f.KipFt(capacity.Dead{})
	testkit.NearShare(t, "K·φMn", mu, 0.9*f.NominalKipFt*0.9*f.NominalKipFt/(1.33*mu), 1e-9)
}
