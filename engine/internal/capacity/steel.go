package capacity

import (
	"cmp"

	"github.com/spanpass/spanpass/engine/bridge"
)

// Flange is one flange of a steel girder.
type Flange int

// The flanges.
const (
	Bottom Flange = iota
	Top
)

// String names the flange.
func (f Flange) String() string { return [...]string{"bottom flange", "top flange"}[f] }

// Of is the flange's modulus.
func (f Flange) Of(p bridge.Properties) float64 {
	if f == Top {
		return p.TopIn3
	}
	return p.BottomIn3
}

// Compressed is the flange that the bending puts in compression.
func (s Sense) Compressed() Flange { return Top - Flange(s) }

// Elastic holds a steel section's properties at each stage. Cracked is zero where the slab's bars are unknown.
type Elastic struct{ Bare, LongTerm, ShortTerm, Cracked bridge.Properties }

// Composite reports whether the deck helps to carry live load.
func (e Elastic) Composite() bool { return e.ShortTerm.InertiaIn4 > 1.001*e.Bare.InertiaIn4 }

// Yield limits the stress in a flange at the strength limit, where concrete in tension carries nothing.
func (e Elastic) Yield(f Flange, sense Sense, limitKsi float64) Staged {
	if sense == Hogging {
		cracked := cmp.Or(f.Of(e.Cracked), f.Of(e.Bare))
		return Staged{limitKsi, f.Of(e.Bare), cracked, cracked}
	}
	return Staged{limitKsi, f.Of(e.Bare), f.Of(e.LongTerm), f.Of(e.ShortTerm)}
}

// Service is the limit of Service II on a flange that yields at fyKsi (AASHTO LRFD 6.10.4.2.2).
func (e Elastic) Service(f Flange, sense Sense, fyKsi float64) Staged {
	s := Staged{0.80 * fyKsi, f.Of(e.Bare), f.Of(e.LongTerm), f.Of(e.ShortTerm)}
	if e.Composite() {
		s.Ksi = 0.95 * fyKsi
	}
	if cracked := f.Of(e.Cracked); sense == Hogging && cracked > 0 {
		s.LongTermIn3, s.ShortTermIn3 = cracked, cracked
	}
	return s
}

// Steel is a steel I girder.
type Steel struct {
	plans   bridge.Section
	elastic Elastic
	flanges [2]flange
	web     bridge.Web
}

// flange is a flange plate and its cover plate, which may have no area.
type flange struct {
	plate, cover bridge.Flange
	// fy is the lesser of their yield stresses.
	fy float64
}

func (f flange) thickness() float64 { return f.plate.ThicknessIn + f.cover.ThicknessIn }

func (f flange) area() float64 {
	return f.plate.WidthIn*f.plate.ThicknessIn + f.cover.WidthIn*f.cover.ThicknessIn
}

// sidewaysInertia is about the plane of the web.
func (f flange) sidewaysInertia() float64 {
	of := func(p bridge.Flange) float64 { return p.ThicknessIn * p.WidthIn * p.WidthIn * p.WidthIn / 12 }
	return of(f.plate) + of(f.cover)
}

// slenderness is b ÷ 2t of the flange, or of what a wider cover plate leaves standing out beyond it.
func (f flange) slenderness() float64 {
	slenderness := f.plate.WidthIn / (2 * f.plate.ThicknessIn)
	if f.cover.WidthIn > f.plate.WidthIn {
		return max(slenderness, (f.cover.WidthIn-f.plate.WidthIn)/(2*f.cover.ThicknessIn))
	}
	return slenderness
}

// NewSteel takes a section that has plates, and whose slab, if it has one, has its width, thickness and modular ratio.
func NewSteel(plans bridge.Section, elastic Elastic) *Steel {
	p := plans.Plates
	covered := func(plate bridge.Flange, cover *bridge.Flange) flange {
		plate.FyKsi = cmp.Or(plate.FyKsi, plans.FyKsi)
		f := flange{plate: plate, fy: plate.FyKsi}
		if cover != nil {
			f.cover = *cover
			f.cover.FyKsi = cmp.Or(cover.FyKsi, plate.FyKsi)
			f.fy = min(f.fy, f.cover.FyKsi)
		}
		return f
	}
	s := &Steel{plans: plans, elastic: elastic, web: p.Web}
	s.flanges = [2]flange{Bottom: covered(p.BottomFlange, p.BottomCover), Top: covered(p.TopFlange, p.TopCover)}
	// A web counts for at most a fifth more than the weaker flange (AASHTO LRFD 6.10.1.3).
	s.web.FyKsi = min(cmp.Or(p.Web.FyKsi, plans.FyKsi), 1.2*s.flanges[Bottom].fy, 1.2*s.flanges[Top].fy)
	return s
}

// HasYield reports whether every plate has its yield stress.
func (s *Steel) HasYield() bool { return s.web.FyKsi > 0 }

// Missing names what keeps the rules from the section (AASHTO LRFD 6.10.2). It is empty if they hold.
func (s *Steel) Missing() string {
	const typed = "a typed capacity, which is needed where "
	bottom, top := s.flanges[Bottom], s.flanges[Top]
	balance := top.sidewaysInertia() / bottom.sidewaysInertia()
	switch {
	case !s.HasYield():
		return "the steel's yield stress (fy_ksi)"
	case max(bottom.fy, top.fy) > 100:
		return typed + "the steel yields above 100 ksi"
	case s.plans.Slab != nil && s.plans.Slab.FcKsi != 0 && (s.plans.Slab.FcKsi < 2.4 || s.plans.Slab.FcKsi > 10):
		return typed + "the slab's strength is outside 2.4 to 10 ksi"
	case s.web.DepthIn/s.web.ThicknessIn > 150:
		return typed + "the web is over 150 times as deep as it is thick"
	case max(bottom.slenderness(), top.slenderness()) > 12:
		return typed + "a flange is over 24 times as wide as it is thick"
	case balance < 0.1 || balance > 10:
		return typed + "one flange is over 10 times as stiff sideways as the other"
	default:
		return ""
	}
}

// proportioned reports whether both flanges are wide and thick enough to hold the web until the section is plastic.
func (s *Steel) proportioned() bool {
	holds := func(f flange) bool {
		return f.plate.WidthIn >= s.web.DepthIn/6 && f.plate.ThicknessIn >= 1.1*s.web.ThicknessIn
	}
	return holds(s.flanges[Bottom]) && holds(s.flanges[Top])
}

// axisIn is the height of the elastic neutral axis: of the short-term section in sagging, and the cracked one in
// hogging.
func (s *Steel) axisIn(sense Sense) float64 {
	plates, slab, typed := s.plans.Plates, s.plans.Slab, s.plans.ShortTerm
	if sense == Hogging {
		typed = s.plans.Cracked
	}
	// An inertia that is typed without its modulus says nothing of the axis.
	p := plates.Bare()
	switch {
	case typed != nil && typed.BottomIn3 > 0:
		p = *typed
	case slab != nil && sense == Hogging:
		p = plates.Cracked(*slab)
	case slab != nil && s.elastic.Composite():
		p = plates.ShortTerm(*slab)
	}
	return p.InertiaIn4 / p.BottomIn3
}

// toFlange runs from the elastic axis to a flange's inner face. It is negative if the axis lies beyond that face.
func (s *Steel) toFlange(f Flange, sense Sense) float64 {
	down := s.axisIn(sense) - s.flanges[Bottom].thickness()
	if f == Top {
		return s.web.DepthIn - down
	}
	return down
}

// hybridFactor is Rh for the flange that is further from the elastic axis.
func (s *Steel) hybridFactor(sense Sense) float64 {
	far := Bottom
	if s.toFlange(Top, sense) > s.toFlange(Bottom, sense) {
		far = Top
	}
	f := s.flanges[far]
	return HybridFactor(s.web, s.toFlange(far, sense), f.area(), f.fy)
}

// HybridFactor is Rh, for a web that yields before a flange which lies dnIn from the elastic axis (AASHTO LRFD
// 6.10.1.10.1).
func HybridFactor(web bridge.Web, dnIn, flangeIn2, flangeKsi float64) float64 {
	ρ, β := min(web.FyKsi/flangeKsi, 1), 2*dnIn*web.ThicknessIn/flangeIn2
	return (12 + β*(3*ρ-ρ*ρ*ρ)) / (12 + 2*β)
}

// Buckling gives the compression flange over an unbraced length, with Cb of 1. The section must lack nothing.
func (s *Steel) Buckling(sense Sense, unbracedFt float64) Buckling {
	compressed := sense.Compressed()
	f := s.flanges[compressed]
	return Buckling{
		Slenderness: f.slenderness(), AreaIn2: f.area(), SidewaysIn4: f.sidewaysInertia(), FycKsi: f.fy,
		Web: s.web, DcIn: clamp(s.toFlange(compressed, sense), 0, s.web.DepthIn), Rh: s.hybridFactor(sense),
		Welded: s.plans.Plates.Rolled == nil, UnbracedIn: 12 * unbracedFt, Cb: 1,
	}
}

// ServiceStress is the limit of Service II on one flange.
type ServiceStress struct {
	Staged
	flange      Flange
	fy, rh      float64
	dcIn, webIn float64
	// webKsi is the stress at which the web bends out of its plane, or zero where it cannot.
	webKsi float64
}

// Service gives Service II for a flange, with the web's bend buckling where a slab does not spare the web
// (AASHTO LRFD 6.10.1.9.1). The section must have its yield stress.
func (s *Steel) Service(f Flange, sense Sense) ServiceStress {
	b := s.Buckling(sense, 0)
	limit := ServiceStress{flange: f, fy: s.flanges[f].fy, rh: b.Rh, dcIn: b.DcIn, webIn: s.web.ThicknessIn}
	limit.Staged = s.elastic.Service(f, sense, b.Rh*limit.fy)
	if f == sense.Compressed() && b.DcIn > 0 && (sense == Hogging || !s.elastic.Composite()) {
		limit.webKsi = min(8.1*steelKsi*square(s.web.ThicknessIn/b.DcIn), b.Rh*limit.fy, s.web.FyKsi/0.7)
		limit.Ksi = min(limit.Ksi, limit.webKsi)
	}
	return limit
}

// Sheet shows how the stress limit was reached.
func (s ServiceStress) Sheet() Sheet {
	sheet := Sheet{
		Rule: "Lasting deformation of the " + s.flange.String(), Source: "AASHTO LRFD 6.10.4.2.2",
		Terms: []Term{{"Fy", s.fy, ksi}, {"Rh", s.rh, ""}},
	}
	if s.webKsi > 0 {
		sheet.Terms = append(sheet.Terms, Term{"Dc", s.dcIn, inch}, Term{"tw", s.webIn, inch}, Term{"Fcrw", s.webKsi, ksi})
	}
	if s.Ksi == s.webKsi {
		sheet.Rule = "Bend buckling of the web"
	}
	return sheet
}

func square(x float64) float64 { return x * x }
