package capacity

import "math"

// Panel is the strength in shear of a steel web between two stiffeners (AASHTO LRFD 6.10.9).
type Panel struct {
	Kip float64
	// PlasticKip is Vp, and Ratio the share of it at which the web buckles, C.
	PlasticKip, Ratio float64

	depthIn, thicknessIn, spacingIn, k float64
	rule                               string
}

// Panel gives a web's strength. A tension field needs a stiffened panel on each side to anchor it,
// so the end panel has none. The section must lack nothing.
func (s *Steel) Panel(anchored bool) Panel {
	w := s.web
	p := Panel{
		PlasticKip: 0.58 * w.FyKsi * w.DepthIn * w.ThicknessIn, depthIn: w.DepthIn, thicknessIn: w.ThicknessIn,
		spacingIn: w.StiffenerSpacingIn, k: 5, rule: "Shear buckling of an unstiffened web",
	}
	aspect := w.StiffenerSpacingIn / w.DepthIn
	stiffened := s.Stiffened() && (anchored || aspect <= 1.5)
	if stiffened {
		p.k, p.rule = 5+5/(aspect*aspect), "Shear buckling of an end panel, which has no tension field"
	}
	slenderness := w.DepthIn / w.ThicknessIn / math.Sqrt(steelKsi*p.k/w.FyKsi)
	p.Ratio = min(1, 1.12/slenderness)
	if slenderness > 1.4 {
		p.Ratio = 1.57 / (slenderness * slenderness)
	}
	p.Kip = p.Ratio * p.PlasticKip
	switch {
	case p.Ratio == 1:
		p.rule = "Shear yield of the web"
	case stiffened && anchored:
		diagonal := math.Hypot(1, aspect)
		if 2*w.DepthIn*w.ThicknessIn > 2.5*(s.flanges[Bottom].area()+s.flanges[Top].area()) {
			diagonal += aspect
		}
		p.Kip += 0.87 * (1 - p.Ratio) * p.PlasticKip / diagonal
		p.rule = "Shear buckling of a stiffened panel, and its tension field"
	}
	return p
}

// Stiffened reports whether the web has stiffeners that are close enough to count.
func (s *Steel) Stiffened() bool {
	return s.web.StiffenerSpacingIn > 0 && s.web.StiffenerSpacingIn <= 3*s.web.DepthIn
}

// Sheet shows how the strength was reached.
func (p Panel) Sheet() Sheet {
	terms := []Term{{"D", p.depthIn, inch}, {"tw", p.thicknessIn, inch}}
	if p.spacingIn > 0 {
		terms = append(terms, Term{"do", p.spacingIn, inch})
	}
	terms = append(terms, Term{"k", p.k, ""}, Term{"Cv", p.Ratio, ""}, Term{"Vy", p.PlasticKip, kip},
		Term{"Vn", p.Kip, kip})
	return Sheet{Rule: p.rule, Source: "AASHTO LRFD 6.10.9", Terms: terms}
}
