package verification

import (
	"fmt"
	"math"
	"slices"

	"github.com/spanpass/spanpass/engine/beam"
	"github.com/spanpass/spanpass/engine/bridge"
	"github.com/spanpass/spanpass/engine/girder"
	"github.com/spanpass/spanpass/engine/internal/reference"
	"github.com/spanpass/spanpass/internal/testkit"
)

func workedGirder(p *page) *girder.Girder {
	return testkit.Must(girder.Interior(reference.Bridge(p.t, "two-span-165")))
}

func designCases(p *page) {
	p.section("HL-93 load cases",
		"Swanson and Miller's bridge of two continuous 165 ft spans. Moments are in kip-ft per lane, with dynamic allowance.")
	p.comparison("Published")
	line := workedGirder(p).Line()
	span, pier := line.Moment(0, 73.33), line.Moment(0, 165)
	p.row("73.33 ft, tandem", 3725, span.HL93(beam.Tandem, beam.Greatest).Value, 0, percent(0.5))
	p.row("73.33 ft, truck", 4396, span.HL93(beam.Truck, beam.Greatest).Value, 0, percent(0.5))
	p.row("165 ft, tandem", -3737, pier.HL93(beam.Tandem, beam.Least).Value, 0, percent(1))
	p.row("165 ft, truck", -4261, pier.HL93(beam.Truck, beam.Least).Value, 0, percent(1))
	p.row("165 ft, two trucks", -5405, pier.HL93(beam.TwoTrucks, beam.Least).Value, 0, percent(1))
	p.row("165 ft, governing case", -5405, line.HL93().Moment(0, 165, beam.Least).Value, 0, percent(1))
}

func workedForces(p *page) {
	p.section("Girder forces",
		"The same bridge, in kip-ft and kip. Dead loads act in stages. Live moment is multiplied by 0.925 and live "+
			"shear by 1.082.")
	p.comparison("Published")
	g := workedGirder(p)
	load := g.Line().HL93()
	absent := math.NaN()
	for _, s := range []struct{ x, dc1, dc2, dw, moment, up, down float64 }{
		{0, 0, 0, 0, 0, 144.9, -19.7},
		{44, 2799.9, 515, 944.7, 3572.6, 85, -41.4},
		{58.67, 2978.6, 549.7, 1008.3, 3999.4, 68.1, -56.7},
		{165, -7108.8, -1249.5, -2291.9, absent, absent, -173.9},
	} {
		row := func(what string, want, got float64) {
			if !math.IsNaN(want) {
				p.row(fmt.Sprintf("%g ft, %s", s.x, what), want, got, 1, percent(1))
			}
		}
		dead, _ := g.Dead(0, s.x)
		row("DC1 moment", s.dc1, dead.DC1)
		row("DC2 moment", s.dc2, dead.DC2)
		row("DW moment", s.dw, dead.DW)
		row("HL-93 moment", s.moment, 0.925*load.Moments(0, s.x).Max.Value)
		row("HL-93 greatest shear", s.up, 1.082*load.Shears(0, s.x).Max.Value)
		row("HL-93 least shear", s.down, 1.082*load.Shears(0, s.x).Min.Value)
	}
}

func sectionProperties(p *page) {
	p.section("Section properties",
		"The same bridge's two sections, from their plates and slab, in in⁴ and in³. The slab lies directly on the\n"+
			"flange, but for Kg it lies 3.25 in above the web: see the last section.")
	p.comparison("Published")
	web := bridge.Web{DepthIn: 69, ThicknessIn: 0.5625}
	flange := func(width, thickness float64) bridge.Flange {
		return bridge.Flange{WidthIn: width, ThicknessIn: thickness}
	}
	plates := map[string]bridge.Plates{
		"field": {TopFlange: flange(15, 0.75), Web: web, BottomFlange: flange(21, 1)},
		"pier":  {TopFlange: flange(21, 1), Web: web, BottomFlange: flange(21, 2.5)},
	}
	slab := bridge.Slab{WidthIn: 109.5, ThicknessIn: 8.5, ModularRatio: 8, BarsIn2: 13.02, BarsHeightIn: 77}
	for _, name := range []string{"field", "pier"} {
		published := reference.Bridge(p.t, "two-span-165").Sections[name]
		stage := func(stage string, want *bridge.Properties, got bridge.Properties) {
			p.row(name+", "+stage+", inertia", want.InertiaIn4, got.InertiaIn4, 0, percent(0.1))
			p.row(name+", "+stage+", top modulus", want.TopIn3, got.TopIn3, 0, percent(0.1))
			p.row(name+", "+stage+", bottom modulus", want.BottomIn3, got.BottomIn3, 0, percent(0.1))
		}
		stage("bare", published.Bare, plates[name].Bare())
		stage("long-term", published.LongTerm, plates[name].LongTerm(slab))
		stage("short-term", published.ShortTerm, plates[name].ShortTerm(slab))
		raised := slab
		raised.HaunchIn = 3.25 - plates[name].TopFlange.ThicknessIn
		p.row(name+", Kg", published.KgIn4, plates[name].KgIn4(raised), 0, percent(0.1))
	}
	p.row("pier, cracked, inertia", 126006, plates["pier"].Cracked(slab).InertiaIn4, 0, percent(0.1))
}

const ftPerM, kNPerKip = 1 / 0.3048, 4.4482216152605

// exactHL93 gives the quantities that the closed forms estimate.
func exactHL93(spans int, meters float64) map[beam.Quantity]float64 {
	line := testkit.Must(beam.New(slices.Repeat([]beam.Span{{LengthFt: meters * ftPerM, Continuous: true}}, spans), nil))
	e := testkit.Must(line.Envelope(line.HL93()))
	return map[beam.Quantity]float64{
		beam.EndReaction:    e.Reactions[0].Max.Value,
		beam.PierReaction:   e.Reactions[1].Max.Value,
		beam.PierShear:      e.At(line.SupportFt(1)).Shear.Magnitude(),
		beam.PositiveMoment: e.MaxMoment.Moment.Max.Value,
		beam.NegativeMoment: -e.MinMoment.Moment.Min.Value,
	}
}

func closedForms(p *page) {
	p.section("Closed-form HL-93",
		"Barary, Diab and Sennah's end reactions of one span, in kN, beside our exact ones.")
	p.comparison("Published")
	for _, c := range []struct{ meters, kN float64 }{{40, 582.41}, {60, 685.92}, {80, 784.37}} {
		p.row(fmt.Sprintf("%g m", c.meters), c.kN, exactHL93(1, c.meters)[beam.EndReaction]*kNPerKip, 2, percent(0.5))
	}
	p.WriteString(
		"\nHow far their fitted cubics lie from our exact values, at every meter. Above 22 m the tolerance is 2.5%.\n")
	p.table("Spans", "Effect", "Up to 22 m", "23 to 80 m", "Warning on short spans")
	for spans := 1; spans <= 2; spans++ {
		errors := map[beam.Quantity][]float64{}
		for meters := 6 * spans; meters <= 80; meters++ {
			exact := exactHL93(spans, float64(meters))
			for _, e := range beam.EstimateHL93(spans, float64(meters)*ftPerM) {
				errors[e.Quantity] = append(errors[e.Quantity], 100*(e.Value/exact[e.Quantity]-1))
				if meters > 22 {
					p.check(fmt.Sprintf("the %s of %d × %d m", e.Quantity, spans, meters), exact[e.Quantity],
						e.Value, percent(2.5))
				} else if e.Value < 0.92*exact[e.Quantity] && e.Warning == "" {
					p.t.Errorf("the %s of %d × %d m is far too low, without a warning", e.Quantity, spans, meters)
				}
			}
		}
		spread := func(e []float64) string { return number(slices.Min(e), 1) + " to " + number(slices.Max(e), 1) + "%" }
		for _, e := range beam.EstimateHL93(spans, 12*ftPerM) {
			all, short := errors[e.Quantity], 23-6*spans
			p.cells(fmt.Sprint(spans), string(e.Quantity), spread(all[:short]), spread(all[short:]), e.Warning)
		}
	}
}
