package verification

import (
	"math"
	"slices"

	"github.com/spanpass/spanpass/engine/beam"
	"github.com/spanpass/spanpass/engine/bridge"
	"github.com/spanpass/spanpass/engine/distribution"
	"github.com/spanpass/spanpass/engine/girder"
	"github.com/spanpass/spanpass/engine/internal/capacity"
	"github.com/spanpass/spanpass/engine/internal/reference"
	"github.com/spanpass/spanpass/engine/rating"
	"github.com/spanpass/spanpass/engine/vehicle"
	"github.com/spanpass/spanpass/internal/testkit"
)

// digits wants a value to the last digit that is given of it.
func (p *page) digits(what string, want, got float64, decimals int) {
	p.t.Helper()
	p.row(what, want, got, decimals+1, lastDigit(decimals))
}

func resolved(m bridge.Model) girder.Section {
	return testkit.Must(girder.Interior(m)).Stretches()[0].At(0)
}

func alone(s bridge.Section) girder.Section {
	return resolved(bridge.Model{ID: "section", SpansFt: []float64{100}, Sections: map[string]bridge.Section{"a": s}})
}

func steelOf(s girder.Section) *capacity.Steel {
	return capacity.NewSteel(*s.Plans, capacity.Elastic{Bare: s.Bare, LongTerm: s.LongTerm, ShortTerm: s.ShortTerm,
		Cracked: s.Cracked})
}

// developed is the middle of a span, with the section's strands if it has any.
func developed(c *capacity.Concrete, spanFt float64) capacity.Place {
	at := capacity.Place{Bars: [2]float64{1, 1}, Strands: 1, BearingFt: spanFt / 2}
	if c.StrandsIn2() > 0 {
		at.Prestress, _ = c.Prestress(spanFt, c)
	}
	return at
}

func sagging(s girder.Section, spanFt float64) *capacity.Flexure {
	c := capacity.NewConcrete(*s.Plans)
	return c.Flexure(capacity.Sagging, developed(c, spanFt))
}

func term(s capacity.Sheet, symbol string) float64 {
	if i := slices.IndexFunc(s.Terms, func(t capacity.Term) bool { return t.Symbol == symbol }); i >= 0 {
		return s.Terms[i].Value
	}
	return math.NaN()
}

func interior(r rating.Result, kind rating.Kind) rating.Check {
	return r.Checks[slices.IndexFunc(r.Checks,
		func(c rating.Check) bool { return c.Kind == kind && c.Girder == rating.Interior })]
}

func checkTerm(c rating.Check, symbol string) float64 {
	value, _ := c.Term(symbol)
	return value
}

func inventory(m bridge.Model, kind rating.Kind) rating.Check {
	return interior(testkit.Must(testkit.Must(rating.Prepare(m)).Design(rating.Inventory, rating.Options{})), kind)
}

// permit220 is the permit vehicle of the Manual's examples.
func permit220() vehicle.Vehicle {
	var v vehicle.Vehicle
	spacings := []float64{0, 9, 4, 4, 4, 4, 10, 4, 4, 4, 4}
	for i, kip := range []float64{10, 18, 18, 23, 23, 23, 21, 21, 21, 21, 21} {
		v.Axles = append(v.Axles, vehicle.Axle{WeightKip: kip, SpacingFt: spacings[i]})
	}
	return v
}

func peakKipFt(m bridge.Model, v vehicle.Vehicle) float64 {
	line := testkit.Must(girder.Interior(m)).Line()
	load := line.Moving(beam.NewTrain(v))
	return load.Moments(0, load.PeakFt(0, line.Whole(0))).Max.Value
}

func midspan(m bridge.Model) girder.Dead {
	moment, _ := testkit.Must(girder.Interior(m)).Dead(0, m.SpansFt[0]/2)
	return moment
}

// escortedPermit rates the rolled beam as the example does: the vehicle's peak on the dead load at midspan, at
// 20% impact.
func escortedPermit() (strength, service float64) {
	m := reference.RolledBeam()
	section, dead := resolved(m), midspan(m)
	steel := steelOf(section)
	oneLane, _, _ := distribution.Geometry{Girders: 4, SpacingFt: m.Girders.SpacingFt, SpanFt: 65, DeckIn: 7.25,
		KgIn4: section.KgIn4}.Standard(distribution.Moment)
	live := oneLane / 1.2 * 1.2 * peakKipFt(m, permit220())
	mn := steel.Bending(capacity.Sagging, capacity.Setting{}).Whole.KipFt(capacity.Dead{})
	limit := steel.Service(capacity.Bottom, capacity.Sagging).KipFt(capacity.Dead{Bare: dead.DC1, Composite: dead.DC2})
	return (mn - 1.25*(dead.DC1+dead.DC2)) / (1.1 * live), (limit - dead.DC1 - dead.DC2) / live
}

func capacitiesSeen(p *page) {
	p.section("Capacity from plans: values seen in a source",
		`**No rule of capacity was checked against AASHTO's own text.** The values here were seen in the unit tests of
WSDOT's WBFL (commit a18d2174), a state's production code, and of tjanicke/bridge-se, one author's tool, which
quotes example A1 of the Manual for Bridge Evaluation. The properties of the shapes are from
mlococo88/All-Structural (3947f233).`)
	p.comparison("Seen")
	strength, service := escortedPermit()
	p.digits("bridge-se, A1: rating factor of the 220 kip permit", 2.01, strength, 2)
	p.digits("bridge-se, A1: the same at Service II", 1.53, service, 2)
	flat := reference.RolledBeam()
	flat.Sections["a"].Plates.Web.DepthIn, flat.Sections["a"].Plates.Rolled = 29.75, &bridge.Rolled{}
	p.digits("bridge-se, A1: Vn, with a web of 29.75 in, which we inferred", 360.3,
		steelOf(resolved(flat)).Panel(false).Kip, 1)
	unyielding := sagging(alone(bridge.Section{
		FyKsi: 100, Concrete: &bridge.ConcreteSection{FcKsi: 4, DepthIn: 10, WebIn: 12},
		Bars: &bridge.BarLayers{{AreaIn2: 1.58, DepthIn: 8.5}},
	}), 20)
	p.digits("bridge-se: stress of bars that do not yield", 91.125, unyielding.TensionKip/1.58, 3)
	p.digits("bridge-se: their 0.75·Mn", 60.611, 0.75*unyielding.NominalKipFt, 3)

	deep := sagging(alone(bridge.Section{
		Concrete: &bridge.ConcreteSection{FcKsi: 4, DepthIn: 80, WebIn: 6, FlangeWidthIn: 96, FlangeIn: 7.5},
		Strands: &bridge.Strands{AreaIn2: 0.217, FpuKsi: 270, EffectiveKsi: 160,
			Rows: []bridge.StrandRow{{Count: 60, HeightIn: 80 - 75.1333333}}},
	}), 100)
	p.row("WBFL: c of a block that enters the web", 40.090, deep.AxisIn, 4, tolerance{amount: 0.001})
	p.digits("WBFL: its fps", 229.66, deep.StrandKsi, 2)
	p.row("WBFL: its Mn, kip-in", 204210.759, 12*deep.NominalKipFt, 3, percent(0.0001))
	losses := capacity.Losses{InitialKsi: 200.52, StrandsIn2: 8.029, AreaIn2: 875.53, FciKsi: 5.2, HumidityPercent: 75}
	p.digits("WBFL: long-term loss", 25.68, losses.LongTermKsi(), 2)
	β, θ := capacity.CrackedBy(-0.0004)
	p.digits("WBFL: β at a strain of −0.0004", 6.857, β, 3)
	p.digits("WBFL: θ there", 27.6, θ, 1)
	boxFactorsSeen(p)
	standardShapes(p)
}

func boxFactorsSeen(p *page) {
	four := func(name string, of func(distribution.Effect) (distribution.Lanes, error), want ...float64) {
		moment, _ := of(distribution.Moment)
		shear, _ := of(distribution.Shear)
		for i, got := range []float64{moment.One, moment.More, shear.One, shear.More} {
			if want[i] > 0 {
				what := []string{"moment, one lane", "moment, more", "shear, one lane", "shear, more"}[i]
				p.row("WBFL: "+name+", "+what, want[i], got, 5, tolerance{amount: 0.0005})
			}
		}
	}
	spread := distribution.Geometry{
		Girders: 5, SpacingFt: 8.57, SpanFt: 114, CurbOffsetFt: 2.574, SkewDeg: 20,
		Box: distribution.Box{Arrangement: bridge.SpreadBoxes, DepthIn: 48},
	}
	skewed := func(effect distribution.Effect) (distribution.Lanes, error) {
		one, _ := spread.Share(distribution.Case{Effect: effect, Traffic: distribution.OneLane})
		more, err := spread.Share(distribution.Case{Effect: effect})
		return distribution.Lanes{One: 1.2 * one.Factor, More: more.Factor}, err
	}
	four("spread boxes at 20°", skewed, 0.31382, 0.54911, 0.7506, 0.9261)
	// The lever rule governs this exterior box, so its equation is scaled by the skew of the interior one.
	four("exterior spread box at 20°", func(effect distribution.Effect) (distribution.Lanes, error) {
		outer, inner := testkit.Must(spread.ExteriorBox(effect)), testkit.Must(spread.InteriorBox(effect))
		return distribution.Lanes{More: outer.More / inner.More * testkit.Must(skewed(effect)).More}, nil
	}, 0, 0.582, 0, 0.9792)
	adjacent := distribution.Geometry{
		Girders: 5, SpacingFt: 4, SpanFt: 115, CurbOffsetFt: -0.875,
		Box: distribution.Box{Arrangement: bridge.AdjacentTied, WidthIn: 48, InertiaIn4: 559367, TorsionIn4: 33065},
	}
	four("adjacent boxes", adjacent.InteriorBox, 0.4114, 0.3616, 0.4869, 0.5138)
	four("exterior adjacent box", adjacent.ExteriorBox, 0.4508, 0.3635, 0.5873, 0.6)
	// The test gives four lanes to a deck of 30 ft, so the curbs here lie beyond its edges.
	keyed := adjacent
	keyed.SpacingFt, keyed.SpanFt, keyed.CurbOffsetFt, keyed.Box.OverhangFt, keyed.Box.Arrangement = 6, 120.25, 12, 3,
		bridge.AdjacentKeyed
	four("keyed boxes, S ÷ D", keyed.InteriorBox, 0.5523, 0, 0, 0)
}

func standardShapes(p *page) {
	p.table("Shape", "Area", "Ours", "Centroid", "Ours", "Inertia", "Ours", "Tolerance")
	for i, want := range [][3]float64{
		{276, 12.59, 22750}, {369, 15.83, 50980}, {560, 20.27, 125390}, {789, 24.73, 260730}, {1013, 31.96, 521180},
		{1085, 36.38, 733320}, {659, 27.63, 268077}, {713, 32.12, 392638}, {767, 36.60, 545894},
	} {
		shape := bridge.Shapes()[i]
		c := capacity.NewConcrete(bridge.Section{Concrete: &bridge.ConcreteSection{Shape: shape}})
		cells := []string{string(shape)}
		for k, got := range []float64{c.AreaIn2, c.CentroidIn, c.InertiaIn4} {
			p.check(string(shape), want[k], got, percent(0.1))
			cells = append(cells, number(want[k], -1), number(got, []int{1, 2, 0}[k]))
		}
		p.cells(append(cells, percent(0.1).String())...)
	}
}
