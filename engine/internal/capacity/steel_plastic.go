package capacity

import (
	"math"
	"slices"
)

// layer is a rectangle of one material. Its depth runs from the face in compression.
type layer struct {
	depth, thickness, width    float64
	compressionKsi, tensionKsi float64
}

// Plastic is a section in which every plate has yielded (AASHTO LRFD D6.1).
type Plastic struct {
	KipFt float64
	// DpIn runs from the face in compression to the neutral axis, and DtIn to the other face.
	// DcpIn is the depth of web in compression.
	DpIn, DtIn, DcpIn float64
}

// Plastic counts the slab, without its haunch or bars, in sagging. In hogging it counts the steel alone, and
// the slab's bars if their yield stress is known. The section must have its yield stress.
func (s *Steel) Plastic(sense Sense) Plastic {
	layers := make([]layer, 0, 7)
	var depth float64
	add := func(thickness, width, compressionKsi, tensionKsi float64) {
		layers = append(layers, layer{depth, thickness, width, compressionKsi, tensionKsi})
		depth += thickness
	}
	slab := s.plans.Slab
	if sense == Sagging && slab != nil && slab.FcKsi > 0 && s.elastic.Composite() {
		add(slab.ThicknessIn, slab.WidthIn, 0.85*slab.FcKsi, 0)
		depth += slab.HaunchIn
	}
	near, far := s.flanges[sense.Compressed()], s.flanges[Top-sense.Compressed()]
	add(near.cover.ThicknessIn, near.cover.WidthIn, near.cover.FyKsi, near.cover.FyKsi)
	add(near.plate.ThicknessIn, near.plate.WidthIn, near.plate.FyKsi, near.plate.FyKsi)
	webDepth := depth
	add(s.web.DepthIn, s.web.ThicknessIn, s.web.FyKsi, s.web.FyKsi)
	add(far.plate.ThicknessIn, far.plate.WidthIn, far.plate.FyKsi, far.plate.FyKsi)
	add(far.cover.ThicknessIn, far.cover.WidthIn, far.cover.FyKsi, far.cover.FyKsi)
	p := Plastic{DtIn: depth}
	if sense == Hogging && slab != nil && slab.BarsIn2 > 0 {
		const thinIn = 0.001
		depth = slab.BarsHeightIn
		add(thinIn, slab.BarsIn2/thinIn, slab.BarsFyKsi, slab.BarsFyKsi)
	}
	layers = slices.DeleteFunc(layers, func(l layer) bool { return l.thickness*l.compressionKsi == 0 })
	p.DpIn = plasticAxis(layers)
	p.DcpIn = clamp(p.DpIn-webDepth, 0, s.web.DepthIn)
	for _, l := range layers {
		above := clamp(p.DpIn-l.depth, 0, l.thickness)
		below := l.thickness - above
		p.KipFt += l.width * l.compressionKsi * above * (p.DpIn - l.depth - above/2) / 12
		p.KipFt += l.width * l.tensionKsi * below * (l.depth + l.thickness - below/2 - p.DpIn) / 12
	}
	return p
}

// plasticAxis moves the axis down through the layers until compression has caught up with tension.
func plasticAxis(layers []layer) (depth float64) {
	var excess float64
	for _, l := range layers {
		excess += l.width * l.thickness * l.tensionKsi
	}
	for _, l := range layers {
		perInch := l.width * (l.compressionKsi + l.tensionKsi)
		depth = l.depth + excess/perInch
		if depth <= l.depth+l.thickness {
			break
		}
		excess -= perInch * l.thickness
	}
	return depth
}

// plasticMoment is the strength of a compact section.
type plasticMoment struct {
	Plastic
	sense     Sense
	composite bool
}

func (p plasticMoment) reduced() bool { return p.composite && p.DpIn > 0.1*p.DtIn }

// KipFt falls where the slab would crush before the steel has yielded through (AASHTO LRFD 6.10.7.1.2).
func (p plasticMoment) KipFt(Dead) float64 {
	if p.reduced() {
		return p.Plastic.KipFt * (1.07 - 0.7*p.DpIn/p.DtIn)
	}
	return p.Plastic.KipFt
}

func (p plasticMoment) Sheet(d Dead) Sheet {
	sheet := Sheet{
		Rule: "Plastic moment of a compact section", Source: "AASHTO LRFD A6", AxisIn: p.DtIn - p.DpIn,
		Terms: []Term{
			{"Dp", p.DpIn, inch}, {"Dt", p.DtIn, inch}, {"Dcp", p.DcpIn, inch},
			{"Mp", p.Plastic.KipFt, kipFt}, {"Mn", p.KipFt(d), kipFt},
		},
	}
	switch {
	case p.sense == Hogging:
		sheet.AxisIn = p.DpIn
	case p.composite:
		sheet.Rule, sheet.Source = "Plastic moment of a compact composite section", "AASHTO LRFD 6.10.7.1"
	}
	if p.reduced() {
		sheet.Notes = []string{"Mn = Mp·(1.07 − 0.7·Dp ÷ Dt), as Dp is over a tenth of Dt"}
	}
	return sheet
}

// compactComposite applies AASHTO LRFD 6.10.6.2.2, and the ductility of 6.10.7.3.
func (s *Steel) compactComposite(p Plastic) bool {
	webSlenderness := 2 * p.DcpIn / s.web.ThicknessIn
	return s.canYieldThrough() && webSlenderness <= 3.76*math.Sqrt(steelKsi/s.flanges[Top].fy) && p.DpIn <= 0.42*p.DtIn
}

func (s *Steel) canYieldThrough() bool {
	return s.proportioned() && max(s.flanges[Bottom].fy, s.flanges[Top].fy) <= 70
}

// compactAlone reports whether a braced section reaches Mp without the slab's concrete (AASHTO LRFD 6.10.6.2.3
// and A6.2.1).
func (s *Steel) compactAlone(sense Sense, b Buckling, p Plastic) bool {
	near, far := s.flanges[sense.Compressed()], s.flanges[Top-sense.Compressed()]
	if !s.canYieldThrough() || near.sidewaysInertia() < 0.3*far.sidewaysInertia() ||
		b.Slenderness > b.compactFlange() || b.webSlenderness() > b.slenderWeb() {
		return false
	}
	if slab := s.plans.Slab; sense == Hogging && slab != nil && slab.BarsIn2 > 0 && slab.BarsFyKsi == 0 {
		// The bars put more of the web in compression, by an amount that is unknown.
		return false
	}
	// The bare steel has the least yield moment, whatever the dead load, and so sets the strictest limit.
	yield := min(s.flanges[Bottom].fy*s.elastic.Bare.BottomIn3, s.flanges[Top].fy*s.elastic.Bare.TopIn3) / 12
	return 2*p.DcpIn/s.web.ThicknessIn <= b.stiffness()/square(0.54*p.KipFt/(b.Rh*yield)-0.09)
}
