package rating

import (
	"math"
	"slices"

	"github.com/spanpass/spanpass/engine/distribution"
)

// span appends the checks of a span, which counts from 0.
func (r *run) span(checks []Check, span int, crossings []Crossing) []Check {
	r.enter()
	checks = slices.Grow(checks, len(crossings)*len(r.bridge.members)*len(r.bridge.members[0].frame.spans[span].groups))
	for _, crossing := range crossings {
		checks = r.spanUnder(checks, span, newLoading(crossing, r.vehicle, r.options))
	}
	return checks
}

func (r *run) spanUnder(checks []Check, span int, l loading) []Check {
	for i := range r.bridge.members {
		m := &r.bridge.members[i]
		for _, g := range m.frame.spans[span].groups {
			checks = append(checks, r.check(m, span, g, l))
		}
		if check, lifts := r.uplift(m, span, l); lifts {
			checks = append(checks, check)
		}
	}
	return checks
}

// demand is the live load on one limit in one zone.
type demand struct {
	search
	sharing            *sharing
	γ, impact, laneKlf float64
}

func (r *run) demand(m *member, z *zone, lim limit, l loading) demand {
	d := demand{sharing: r.sharing(m, z, lim.shared(), l.traffic), laneKlf: l.laneKlf(lim.shared(), z.spanFt)}
	spanFt := z.spanFt
	if lim.shared() == distribution.NegativeMoment {
		spanFt = z.negativeSpanFt
	}
	d.γ, d.impact = l.factor(lim.kind, d.sharing.overload), l.impact(spanFt)
	d.search = search{d.sharing.pattern, z, lim, d.laneKlf / (1 + d.impact)}
	return d
}

// multiplier turns the pattern's static effect into the girder's factored one.
func (d demand) multiplier(η float64) float64 {
	return η * d.γ * d.sharing.largest.Factor * (1 + d.impact)
}

// candidate is the worst station of one zone under one limit.
type candidate struct {
	demand
	*finding
	factor float64
}

// check finds the worst of a group's limits over a span.
//
// An unknown capacity is taken as zero. If the vehicle passes even so, as where it cannot
// reverse the dead-load moment, the capacity is not needed.
func (r *run) check(m *member, span int, g group, l loading) Check {
	c := Check{
		Kind: g[0].kind, Crossing: l.crossing, Effect: g[0].effect(), Girder: m.name, Span: span + 1, Of: r.bridge.checks,
		XFt: rounded(m.frame.line.SupportFt(span), 1e3), Missing: m.frame.girder.Missing(),
	}
	if c.Missing != "" {
		return c
	}
	worst := candidate{factor: math.Inf(1)}
	for _, z := range m.frame.spans[span].zones {
		for _, lim := range g {
			if !lim.applies(&z.middle.section, m.frame.steel) {
				continue
			}
			next, missing := r.candidate(r.demand(m, z, lim, l))
			switch {
			case missing != "" && c.Missing == "":
				c.Missing, c.XFt = missing, rounded(z.first().x, 1e3)
			case missing == "" && (worst.finding == nil || clearly(next.factor, worst.factor)):
				worst = next
			}
		}
	}
	// First yield is a lower bound, so on a model with gaps it proves no failure.
	if worst.finding != nil && (c.Missing == "" || !r.options.passes(worst.factor) && !worst.allowance.derived) {
		r.explain(&c, worst, l)
	}
	return c
}

func (r *run) candidate(d demand) (c candidate, missing string) {
	if d.sharing.missing != "" {
		return c, d.sharing.missing
	}
	f := r.findings[d.search]
	if f == nil {
		r.found = append(r.found, d.worst(r.strength))
		f = &r.found[len(r.found)-1]
		r.findings[d.search] = f
	}
	c = candidate{d, f, f.room / d.multiplier(f.allowance.η)}
	switch {
	case r.options.passes(c.factor):
		return c, ""
	case d.limit.kind == Service && f.room < 0 && f.allowance.missing == "":
		// The bridge stands, so this says more about the model than about the vehicle.
		return c, "a section whose " + d.limit.flange.String() + " carries the dead load within the service limit"
	default:
		return c, f.allowance.missing
	}
}
