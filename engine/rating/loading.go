package rating

import (
	"cmp"

	"github.com/spanpass/spanpass/engine/beam"
	"github.com/spanpass/spanpass/engine/bridge"
	"github.com/spanpass/spanpass/engine/distribution"
	"github.com/spanpass/spanpass/engine/girder"
	"github.com/spanpass/spanpass/engine/vehicle"
)

// loading is how a rule set treats the live load at one crossing.
type loading struct {
	crossing Crossing
	rules    Rules
	traffic  distribution.Traffic
	// γ is the live-load factor for strength, and serviceγ that for Service II.
	γ, serviceγ float64
	// moving adds the dynamic allowance.
	moving bool
	source string
}

const (
	lfrFactor = 1.3
	// permitLaneKlf stands for the traffic that queues with a permit vehicle, under MBE.
	permitLaneKlf, permitLaneFromFt = 0.2, 200
)

func newLoading(crossing Crossing, v vehicle.Vehicle, o Options) loading {
	l := loading{
		crossing: crossing, rules: o.Rules, γ: girder.StrengthII().Live, serviceγ: 1,
		moving: crossing == Normal, source: "AASHTO LRFD Strength II",
	}
	switch crossing {
	case Alone:
		l.traffic = distribution.Alone
	case Centred:
		l.traffic = distribution.Centred
	}
	switch o.Rules {
	case LFR:
		l.γ, l.source = lfrFactor, "Load factor rating, operating level"
	case MBE:
		l.source = "AASHTO MBE permit factors"
		l.applyMBE(v, o)
	}
	return l
}

func (l *loading) applyMBE(v vehicle.Vehicle, o Options) {
	if o.Trip == Routine {
		// Nobody holds traffic for a routine permit, so being alone earns nothing.
		l.γ, l.traffic = routineFactor(v, o.TrucksPerDay), distribution.AllLanes
		return
	}
	alone := l.traffic >= distribution.Alone
	l.traffic = max(l.traffic, distribution.OneLane)
	switch {
	case o.Trip == MultiTrip:
		l.γ = 1.40
	case alone:
		l.γ = 1.10
	default:
		l.γ = 1.20
	}
}

// routineFactor interpolates MBE's table by traffic, for the vehicle's weight per foot of wheelbase.
func routineFactor(v vehicle.Vehicle, trucksPerDay float64) float64 {
	at100, at1000, at5000 := 1.15, 1.20, 1.30
	switch gross, length := v.GrossKip(), v.WheelbaseFt()*(1+1e-9); {
	case gross <= 2*length:
		at100, at1000, at5000 = 1.30, 1.35, 1.40
	case gross <= 3*length:
		at100, at1000, at5000 = 1.20, 1.25, 1.35
	}
	trucks := min(max(cmp.Or(trucksPerDay, 5000), 100), 5000)
	if trucks <= 1000 {
		return at100 + (at1000-at100)*(trucks-100)/900
	}
	return at1000 + (at5000-at1000)*(trucks-1000)/4000
}

// factor is γL. The overload equations were calibrated with Strength II, so MBE may not go below it with them.
func (l loading) factor(kind Kind, overload bool) float64 {
	switch {
	case kind == Service:
		return l.serviceγ
	case overload && l.rules == MBE:
		return max(l.γ, girder.StrengthII().Live)
	default:
		return l.γ
	}
}

func (l loading) impact(spanFt float64) float64 {
	switch {
	case !l.moving:
		return 0
	case l.rules == LFR:
		return beam.StandardImpact(spanFt)
	default:
		return beam.DynamicAllowance
	}
}

func (l loading) laneKlf(effect distribution.Effect, spanFt float64) float64 {
	if l.rules == MBE && (effect == distribution.NegativeMoment || spanFt > permitLaneFromFt) {
		return permitLaneKlf
	}
	return 0
}

func newStrength(m bridge.Model, o Options) strength {
	st := strength{dead: girder.StrengthII(), φ: 1, η: 1}
	if o.Rules == LFR {
		st.dead.DC, st.dead.DW = lfrFactor, lfrFactor
		return st
	}
	φc := cmp.Or(m.ConditionFactor, 1)
	switch o.Condition {
	case Fair:
		φc = min(φc, 0.95)
	case Poor:
		φc = min(φc, 0.85)
	}
	st.φ, st.η = max(φc*cmp.Or(m.SystemFactor, 1), 0.85), cmp.Or(m.LoadModifier, 1)
	return st
}
