package capacity

import (
	"math"

	"github.com/spanpass/spanpass/engine/bridge"
)

// Buckling is a compression flange with the web that it borders (AASHTO LRFD 6.10.8.2).
type Buckling struct {
	// Slenderness is bfc ÷ 2tfc. The area and the sideways inertia include any cover plate.
	Slenderness, AreaIn2, SidewaysIn4 float64
	FycKsi                            float64
	// Web needs its yield stress. DcIn is its depth in compression.
	Web            bridge.Web
	DcIn, Rh       float64
	Welded         bool
	UnbracedIn, Cb float64
}

func (b Buckling) stiffness() float64 { return math.Sqrt(steelKsi / b.FycKsi) }

func (b Buckling) webShare() float64 { return 2 * b.DcIn * b.Web.ThicknessIn / b.AreaIn2 }

func (b Buckling) webSlenderness() float64 { return 2 * b.DcIn / b.Web.ThicknessIn }

// slenderWeb is λrw, from which the web sheds load to the flange.
func (b Buckling) slenderWeb() float64 { return clamp(3.1+5/b.webShare(), 4.6, 5.7) * b.stiffness() }

// LoadShedding is Rb.
func (b Buckling) LoadShedding() float64 {
	return min(1, 1-b.webShare()/(1200+300*b.webShare())*(b.webSlenderness()-b.slenderWeb()))
}

// BracedKsi is the strength of a flange that cannot buckle, Rb·Rh·Fyc.
func (b Buckling) BracedKsi() float64 { return b.LoadShedding() * b.Rh * b.FycKsi }

// residualKsi is Fyr, at which the flange begins to yield for its residual stresses.
func (b Buckling) residualKsi() float64 { return max(min(0.7*b.FycKsi, b.Web.FyKsi), 0.5*b.FycKsi) }

// inelastic is the strength a share of the way from the compact limit to the noncompact one.
func (b Buckling) inelastic(residualKsi, share float64) float64 {
	return b.BracedKsi() * (1 - (1-residualKsi/(b.Rh*b.FycKsi))*max(share, 0))
}

func (b Buckling) compactFlange() float64 { return 0.38 * b.stiffness() }

// LocalKsi is the strength against local buckling.
func (b Buckling) LocalKsi() float64 {
	compact, noncompact := b.compactFlange(), 0.56*math.Sqrt(steelKsi/b.residualKsi())
	return b.inelastic(b.residualKsi(), (b.Slenderness-compact)/(noncompact-compact))
}

// Lateral is the strength against lateral-torsional buckling, with the radius and the two lengths that bound its
// ranges.
type Lateral struct{ Ksi, RtIn, LpIn, LrIn float64 }

// Ninth follows the ninth edition.
func (b Buckling) Ninth() Lateral { return b.lateral(1, b.residualKsi()) }

// Tenth follows the tenth edition, which allows a longer compact length but asks more of a welded girder.
func (b Buckling) Tenth() Lateral {
	if b.Welded {
		return b.lateral(1.1, 0.5*b.FycKsi)
	}
	return b.lateral(1.1, b.residualKsi())
}

// Lateral is the lesser of the two editions.
func (b Buckling) Lateral() Lateral {
	ninth, tenth := b.Ninth(), b.Tenth()
	if tenth.Ksi < ninth.Ksi {
		return tenth
	}
	return ninth
}

func (b Buckling) lateral(compactShare, residualKsi float64) Lateral {
	rt := math.Sqrt(b.SidewaysIn4 / (b.AreaIn2 + b.DcIn*b.Web.ThicknessIn/3))
	l := Lateral{RtIn: rt, LpIn: compactShare * rt * b.stiffness(), LrIn: math.Pi * rt * math.Sqrt(steelKsi/residualKsi)}
	l.Ksi = b.inelastic(residualKsi, (b.UnbracedIn-l.LpIn)/(l.LrIn-l.LpIn))
	if b.UnbracedIn > l.LrIn {
		l.Ksi = b.LoadShedding() * steelKsi * square(math.Pi*rt/b.UnbracedIn)
	}
	l.Ksi = min(b.Cb*l.Ksi, b.BracedKsi())
	return l
}

// Braced reports whether the braces are close enough to rule out lateral buckling.
func (b Buckling) Braced() bool { return b.UnbracedIn <= b.Ninth().LpIn }
