package verification

import (
	"github.com/spanpass/spanpass/engine/bridge"
	"github.com/spanpass/spanpass/engine/distribution"
	"github.com/spanpass/spanpass/engine/girder"
	"github.com/spanpass/spanpass/engine/internal/capacity"
	"github.com/spanpass/spanpass/engine/internal/reference"
	"github.com/spanpass/spanpass/engine/rating"
	"github.com/spanpass/spanpass/internal/testkit"
)

func capacitiesRecomputed(p *page) {
	p.section("Capacity from plans: regression values",
		`**These are not published values.** The inputs follow worked examples of the Manual (A1, A2, A3, A7), of FHWA and of
PCI from general knowledge, with no copy at hand, or are made up. A separate script computed the results by the same
rules, so they guard against slips and prove no rule. Its rating factors are at midspan; ours are at the worst
station, and so may be a little lower.`)
	p.comparison("Script")
	rolledBeam(p)
	plateGirders(p)
	reinforcedConcrete(p)
	pretensioned(p)
	otherPrestressed(p)
	p.WriteString(`
**No published example tests** load shedding (Rb), the hybrid factor (Rh), local or lateral buckling, the 1.3·My
limit, the plastic moment without a slab, the tension field, bend buckling of a web, shear by the general procedure
at a positive strain, the lengthwise tie, the least steel (K), the stress of bars or strands at Service I, Service
III, elastic shortening, development of bars or strands, slab strips, multicell boxes, or the skew corrections of
boxes.

Apart from this page, a solver of strain compatibility in the tests of the package capacity,
which shares no code with the engine, checks the moments of seeded sections. Plastic moments agree within 0.05%, and
those of ductile reinforced concrete within 1%. Prestressed ones are up to 4% low. Where concrete crushes before its
bars have yielded far, the rectangular block is up to 4% high, which the lower φ of such a section takes back.
`)
}

// factorAtMidspan wants a rating factor that is at most that of the script's station, and close to it.
func (p *page) factorAtMidspan(what string, want float64, c rating.Check) {
	p.t.Helper()
	p.row(what, want, *c.RatingFactor, 4, percent(1))
	if *c.RatingFactor > want+0.0005 {
		p.t.Errorf("%s is %g, which is above the %g at midspan", what, *c.RatingFactor, want)
	}
}

func rolledBeam(p *page) {
	m := reference.RolledBeam()
	s := resolved(m)
	plastic, flexure := steelOf(s).Plastic(capacity.Sagging), inventory(m, rating.Flexure)
	p.digits("A1, rolled beam: Dp", 7.131, plastic.DpIn, 3)
	p.digits("A1: Mp", 3030.3, plastic.KipFt, 1)
	p.digits("A1: Mn", 2873.2, checkTerm(flexure, "C"), 1)
	p.digits("A1: bottom modulus, bare", 563.8, s.Bare.BottomIn3, 1)
	p.digits("A1: long-term", 723.5, s.LongTerm.BottomIn3, 1)
	p.digits("A1: short-term", 792.5, s.ShortTerm.BottomIn3, 1)
	p.digits("A1: distribution factor", 0.6266, checkTerm(flexure, "DF"), 4)
	p.digits("A1: peak moment of the 220 kip permit", 2127.9, peakKipFt(m, permit220()), 1)
	p.digits("A1: Vn", 380.15, checkTerm(inventory(m, rating.Shear), "C"), 2)
	p.factorAtMidspan("A1: inventory rating", 1.296, flexure)
	p.factorAtMidspan("A1: at Service II", 1.210, inventory(m, rating.Service))
}

func plateGirders(p *page) {
	field := steelOf(alone(bridge.Section{
		FyKsi: 50, Plates: reference.Plates([2]float64{14, 0.625}, [2]float64{54, 0.5}, [2]float64{14, 0.875}),
		Slab: &bridge.Slab{WidthIn: 103, ThicknessIn: 8, HaunchIn: 3.5 - 0.625, FcKsi: 4},
	})).Plastic(capacity.Sagging)
	p.digits("FHWA plate girder: Dp", 6.853, field.DpIn, 3)
	p.digits("FHWA: Mp", 7419.4, field.KipFt, 1)
	plans := bridge.Section{
		FyKsi: 50, UnbracedFt: 20, Plates: reference.Plates([2]float64{14, 2.5}, [2]float64{54, 0.5}, [2]float64{14, 2.75}),
	}
	pier := steelOf(alone(plans)).Buckling(capacity.Hogging, 20)
	pier.DcIn = 29.92
	p.digits("FHWA pier: rt", 3.803, pier.Ninth().RtIn, 3)
	p.digits("FHWA pier: Lp", 91.6, pier.Ninth().LpIn, 1)
	p.digits("FHWA pier: Lr", 343.9, pier.Ninth().LrIn, 1)
	p.digits("FHWA pier: Fnc at 20 ft, ninth edition", 41.18, pier.Ninth().Ksi, 2)
	p.digits("FHWA pier: the lesser, by the tenth", 38.63, pier.Lateral().Ksi, 2)
	unstiffened := steelOf(alone(plans)).Panel(true)
	p.digits("FHWA pier: Vp", 783, unstiffened.PlasticKip, 0)
	p.digits("FHWA pier: Vn, unstiffened", 305.6, unstiffened.Kip, 1)
	plans.Plates.Web.StiffenerSpacingIn = 80
	p.digits("FHWA pier: C, with stiffeners at 80 in", 0.568, steelOf(alone(plans)).Panel(true).Ratio, 3)
	p.digits("FHWA pier: Vn, with its tension field", 609.5, steelOf(alone(plans)).Panel(true).Kip, 1)

	slab := bridge.Slab{WidthIn: 109.5, ThicknessIn: 8.5, ModularRatio: 8, FcKsi: 4}
	worked := steelOf(alone(bridge.Section{
		FyKsi: 50, Slab: new(slab), Plates: reference.Plates([2]float64{15, 0.75}, [2]float64{69, 0.5625}, [2]float64{21, 1}),
	}))
	dead := capacity.Dead{Bare: 1.25 * 2978.6, Composite: 1.25*549.7 + 1.5*1008.3}
	limits := worked.Bending(capacity.Sagging, capacity.Setting{Continuous: true})
	p.digits("two-span-165: Dp", 8.759, worked.Plastic(capacity.Sagging).DpIn, 3)
	p.digits("two-span-165: Mp", 12981.6, worked.Plastic(capacity.Sagging).KipFt, 1)
	p.digits("two-span-165: reduced", 12886.0, limits.Whole.KipFt(dead), 1)
	p.digits("two-span-165: My", 8399.0, term(limits.Flanges[capacity.Bottom].Sheet(dead), "My"), 1)
	p.digits("two-span-165: 1.3·My", 10918.8, limits.Flanges[capacity.Bottom].KipFt(dead), 1)
	slab.BarsIn2, slab.BarsHeightIn = 13.02, 77
	b := steelOf(alone(bridge.Section{
		FyKsi: 50, Slab: &slab, Plates: reference.Plates([2]float64{21, 1}, [2]float64{69, 0.5625}, [2]float64{21, 2.5}),
	})).Buckling(capacity.Hogging, 20)
	p.digits("two-span-165, pier: Dc", 29.54, b.DcIn, 2)
	p.digits("two-span-165, pier: Rb", 1, b.LoadShedding(), 3)
	p.digits("two-span-165, pier: Fnc, local", 50, b.LocalKsi(), 2)
	p.digits("two-span-165, pier: Fnc, lateral, ninth edition", 46.03, b.Ninth().Ksi, 2)

	web := bridge.Web{ThicknessIn: 0.5, FyKsi: 36}
	hybrid := capacity.Buckling{
		Slenderness: 16 / 1.5, AreaIn2: 12, SidewaysIn4: 256, FycKsi: 50, Web: web, DcIn: 40,
		Rh:         capacity.HybridFactor(web, 40, 12, 50),
		UnbracedIn: 400, Cb: 1,
	}
	p.digits("Slender hybrid: Rh", 0.9619, hybrid.Rh, 4)
	p.digits("Slender hybrid: Rb", 0.9254, hybrid.LoadShedding(), 4)
	p.digits("Slender hybrid: Fnc, local", 41.87, hybrid.LocalKsi(), 2)
	p.digits("Slender hybrid: Fnc at 400 in", 22.70, hybrid.Ninth().Ksi, 2)
}

func reinforcedConcrete(p *page) {
	m := reference.Tee()
	tee, flexure := sagging(resolved(m), 26), inventory(m, rating.Flexure)
	p.digits("A2, tee: c", 1.345, tee.AxisIn, 3)
	p.digits("A2: Mn", 493.4, tee.NominalKipFt, 1)
	p.digits("A2: distribution factor", 0.703, checkTerm(flexure, "DF"), 3)
	p.row("A2: live moment", 295.3, checkTerm(flexure, "DF")*checkTerm(flexure, "LL"), 1, percent(1))
	p.factorAtMidspan("A2: inventory rating", 0.587, flexure)
	p.digits("A2: Vn", 80.0, checkTerm(inventory(m, rating.Shear), "C")/0.9, 1)

	m = reference.Slab()
	oneLane, moreLanes := distribution.Geometry{SpanFt: 21.5, Slab: *m.SlabBridge}.StripsIn()
	flexure = inventory(m, rating.Flexure)
	p.digits("A7, slab: strip for one lane", 137.0, oneLane, 1)
	p.digits("A7: for more", 127.8, moreLanes, 1)
	p.digits("A7: Mn", 57.76, sagging(resolved(m), 21.5).NominalKipFt, 2)
	p.row("A7: live moment", 30.8, checkTerm(flexure, "DF")*checkTerm(flexure, "LL"), 2, percent(1.5))
	p.row("A7: inventory rating", 0.632, *flexure.RatingFactor, 4, percent(1.5))
}

func pretensioned(p *page) {
	m := reference.Pretensioned()
	c := capacity.NewConcrete(*resolved(m).Plans)
	at := developed(c, 80)
	f, flexure, losses := c.Flexure(capacity.Sagging, at), inventory(m, rating.Flexure), at.Prestress.Losses
	p.digits("A3, Type IV: c", 4.392, f.AxisIn, 3)
	p.digits("A3: fps", 264.4, f.StrandKsi, 1)
	p.digits("A3: Mn", 6245.2, checkTerm(flexure, "C"), 1)
	p.digits("A3: composite bottom modulus", 17478, c.CompositeIn4/c.CompositeCentroidIn, 0)
	p.digits("A3: elastic shortening", 16.13, losses.ElasticKsi(), 2)
	// The script took the shape's properties from a table, and we take them from its outline.
	p.row("A3: all losses", 43.09, losses.ElasticKsi()+losses.LongTermKsi(), 3, percent(0.02))
	p.digits("A3: distribution factor", 0.724, checkTerm(flexure, "DF"), 3)
	p.factorAtMidspan("A3: inventory rating", 1.480, flexure)
	p.factorAtMidspan("A3: at Service III", 1.210, inventory(m, rating.Service))

	dead, lane := midspan(m), peakKipFt(m, permit220())
	staged := capacity.Dead{Bare: dead.DC1, Composite: dead.DC2 + dead.DW}
	live, stress := checkTerm(flexure, "DF")*1.2*lane, c.SteelStress(capacity.Sagging, at)
	total, sheet := staged.Bare+staged.Composite+live, stress.Sheet(staged)
	p.digits("A3: peak moment of the 220 kip permit", 2950.5, lane, 1)
	p.row("A3: with dead load and 20% impact", 4444.6, total, 1, percent(0.05))
	p.digits("A3: 0.75·Mn over that", 1.054, 0.75*f.NominalKipFt/total, 3)
	p.row("A3: Mcr", 3485.0, term(sheet, "Mcr"), 2, percent(0.02))
	p.digits("A3: c, cracked", 6.333, term(sheet, "c"), 3)
	p.digits("A3: Icr", 105447, term(sheet, "Icr"), 0)
	fpe, mcr := at.Prestress.EffectiveKsi, term(sheet, "Mcr")
	p.row("A3: stress of the strands", 201.5, fpe+(term(sheet, "fs")-fpe)*(total-mcr)/(stress.KipFt(staged)-mcr), 2,
		percent(0.05))
	p.digits("A3: Service I", 1.152, (stress.KipFt(staged)-total+live)/live, 3)

	at.BearingFt = 20
	web, load := c.Web(c.Flexure(capacity.Sagging, at), at, 1), capacity.Load{Kip: 218.8, KipFt: 4504.3}
	shear := web.Under(load)
	moment, force := testkit.Must(girder.Interior(m)).Dead(0, 20)
	factored := capacity.Load{Kip: girder.StrengthII().Total(force, 0, 1), KipFt: girder.StrengthII().Total(moment, 0, 1)}
	p.digits("A3, shear at 20 ft: dv", 57.88, web.DvIn, 2)
	p.digits("A3: εs × 1,000", 1.629, 1000*shear.Strain, 3)
	p.digits("A3: β", 2.161, shear.Beta, 3)
	p.digits("A3: θ", 34.70, shear.ThetaDeg, 2)
	p.digits("A3: Vn", 237.9, shear.NominalKip, 1)
	p.digits("A3: rating factor, solved", 0.987, web.Multiple(factored, load.Plus(-1, factored), 1), 3)
	p.digits("A3: with Vn held fixed", 0.970, (web.Kip(load)-factored.Kip)/(load.Kip-factored.Kip), 3)
	p.digits("A3: force in the tie", 1164, shear.TieKip, 0)
	p.digits("A3: its strength", 1295, web.TieKip, 0)
}

func otherPrestressed(p *page) {
	standard := func(shape bridge.Shape, deckIn float64, strands int, depthIn float64) girder.Section {
		rows := []bridge.StrandRow{{Count: strands, HeightIn: 72 + 7.5 - depthIn}}
		return alone(bridge.Section{
			Concrete: &bridge.ConcreteSection{Shape: shape, FcKsi: 6, FciKsi: 4.8},
			Slab:     &bridge.Slab{WidthIn: deckIn, ThicknessIn: 7.5, FcKsi: 4},
			Strands:  &bridge.Strands{AreaIn2: 0.153, FpuKsi: 270, Rows: rows},
		})
	}
	typeVI := standard(bridge.AASHTOVI, 111, 44, 74.5)
	f, losses := sagging(typeVI, 110), developed(capacity.NewConcrete(*typeVI.Plans), 110).Prestress.Losses
	losses.ModulusKsi, losses.OwnKipFt = 4200, 20142.0/12
	p.digits("FHWA Type VI: c", 5.548, f.AxisIn, 3)
	p.digits("FHWA Type VI: fps", 264.4, f.StrandKsi, 1)
	p.digits("FHWA Type VI: Mn", 10700, f.NominalKipFt, 0)
	p.digits("FHWA Type VI: elastic shortening", 13.68, losses.ElasticKsi(), 2)
	p.digits("PCI BT-72: Mn", 11364, sagging(standard(bridge.BT72, 108, 48, 73.08), 120).NominalKipFt, 0)

	box := capacity.NewConcrete(bridge.Section{
		Concrete: &bridge.ConcreteSection{Shape: bridge.Box, DepthIn: 39, WebIn: 10, FlangeWidthIn: 48, FlangeIn: 5.5,
			BottomFlangeIn: 5.5},
	})
	boxes := distribution.Geometry{
		Girders: 7, SpacingFt: 4, SpanFt: 95,
		Box: distribution.Box{Arrangement: bridge.AdjacentTied, WidthIn: 48, InertiaIn4: 168367, TorsionIn4: box.TorsionIn4},
	}
	p.digits("PCI BIII-48: J", 285854, box.TorsionIn4, 0)
	p.digits("PCI BIII-48: moment factor", 0.287, testkit.Must(boxes.Share(distribution.Case{})).Factor, 3)
	p.digits("PCI BIII-48: shear factor", 0.443,
		testkit.Must(boxes.Share(distribution.Case{Effect: distribution.Shear})).Factor, 3)
	cells := distribution.Geometry{
		Girders: 5, SpacingFt: 9, SpanFt: 120, Box: distribution.Box{Arrangement: bridge.Multicell, DepthIn: 66},
	}
	moment := testkit.Must(cells.InteriorBox(distribution.Moment))
	shear := testkit.Must(cells.InteriorBox(distribution.Shear))
	p.digits("Multicell: moment, one lane", 0.4263, moment.One, 4)
	p.digits("Multicell: moment, more", 0.6677, moment.More, 4)
	p.digits("Multicell: shear, one lane", 0.7113, shear.One, 4)
	p.digits("Multicell: shear, more", 0.8870, shear.More, 4)
}
