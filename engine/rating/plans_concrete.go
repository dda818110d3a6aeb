package rating

import (
	"math"
	"slices"

	"github.com/spanpass/spanpass/engine/bridge"
	"github.com/spanpass/spanpass/engine/distribution"
	"github.com/spanpass/spanpass/engine/girder"
	"github.com/spanpass/spanpass/engine/internal/capacity"
)

// prestress works out a section's strands with the losses at the middle of its span.
func (p *plans) prestress(span int, c *capacity.Concrete) (*capacity.Prestress, string) {
	if made := p.model.MadeContinuous; p.continuous(span) && made != nil && !*made {
		return nil, "a typed capacity, which is needed where prestressed girders were continuous from the start"
	}
	middle := (p.line.SupportFt(span) + p.line.SupportFt(span+1)) / 2
	pieces := p.inSpan(span)
	midspan := pieces[slices.IndexFunc(pieces, func(s piece) bool { return s.ToFt >= middle })].At(middle).Plans
	if midspan == nil || midspan.Strands == nil {
		return nil, "the strands at the middle of the span"
	}
	return c.Prestress(p.model.SpansFt[span], capacity.NewConcrete(*midspan))
}

func (p *plans) noteStrength(i int) {
	span := p.pieces[i].Span
	for _, m := range p.pieces[i].ends {
		if m.concrete == nil || m.missing != "" {
			continue
		}
		developed := capacity.Place{Bars: [2]float64{1, 1}, Prestress: m.prestress, Strands: 1, BearingFt: math.Inf(1)}
		for _, sense := range p.senses(span) {
			p.strongest[span][sense] = max(p.strongest[span][sense], m.concrete.Flexure(sense, developed).NominalKipFt)
		}
	}
}

// steelRun is one kind of lengthwise steel, some of which may stop at a change of section.
type steelRun struct {
	areaIn2       func(*capacity.Concrete) float64
	developmentFt float64
	// Strands end at the supports, where their own development takes over.
	withinSpan bool
}

// steelRuns are the bars of each sense, and then the strands.
func (m material) steelRuns() (runs [3]steelRun) {
	for _, sense := range [...]capacity.Sense{capacity.Sagging, capacity.Hogging} {
		area := func(c *capacity.Concrete) float64 { return c.BarsIn2(sense) }
		runs[sense] = steelRun{area, m.concrete.DevelopmentIn(sense) / 12, false}
	}
	runs[2] = steelRun{(*capacity.Concrete).StrandsIn2, 0, true}
	if m.prestress != nil {
		runs[2].developmentFt = m.prestress.DevelopmentIn(true) / 12
	}
	return runs
}

// cutoff is steel that stops at a place, as a share of a section's.
type cutoff struct{ xFt, share float64 }

// cutoffs looks both ways from a piece for sections with less of the steel. Steel that reaches the end of the
// girder is anchored there.
func (p *plans) cutoffs(i int, m material, run steelRun) []cutoff {
	own, here := run.areaIn2(m.concrete), &p.pieces[i]
	var found []cutoff
	for _, step := range [...]int{-1, 1} {
		least := own
		for k := i + step; least > 0 && p.joined(min(k, k-step), max(k, k-step)); k += step {
			other := &p.pieces[k]
			x, near := other.FromFt, other.ends[0]
			if step < 0 {
				x, near = other.ToFt, other.ends[1]
			}
			if here.distance(x) >= run.developmentFt || run.withinSpan && other.Span != here.Span {
				break
			}
			var area float64
			if near.concrete != nil {
				area = run.areaIn2(near.concrete)
			}
			if area < least {
				found, least = append(found, cutoff{x, (least - area) / own}), area
			}
		}
	}
	return found
}

func (p *plans) concreteBreaks(i int) []float64 {
	m, span := p.pieces[i].ends[0], p.pieces[i].Span
	var breaks []float64
	for _, run := range m.steelRuns() {
		for _, c := range p.cutoffs(i, m, run) {
			breaks = append(breaks, c.xFt-run.developmentFt, c.xFt+run.developmentFt)
		}
	}
	if m.prestress != nil {
		from, to := p.line.SupportFt(span), p.line.SupportFt(span+1)
		for _, ft := range m.prestress.BreaksFt() {
			ft = min(ft, (to-from)/2)
			breaks = append(breaks, from+ft, to-ft)
		}
	}
	return breaks
}

func (p *plans) place(i int, m material, x float64) capacity.Place {
	var shares [3]float64
	for k, run := range m.steelRuns() {
		shares[k] = 1
		for _, c := range p.cutoffs(i, m, run) {
			shares[k] = max(0, shares[k]-c.share*max(0, 1-math.Abs(x-c.xFt)/run.developmentFt))
		}
	}
	span := p.pieces[i].Span
	return capacity.Place{
		Bars: [2]float64(shares[:2]), Prestress: m.prestress, Strands: shares[2],
		BearingFt: min(x-p.line.SupportFt(span), p.line.SupportFt(span+1)-x),
	}
}

// developed reports whether all the steel at a place has its full strength, and runs level.
func (p *plans) developed(i int, m material, x float64) bool {
	at := p.place(i, m, x)
	return at.Bars == [2]float64{1, 1} && at.Strands == 1 &&
		(m.prestress == nil || at.BearingFt > slices.Max(m.prestress.BreaksFt()))
}

func (p *plans) resistConcrete(r *resistance, i int, x float64) {
	c, span := r.concrete, p.pieces[i].Span
	r.place, r.shearMissing = p.place(i, r.material, x), c.ShearMissing(p.model.SlabBridge != nil)
	const shortestSpanInDepths = 4
	if 12*p.model.SpansFt[span] < shortestSpanInDepths*c.HeightIn() {
		r.shearMissing = "a typed capacity in shear, which is needed where a span is under four times as long as it is deep"
	}
	// Harped strands rise toward the nearer bearing.
	harping := math.Copysign(1, p.line.SupportFt(span)+p.model.SpansFt[span]/2-x)
	for _, sense := range p.senses(span) {
		f := c.Flexure(sense, r.place)
		if f.NominalKipFt == 0 {
			r.bending[sense].Missing = [...]string{
				capacity.Sagging: "steel for positive moment at every place that takes it (bars or strands)",
				capacity.Hogging: "steel for negative moment at every place that takes it (bars near the top)",
			}[sense]
			continue
		}
		r.flexure[sense], r.bending[sense].Whole, r.steelStress[sense] = f, f, c.SteelStress(sense, r.place)
		for side, sign := range [...]float64{1, -1} {
			web := c.Web(f, r.place, sign*harping)
			web.Waived = f.NominalKipFt >= 0.999*p.strongest[span][sense]
			r.webs[sense][side] = web
		}
	}
	if r.prestress != nil {
		r.tension = c.ConcreteTension(r.place)
	}
}

// boxGirder is what distribution needs of a section on a bridge of boxes.
type boxGirder struct {
	distribution.Box
	missing string
}

// newBoxGirder is nil for an I girder, a tee or a slab.
func newBoxGirder(m bridge.Model, s *girder.Section, c *capacity.Concrete) *boxGirder {
	g, shape := m.Girders, s.Plans.Concrete
	if g == nil || g.Arrangement == "" && shape.Shape != bridge.Box {
		return nil
	}
	width := max(shape.FlangeWidthIn, shape.WebIn)
	b := &boxGirder{Box: distribution.Box{
		Arrangement: g.Arrangement, WidthIn: width, DepthIn: shape.DepthIn, InertiaIn4: s.ShortTerm.InertiaIn4,
		TorsionIn4: c.TorsionIn4,
	}}
	if g.Arrangement != bridge.Multicell {
		b.OuterWebFt = (width - shape.WebIn/2) / 24
	}
	const widestJointIn = 3
	adjacent := g.Arrangement != bridge.SpreadBoxes && g.Arrangement != bridge.Multicell
	solid := shape.Shape == "" && shape.FlangeIn == 0 && shape.BottomFlangeIn == 0
	switch {
	case g.Arrangement == "":
		b.missing = "how the boxes are joined (arrangement)"
	case shape.Shape != bridge.Box && (!adjacent || !solid):
		b.missing = "sections of the shape box, which the arrangement " + string(g.Arrangement) + " needs"
	case adjacent && math.Abs(12*g.SpacingFt-width) > widestJointIn:
		b.missing = "adjacent beams that are as wide as their spacing"
	case 12*g.SpacingFt < width-widestJointIn:
		b.missing = "boxes that are no wider than their spacing"
	case g.OverhangFt == nil:
		b.missing = "the edge of the deck (overhang_ft)"
	default:
		b.OverhangFt = *g.OverhangFt
	}
	return b
}
