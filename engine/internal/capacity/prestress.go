package capacity

import (
	"cmp"
	"math"

	"github.com/spanpass/spanpass/engine/bridge"
)

// ConcreteKcf is the weight of reinforced concrete.
const ConcreteKcf = 0.150

// Losses are what a strand loses of its stress, by the approximate method (AASHTO LRFD 5.9.3.2.3 and 5.9.3.3).
type Losses struct {
	InitialKsi, StrandsIn2  float64
	AreaIn2, InertiaIn4     float64
	EccentricityIn          float64
	FciKsi, ModulusKsi      float64
	OwnKipFt                float64
	HumidityPercent         float64
	StressRelieved, Topless bool
}

// ElasticKsi is the loss as the girder shortens at release.
func (l Losses) ElasticKsi() float64 {
	n := l.StrandsIn2 * (l.InertiaIn4 + l.EccentricityIn*l.EccentricityIn*l.AreaIn2)
	relief := l.EccentricityIn * 12 * l.OwnKipFt * l.AreaIn2
	return max(0, l.InitialKsi*n-relief) / (n + l.AreaIn2*l.InertiaIn4*l.ModulusKsi/strandKsi)
}

// LongTermKsi is the loss to creep, shrinkage and relaxation. The equation was fitted to girders
// with a composite deck, so one without loses 4.5 ksi more.
func (l Losses) LongTermKsi() float64 {
	loss := (10*l.InitialKsi*l.StrandsIn2/l.AreaIn2+12)*(1.7-0.01*l.HumidityPercent)*5/(1+l.FciKsi) + 2.4
	if l.StressRelieved {
		loss += 10 - 2.4
	}
	if l.Topless {
		loss += 4.5
	}
	return loss
}

// Prestress is the strands of one section in one span.
type Prestress struct {
	// EffectiveKsi is fpe, and FullKsi the fps of strands that have developed.
	EffectiveKsi, FullKsi float64
	Losses                Losses

	girder     *Concrete
	plans      bridge.Strands
	yieldKsi   float64
	diameterIn float64
}

// Prestress works out the section's strands, whose losses are those of the section at the middle of the span.
// Both sections must have strands, and lack nothing.
func (c *Concrete) Prestress(spanFt float64, midspan *Concrete) (p *Prestress, missing string) {
	s := *c.plans.Strands
	p = &Prestress{girder: c, plans: s, Losses: midspan.losses(spanFt), diameterIn: strandDiameterIn(s.AreaIn2)}
	p.yieldKsi = 0.9 * s.FpuKsi
	if stressRelieved(s) {
		p.yieldKsi = 0.85 * s.FpuKsi
	}
	switch fc := c.plans.Concrete.FcKsi; {
	case s.HarpFt > spanFt/2:
		return nil, "a harp_ft that lies within half of each span"
	case s.EffectiveKsi > 0:
		p.EffectiveKsi = s.EffectiveKsi
	case p.Losses.FciKsi == 0:
		return nil, "the concrete's strength at release (fci_ksi), or the strands' effective_ksi"
	case fc < 4 || fc > 10:
		return nil, "the strands' effective_ksi, which is needed where the concrete's strength is outside 4 to 10 ksi"
	default:
		p.EffectiveKsi = p.Losses.InitialKsi - p.Losses.ElasticKsi() - p.Losses.LongTermKsi()
	}
	if p.EffectiveKsi < 0.5*s.FpuKsi {
		return nil, "a typed capacity, which is needed where the strands keep under half of fpu after losses"
	}
	p.FullKsi = s.FpuKsi
	developed := c.tensionSteel(Sagging, Place{Bars: [2]float64{1, 1}, Prestress: p, Strands: 1, BearingFt: math.Inf(1)})
	if developed.developedIn2 == 0 {
		return nil, "strands in the lower half of the section (height_in is above the underside)"
	}
	p.FullKsi = c.balance(Sagging, developed).StrandKsi
	if p.FullKsi <= p.EffectiveKsi {
		return nil, "a typed capacity, which is needed where the concrete cannot balance the strands"
	}
	return p, ""
}

func stressRelieved(s bridge.Strands) bool {
	return s.Kind == bridge.StressRelieved || s.Kind == "" && s.FpuKsi < 269.5
}

// StrandsIn2 is the area of all the section's strands.
func (c *Concrete) StrandsIn2() float64 {
	if c.plans.Strands == nil {
		return 0
	}
	var count int
	for _, row := range c.plans.Strands.Rows {
		count += row.Count
	}
	return float64(count) * c.plans.Strands.AreaIn2
}

func (c *Concrete) losses(spanFt float64) Losses {
	s, fci := c.plans.Strands, c.plans.Concrete.FciKsi
	l := Losses{
		InitialKsi: cmp.Or(s.InitialKsi, 0.75*s.FpuKsi), StrandsIn2: c.StrandsIn2(), AreaIn2: c.AreaIn2,
		InertiaIn4: c.InertiaIn4,
		FciKsi:     fci, ModulusKsi: ConcreteModulusKsi(fci), OwnKipFt: ConcreteKcf * c.AreaIn2 / 144 * spanFt * spanFt / 8,
		HumidityPercent: cmp.Or(s.HumidityPercent, 70), StressRelieved: stressRelieved(*s), Topless: c.plans.Slab == nil,
	}
	if l.StressRelieved {
		l.InitialKsi = cmp.Or(s.InitialKsi, 0.70*s.FpuKsi)
	}
	for _, row := range s.Rows {
		l.EccentricityIn += (c.CentroidIn - row.HeightIn) * float64(row.Count) * s.AreaIn2 / l.StrandsIn2
	}
	return l
}

// strandDiameterIn is that of the smallest seven-wire strand that has the area.
func strandDiameterIn(areaIn2 float64) float64 {
	for _, size := range [...]struct{ in2, in float64 }{
		{0.085, 0.375}, {0.115, 0.4375}, {0.153, 0.5}, {0.167, 0.52}, {0.192, 0.5625}, {0.217, 0.6},
	} {
		if areaIn2 <= 1.01*size.in2 {
			return size.in
		}
	}
	return 0.7
}

func (p *Prestress) transferIn() float64 { return 60 * p.diameterIn }

// DevelopmentIn is the length over which a strand gains its full stress (AASHTO LRFD 5.9.4.3.2).
func (p *Prestress) DevelopmentIn(debonded bool) float64 {
	κ := 1.6
	switch {
	case debonded:
		κ = 2
	case p.girder.plans.Concrete.HeightIn() <= 24:
		κ = 1
	}
	return max(κ*(p.FullKsi-2*p.EffectiveKsi/3)*p.diameterIn, p.transferIn()+1)
}

// BreaksFt lists the distances from a bearing at which the strands' stress or path turns a corner.
// Beyond the greatest, neither changes.
func (p *Prestress) BreaksFt() []float64 {
	breaks := []float64{p.plans.HarpFt}
	for _, row := range p.plans.Rows {
		start := row.DebondedFt - p.plans.EndIn/12
		breaks = append(breaks, start, start+p.transferIn()/12, start+p.DevelopmentIn(row.DebondedFt > 0)/12)
		if middle := p.girder.heightIn / 2; row.HeightIn < middle && row.EndHeightIn > middle {
			breaks = append(breaks, p.plans.HarpFt*(row.EndHeightIn-middle)/(row.EndHeightIn-row.HeightIn))
		}
	}
	return breaks
}

// strands is the state of the strands at one place. It is zero for a section that has none.
type strands struct {
	*Prestress
	// Only the strands below mid-depth resist bending. Their area counts in step with the stress that they can
	// reach (developed), or with the prestress that has passed to the concrete (transferred).
	developedIn2, transferredIn2 float64
	depthIn, deepestIn           float64
	// bottomKsi is the compression that all strands put in the underside, and upwardKip is Vp.
	bottomKsi, upwardKip float64
	partial              bool
}

func (p *Prestress) at(bearingFt, share float64) strands {
	c, s := p.girder, strands{Prestress: p, partial: share < 1}
	for _, row := range p.plans.Rows {
		height, slope := row.HeightIn, 0.0
		if row.EndHeightIn > 0 && bearingFt < p.plans.HarpFt {
			slope = (row.EndHeightIn - row.HeightIn) / (12 * p.plans.HarpFt)
			height = row.EndHeightIn - 12*slope*bearingFt
		}
		bondedIn := max(0, 12*(bearingFt-row.DebondedFt)+p.plans.EndIn)
		area := share * float64(row.Count) * p.plans.AreaIn2
		transferred := area * min(1, bondedIn/p.transferIn())
		force := transferred * p.EffectiveKsi
		s.bottomKsi += force/c.AreaIn2 + force*(c.CentroidIn-height)/c.bareIn3()
		s.upwardKip += force * slope / math.Hypot(1, slope)
		if height >= c.heightIn/2-1e-6 {
			continue
		}
		beyond := (bondedIn - p.transferIn()) / (p.DevelopmentIn(row.DebondedFt > 0) - p.transferIn())
		developed := (force + area*(p.FullKsi-p.EffectiveKsi)*clamp(beyond, 0, 1)) / p.FullKsi
		s.partial = s.partial || beyond < 1
		s.developedIn2, s.transferredIn2 = s.developedIn2+developed, s.transferredIn2+transferred
		s.depthIn, s.deepestIn = s.depthIn+developed*(c.heightIn-height), max(s.deepestIn, c.heightIn-height)
	}
	if s.developedIn2 > 0 {
		s.depthIn /= s.developedIn2
	}
	return s
}

// stressKsi is fps for a neutral axis at depth c (AASHTO LRFD 5.6.3.1.1). Strands that are still
// developing leave a shallower axis, but their bond allows them no more stress for that.
func (s *strands) stressKsi(c float64) float64 {
	if s.developedIn2 == 0 {
		return 0
	}
	k := 2 * (1.04 - s.yieldKsi/s.plans.FpuKsi)
	return clamp(s.plans.FpuKsi*(1-k*c/s.depthIn), 0, s.FullKsi)
}

func (p *Prestress) appendTerms(terms []Term) []Term {
	if l := p.Losses; p.plans.EffectiveKsi == 0 {
		terms = append(terms, Term{"fpi", l.InitialKsi, ksi}, Term{"ΔfES", l.ElasticKsi(), ksi},
			Term{"ΔfLT", l.LongTermKsi(), ksi})
	}
	return append(terms, Term{"fpe", p.EffectiveKsi, ksi})
}

func (s *strands) notes() []string {
	var notes []string
	if s.partial {
		notes = append(notes, "Aps counts strands only as far as they have developed")
	}
	if s.plans.Kind == "" && !stressRelieved(s.plans) {
		notes = append(notes, "The strands are taken as low-relaxation, as the model gives no kind")
	}
	if s.plans.EffectiveKsi == 0 && s.Losses.Topless {
		notes = append(notes, "The estimate of losses is for girders with a composite deck, so 4.5 ksi is added")
	}
	return notes
}
