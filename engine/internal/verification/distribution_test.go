package verification

import (
	"github.com/spanpass/spanpass/engine/distribution"
	"github.com/spanpass/spanpass/internal/testkit"
)

func (p *page) standard(what string, g distribution.Geometry, effect distribution.Effect, oneLane, twoLanes float64,
	within tolerance) {
	one, two, err := g.Standard(effect)
	if err != nil {
		p.t.Fatal(err)
	}
	p.row(what+", one lane", oneLane, one, 4, within)
	p.row(what+", two lanes", twoLanes, two, 4, within)
}

func standardFactors(p *page) {
	p.section("Standard distribution factors", "Swanson and Miller's bridge: four girders at 12 ft.")
	p.comparison("Published")
	field := distribution.Geometry{Girders: 4, SpacingFt: 12, SpanFt: 165, DeckIn: 8.5, KgIn4: 1672000, CurbOffsetFt: 1.5}
	pier := field
	pier.KgIn4 = 3218000
	axle := []float64{6}
	p.standard("interior moment", field, distribution.Moment, 0.5021, 0.7781, percent(0.1))
	p.standard("interior moment at the pier", pier, distribution.NegativeMoment, 0.5321, 0.8257, percent(0.1))
	p.standard("interior shear", field, distribution.Shear, 0.840, 1.082, percent(0.1))
	p.row("exterior, lever rule × 1.2", 0.850, 1.2*field.ExteriorLever(axle, 1, 2), 4, percent(0.1))
	p.row("exterior moment, two lanes", 0.7274, testkit.Must(field.StandardExterior(distribution.Moment)), 4, percent(0.1))
	p.row("exterior, rigid section, one lane", 0.735, 1.2*field.Rigid(axle, 1, 2), 4, percent(0.1))
	p.row("exterior, rigid section, two lanes", 0.925, field.Rigid(axle, 2, 2), 4, percent(0.1))
	p.row("exterior moment, governing", 0.925, testkit.Must(field.Share(distribution.Case{Exterior: true})).Factor, 4,
		percent(0.1))
}

func overloadFactors(p *page) {
	p.section("Overload distribution factors",
		"Bae and Oliva's example: a 120 ft span, girders at 8 ft, a 9 in deck, Kg = 761,098 in⁴ and a middle gap of 10 ft.\n"+
			"The 2011 factors are not published: they were computed apart from this engine. Forces are in kip-ft and kip.")
	p.comparison("Expected")
	g := distribution.Geometry{Girders: 5, SpacingFt: 8, SpanFt: 120, DeckIn: 9, KgIn4: 761098}
	p.standard("standard moment", g, distribution.Moment, 0.404, 0.583, lastDigit(3))
	p.standard("standard shear", g, distribution.Shear, 0.680, 0.814, lastDigit(3))
	single, dual := []float64{8}, []float64{4, 10, 4}
	for _, c := range []struct {
		what                            string
		gaps                            []float64
		effect                          distribution.Effect
		of2009, of2011, whole, onGirder float64
	}{
		{"single-lane moment", single, distribution.Moment, 0.32, 0.3265, 5712.0, 1839},
		{"single-lane shear", single, distribution.Shear, 0.54, 0.5187, 215.3, 115},
		{"dual-lane moment", dual, distribution.Moment, 0.28, 0.2970, 9561.8, 2706},
		{"dual-lane shear", dual, distribution.Shear, 0.34, 0.3533, 335.9, 115},
	} {
		older := testkit.Must(g.Overload(distribution.Edition2009, c.effect, c.gaps))
		p.row("2009 "+c.what, c.of2009, older, 4, lastDigit(2))
		p.row("2009 "+c.what+" on the girder", c.onGirder, older*c.whole, 1, percent(0.5))
		p.row("2011 "+c.what, c.of2011, testkit.Must(g.Overload(distribution.Edition2011, c.effect, c.gaps)), 4, lastDigit(4))
	}
}
