package bridge

import (
	"cmp"
	"math"
)

// part is an area with its height above the girder's underside and its own inertia.
type part struct{ area, height, inertia float64 }

func rectangle(width, depth, bottom float64) part {
	return part{width * depth, bottom + depth/2, width * depth * depth * depth / 12}
}

func (p part) plus(q part) part {
	area := p.area + q.area
	apart := p.height - q.height
	return part{area, (p.area*p.height + q.area*q.height) / area, p.inertia + q.inertia + p.area*q.area/area*apart*apart}
}

// DepthIn is the overall depth of the steel, with any cover plates.
func (p Plates) DepthIn() float64 {
	return p.beamDepthIn() + p.BottomCover.thickness() + p.TopCover.thickness()
}

func (p Plates) beamDepthIn() float64 {
	return p.BottomFlange.ThicknessIn + p.Web.DepthIn + p.TopFlange.ThicknessIn
}

func (f *Flange) thickness() float64 {
	if f == nil {
		return 0
	}
	return f.ThicknessIn
}

// beam is the web and the flanges alone.
func (p Plates) beam() part {
	bottom, top := p.BottomFlange, p.TopFlange
	return rectangle(bottom.WidthIn, bottom.ThicknessIn, 0).
		plus(rectangle(p.Web.ThicknessIn, p.Web.DepthIn, bottom.ThicknessIn)).
		plus(rectangle(top.WidthIn, top.ThicknessIn, bottom.ThicknessIn+p.Web.DepthIn))
}

func (p Plates) steel() part {
	steel := p.beam()
	if r := p.Rolled; r != nil {
		steel.area, steel.inertia = cmp.Or(r.AreaIn2, steel.area), cmp.Or(r.InertiaIn4, steel.inertia)
	}
	if c := p.BottomCover; c != nil {
		steel.height += c.ThicknessIn
		steel = steel.plus(rectangle(c.WidthIn, c.ThicknessIn, 0))
	}
	if c := p.TopCover; c != nil {
		steel = steel.plus(rectangle(c.WidthIn, c.ThicknessIn, p.DepthIn()-c.ThicknessIn))
	}
	return steel
}

// AreaIn2 is the area of the steel. Every plate must have a positive width and thickness.
func (p Plates) AreaIn2() float64 { return p.steel().area }

func (p Plates) properties(whole part) Properties {
	// The neutral axis may lie at the very top of the steel, where the modulus has no limit.
	toTop := max(math.Abs(p.DepthIn()-whole.height), 0.001)
	return Properties{whole.inertia, whole.inertia / toTop, whole.inertia / whole.height}
}

// Bare is the steel alone. Every plate must have a positive width and thickness.
func (p Plates) Bare() Properties { return p.properties(p.steel()) }

// ShortTerm is the steel with the slab's width divided by n. The plates must be valid, and the slab must have
// its width, thickness and modular ratio.
func (p Plates) ShortTerm(s Slab) Properties { return p.composite(s, s.ModularRatio) }

// LongTerm is the steel with the slab's width divided by 3n, which allows for creep.
// The plates must be valid, and the slab must have its width, thickness and modular ratio.
func (p Plates) LongTerm(s Slab) Properties { return p.composite(s, 3*s.ModularRatio) }

func (p Plates) composite(s Slab, ratio float64) Properties {
	return p.properties(p.steel().plus(rectangle(s.WidthIn/ratio, s.ThicknessIn, p.DepthIn()+s.HaunchIn)))
}

// Cracked is the steel with the slab's bars. The plates must be valid, and the bars' area not negative.
func (p Plates) Cracked(s Slab) Properties {
	return p.properties(p.steel().plus(part{area: s.BarsIn2, height: s.BarsHeightIn}))
}

// KgIn4 is the stiffness parameter n(I + A·eg²), where eg runs between the centroids of steel and slab.
// The plates must be valid, and the slab must have its width, thickness and modular ratio.
func (p Plates) KgIn4(s Slab) float64 {
	steel := p.steel()
	eg := p.DepthIn() + s.HaunchIn + s.ThicknessIn/2 - steel.height
	return s.ModularRatio * (steel.inertia + steel.area*eg*eg)
}

// ShearKip is the web's strength at shear yield or buckling, C · 0.58 · Fy · D · tw (AASHTO LRFD 6.10.9).
// It takes no credit for a tension field, nor for stiffeners over 1.5 D apart, and so holds in end panels too.
// The web's depth and thickness, and fyKsi, must be positive. The web's own FyKsi plays no part.
func (w Web) ShearKip(fyKsi float64) float64 {
	const elasticKsi = 29000
	k := 5.0
	if aspect := w.StiffenerSpacingIn / w.DepthIn; aspect > 0 && aspect <= 1.5 {
		k += 5 / (aspect * aspect)
	}
	slenderness := w.DepthIn / w.ThicknessIn / math.Sqrt(elasticKsi*k/fyKsi)
	c := min(1, 1.12/slenderness)
	if slenderness > 1.4 {
		c = 1.57 / (slenderness * slenderness)
	}
	return c * 0.58 * fyKsi * w.DepthIn * w.ThicknessIn
}
