package capacity

import "math"

// crackedSection is elastic, with no concrete in tension. It is in the stiffness of the girder's concrete.
type crackedSection struct {
	axisIn, inertiaIn4 float64
	// modulusIn3 turns a moment into the stress of the deepest steel.
	modulusIn3 float64
}

// cracked takes steel that is n times as stiff as the girder's concrete. There must be some.
func (c *Concrete) cracked(sense Sense, t *tensionSteel, n float64) crackedSection {
	var steel moments
	add := func(area, depth float64) {
		steel = moments{steel.area + n*area, steel.first + n*area*depth, steel.second + n*area*depth*depth}
	}
	add(t.transferredIn2, t.depthIn)
	deepest := t.deepestIn
	for _, layer := range t.bars {
		add(t.share*layer.AreaIn2, layer.DepthIn)
		if t.Prestress == nil {
			deepest = max(deepest, layer.DepthIn)
		}
	}
	whole := func(axis float64) moments {
		m := c.transformed[sense].within(axis)
		return moments{m.area + steel.area, m.first + steel.first, m.second + steel.second}
	}
	// Moving the axis to the centroid of what it leaves uncracked is Newton's method.
	axis := steel.centroid()
	for last := math.Inf(1); last-axis > 1e-9; {
		last, axis = axis, whole(axis).centroid()
	}
	inertia := whole(axis).inertia()
	return crackedSection{axis, inertia, inertia / (n * (deepest - axis))}
}

func (c *Concrete) axisAbove(sense Sense, depthIn float64) float64 {
	if sense == Hogging {
		return depthIn
	}
	return c.heightIn - depthIn
}

const permitServiceSource = "MBE 6A.5.4.2.2b"

// SteelStress is the Service I limit of a permit, under which cracks close again: the bars or strands stay
// within 0.9 of their yield stress. It is nil where the place has neither. The section must lack nothing.
func (c *Concrete) SteelStress(sense Sense, at Place) Limit {
	t, modulus := c.tensionSteel(sense, at), ConcreteModulusKsi(c.plans.Concrete.FcKsi)
	switch {
	case t.transferredIn2 > 0:
		return &StrandStress{c, t.strands, c.cracked(sense, &t, strandKsi/modulus)}
	case t.barsIn2() > 0 && t.Prestress == nil:
		// Creep doubles the modular ratio under dead load.
		short, long := c.cracked(sense, &t, steelKsi/modulus), c.cracked(sense, &t, 2*steelKsi/modulus)
		stress := Staged{0.9 * t.fyKsi, long.modulusIn3, long.modulusIn3, short.modulusIn3}
		return &barStress{stress, short, t.barsIn2(), c.axisAbove(sense, short.axisIn)}
	default:
		return nil
	}
}

type barStress struct {
	Staged
	short           crackedSection
	areaIn2, axisIn float64
}

func (b *barStress) Sheet(Dead) Sheet {
	return Sheet{
		Rule: "A stress of 0.9·fy in the bars of the cracked section", Source: permitServiceSource, AxisIn: b.axisIn,
		Terms: []Term{
			{"As", b.areaIn2, in2}, {"c", b.short.axisIn, inch}, {"Icr", b.short.inertiaIn4, in4},
			{"Slt", b.LongTermIn3, in3}, {"Sst", b.ShortTermIn3, in3}, {"fs", b.Ksi, ksi},
		},
	}
}

// StrandStress is the limit on the lowest strands, which gain stress once the section has cracked.
type StrandStress struct {
	girder  *Concrete
	strands strands
	cracked crackedSection
}

// CrackingKipFt is the moment at which the underside cracks.
func (s *StrandStress) CrackingKipFt(d Dead) float64 {
	return s.girder.bottomTension(s.strands, s.girder.ruptureKsi()).KipFt(d)
}

// KipFt implements Limit.
func (s *StrandStress) KipFt(d Dead) float64 {
	return s.CrackingKipFt(d) + (0.9*s.strands.yieldKsi-s.strands.EffectiveKsi)*s.cracked.modulusIn3/12
}

// Sheet implements Limit.
func (s *StrandStress) Sheet(d Dead) Sheet {
	return Sheet{
		Rule: "A stress of 0.9·fpy in the lowest strands of the cracked section", Source: permitServiceSource,
		Terms: append(s.strands.appendTerms(make([]Term, 0, 10)),
			Term{"fpb", s.strands.bottomKsi, ksi}, Term{"Mcr", s.CrackingKipFt(d), kipFt}, Term{"c", s.cracked.axisIn, inch},
			Term{"Icr", s.cracked.inertiaIn4, in4}, Term{"fs", 0.9 * s.strands.yieldKsi, ksi}),
		Notes: s.strands.notes(), AxisIn: s.girder.axisAbove(Sagging, s.cracked.axisIn),
	}
}

// bottomTension lets the loads use up the prestress in the underside, and some tension beyond it.
func (c *Concrete) bottomTension(s strands, tensionKsi float64) Staged {
	return Staged{s.bottomKsi + tensionKsi, c.bareIn3(), c.compositeIn3(), c.compositeIn3()}
}

// ConcreteTension is the Service III limit on the underside of a prestressed girder (AASHTO LRFD 5.9.2.3.2b).
// The place must have its prestress.
func (c *Concrete) ConcreteTension(at Place) Limit {
	s, root := at.Prestress.at(at.BearingFt, at.Strands), math.Sqrt(c.plans.Concrete.FcKsi)
	allowed := min(0.19*root, 0.6)
	if s.plans.SevereCorrosion {
		allowed = min(0.0948*root, 0.3)
	}
	return &concreteTension{c.bottomTension(s, allowed), s, allowed}
}

type concreteTension struct {
	Staged
	strands    strands
	allowedKsi float64
}

func (t *concreteTension) Sheet(d Dead) Sheet {
	s := &t.strands
	terms := append(s.appendTerms(nil), Term{"fpb", s.bottomKsi, ksi}, Term{"ft", t.allowedKsi, ksi})
	return Sheet{
		Rule: "Tension in the underside of a prestressed girder", Source: "AASHTO LRFD 5.9.2.3.2b",
		Terms: append(terms, t.terms(d)...), Notes: s.notes(), AxisIn: s.girder.CompositeCentroidIn,
	}
}
