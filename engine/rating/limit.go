package rating

import (
	"cmp"

	"github.com/spanpass/spanpass/engine/bridge"
	"github.com/spanpass/spanpass/engine/distribution"
	"github.com/spanpass/spanpass/engine/girder"
)

// limit is one way in which a girder can be overloaded.
type limit struct {
	kind Kind
	// sign is 1 for sagging or for upward shear, and −1 for the opposite.
	sign   float64
	flange flange
}

type flange int

const (
	bottom flange = iota
	top
)

func (f flange) String() string { return [...]string{"bottom flange", "top flange"}[f] }

func (f flange) of(p bridge.Properties) float64 {
	if f == top {
		return p.TopIn3
	}
	return p.BottomIn3
}

func (l limit) effect() Effect {
	switch {
	case l.kind == Shear:
		return ShearForce
	case l.sign < 0:
		return NegativeMoment
	default:
		return PositiveMoment
	}
}

func (l limit) shared() distribution.Effect {
	switch l.effect() {
	case ShearForce:
		return distribution.Shear
	case NegativeMoment:
		return distribution.NegativeMoment
	default:
		return distribution.Moment
	}
}

// strength holds the factors that no crossing changes.
type strength struct {
	dead girder.Combination
	φ, η float64
}

// allowance is what a limit leaves for live load at one station. Its terms are positive in the
// limit's sense: forces, or stresses for Service.
type allowance struct {
	capacity, φ, η float64
	dc, γDC        float64
	dw, γDW        float64
	// perLive turns a live-load force into the unit of the other terms.
	perLive float64
	// derived is set for a capacity that follows from the section, and buckles where it stops short of yield.
	derived, buckles bool
	// missing names an unknown capacity, which is then taken as zero.
	missing string
}

// reserve is the factored live-load force that the station can still take.
func (a *allowance) reserve() float64 {
	return (a.φ*a.capacity - a.η*(a.γDC*a.dc+a.γDW*a.dw)) / a.perLive
}

// applies is false where another limit of the group says all that there is to say.
func (l limit) applies(s *girder.Section, steel bool) bool {
	switch l.kind {
	case Service:
		return l.flange.of(s.Bare) > 0
	case Flexure:
		return l.flange == bottom || steel && l.given(s) == 0
	default:
		return true
	}
}

func (l limit) given(s *girder.Section) float64 {
	switch l.effect() {
	case ShearForce:
		return s.Capacity.ShearKip
	case NegativeMoment:
		return s.Capacity.NegativeMomentKipFt
	default:
		return s.Capacity.PositiveMomentKipFt
	}
}

func (l limit) allowance(at *station, st strength, steel bool) allowance {
	if l.kind == Service {
		return l.service(at)
	}
	dead := at.moment
	if l.kind == Shear {
		dead = at.shear
	}
	a := st.factored(dead, l.sign)
	if a.capacity = l.given(&at.section); a.capacity > 0 {
		return a
	}
	switch {
	case l.kind == Shear && steel && at.section.WebShearKip > 0:
		a.capacity, a.derived = at.section.WebShearKip, true
	case l.kind == Shear:
		a.missing = "the girder's shear capacity (shear_kip, or a steel girder's plates and fy_ksi)"
	case steel:
		l.firstYield(&a, at)
	default:
		a.missing = l.missingCapacity()
	}
	return a
}

func (st strength) factored(dead girder.Dead, sign float64) allowance {
	a := allowance{φ: st.φ, η: st.η, dc: sign * (dead.DC1 + dead.DC2), dw: sign * dead.DW, perLive: 1}
	a.γDC, a.γDW = st.dead.DeadFactors(dead, sign)
	// A modifier above 1 divides a load that relieves (AASHTO LRFD 1.3.2.1).
	if st.η > 1 && a.dc < 0 {
		a.γDC /= st.η * st.η
	}
	if st.η > 1 && a.dw < 0 {
		a.γDW /= st.η * st.η
	}
	return a
}

func (l limit) missingCapacity() string {
	if l.sign < 0 {
		return "the girder's capacity in negative moment (negative_moment_kip_ft, or a steel girder's moduli, fy_ksi and compression_limit_ksi)"
	}
	return "the girder's capacity in positive moment (positive_moment_kip_ft, or a steel girder's moduli and fy_ksi)"
}

// stresses turns the three dead-load moments into the flange's stresses, in the limit's sense.
func (l limit) stresses(at *station, longTerm float64) (dc, dw float64) {
	return 12 * l.sign * (at.moment.DC1/l.flange.of(at.section.Bare) + at.moment.DC2/longTerm), 12 * l.sign * at.moment.DW / longTerm
}

// firstYield finds the moment at which the flange reaches its limit, stage by stage (AASHTO LRFD D6.2.2).
func (l limit) firstYield(a *allowance, at *station) {
	s := &at.section
	stress, longTerm, shortTerm := s.FyKsi, l.flange.of(s.LongTerm), l.flange.of(s.ShortTerm)
	if l.sign < 0 {
		// Concrete in tension carries nothing.
		longTerm = cmp.Or(l.flange.of(s.Cracked), l.flange.of(s.Bare))
		shortTerm = longTerm
	}
	if stress == 0 || l.flange.of(s.Bare) == 0 {
		a.missing = l.missingCapacity()
		return
	}
	if l.mayBuckle(s) {
		if s.CompressionLimitKsi == 0 {
			a.missing = l.missingBuckling()
			return
		}
		stress, a.buckles = min(stress, s.CompressionLimitKsi), s.CompressionLimitKsi < stress
	}
	dc, dw := l.stresses(at, longTerm)
	further := (stress - a.η*(a.γDC*dc+a.γDW*dw)) * shortTerm / 12
	a.capacity, a.derived = a.η*(a.γDC*a.dc+a.γDW*a.dw)+further, true
}

// mayBuckle reports whether the flange is in compression with no deck to hold it.
func (l limit) mayBuckle(s *girder.Section) bool {
	if l.sign < 0 {
		return l.flange == bottom
	}
	return l.flange == top && !s.Composite() && !s.TopFlangeHeld
}

func (l limit) missingBuckling() string {
	if l.sign < 0 {
		return l.missingCapacity()
	}
	return "the stress at which the top flange buckles (compression_limit_ksi), or that the deck holds it (top_flange_held)"
}

// service is Service II: the staged flange stress within 0.95 Fy if composite, else 0.80 Fy.
func (l limit) service(at *station) allowance {
	s := &at.section
	longTerm, shortTerm := l.flange.of(s.LongTerm), l.flange.of(s.ShortTerm)
	if cracked := l.flange.of(s.Cracked); l.sign < 0 && cracked > 0 {
		longTerm, shortTerm = cracked, cracked
	}
	a := allowance{capacity: 0.80 * s.FyKsi, φ: 1, η: 1, γDC: 1, γDW: 1, perLive: 12 / shortTerm}
	if s.Composite() {
		a.capacity = 0.95 * s.FyKsi
	}
	if s.FyKsi == 0 {
		a.missing = "the steel's yield stress (fy_ksi)"
	}
	a.dc, a.dw = l.stresses(at, longTerm)
	return a
}
