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
		checks = r.spanUnder(checks, span, r.loading(crossing))
	}
	return checks
}

func (r *run) spanUnder(checks []Check, span int, l loading) []Check {
	for i := range r.bridge.members {
		m := &r.bridge.members[i]
		for _, g := range m.frame.spans[span].groups {
			if slices.ContainsFunc(g, func(lim limit) bool { return l.checks(lim, r.bridge.model.SlabBridge != nil) }) {
				checks = append(checks, r.check(m, span, g, l))
			}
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
	d := demand{sharing: r.sharing(m, z, lim.shared(), l.trafficFor(lim)), laneKlf: l.laneKlf(lim.shared(), z.spanFt)}
	spanFt := z.spanFt
	if lim.shared() == distribution.NegativeMoment {
		spanFt = z.negativeSpanFt
	}
	d.γ, d.impact = l.factor(lim, d.sharing.overload), l.impact(spanFt)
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
	// missing names what the model lacks, if the vehicle does not pass without it.
	missing string
}

func (c *candidate) ratingFactor() float64 { return c.room / c.multiplier(c.allowance.η) }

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
	for _, next := range r.survey(m, span, g, l) {
		switch {
		case next.missing != "" && c.Missing == "":
			c.Missing, c.XFt = next.missing, rounded(next.zone.first().x, 1e3)
		case next.missing == "" && (worst.finding == nil || clearly(next.factor, worst.factor)):
			worst = next
		}
	}
	// A capacity that is derived is a lower bound, so on a model with gaps it proves no failure.
	if worst.finding != nil && (c.Missing == "" || !r.options.passes(worst.factor) && !worst.allowance.derived) {
		r.explain(&c, worst, l)
	}
	if doubt := m.frame.spans[span].doubt; doubt != "" && c.Missing == "" && r.options.passes(worst.factor) {
		c.RatingFactor, c.Missing = nil, doubt
	}
	return c
}
