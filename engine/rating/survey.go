package rating

import "math"

// nearEnough is how far above the least rating factor of a span a zone's stations may lie, and the zone still be
// searched between them. An envelope bulges between two tenth points by a few parts in a hundred.
// The stations of concrete in shear lie twice as close.
const nearEnough, websNearEnough = 1.15, 1.03

// survey finds the worst place of each zone under each limit. The list holds until the next call.
func (r *run) survey(m *member, span int, g group, l loading) []candidate {
	all, least := r.candidates[:0], math.Inf(1)
	for _, z := range m.frame.spans[span].zones {
		var d demand
		for _, lim := range g {
			if !lim.applies(&z.middle, m.frame.steel) || !l.checks(lim, false) {
				continue
			}
			// The limits of a group differ in their live load only where bars, strands or prestress are in service.
			if d.sharing == nil || lim.kind == Service && lim.part >= whole {
				d = r.demand(m, z, lim, l)
			}
			d.limit = lim
			c := candidate{demand: d}
			switch {
			case c.sharing.missing != "":
				c.missing = c.sharing.missing
			case lim.byStrain(&z.middle):
				if !r.weakestWeb(m, &c, l, z.webs, websNearEnough*least) {
					continue
				}
			default:
				c.finding = r.finding(c.search)
			}
			if c.finding != nil && c.allowance.missing == "" {
				least = min(least, c.ratingFactor())
			}
			all = append(all, c)
		}
	}
	for i := range all {
		c := &all[i]
		if c.finding != nil && c.web != nil && c.ratingFactor() <= websNearEnough*least {
			r.weakestWeb(m, c, l, c.near, c.ratingFactor())
		}
		if c.finding != nil {
			r.settle(c, least)
		}
	}
	r.candidates = all
	return all
}

func (r *run) finding(s search) *finding {
	key := s.key()
	f := r.findings[key]
	if f == nil {
		f = r.keep(s.worstStation(r.strength))
		r.findings[key] = f
	}
	return f
}

func (r *run) keep(f finding) *finding {
	r.found = append(r.found, f)
	return &r.found[len(r.found)-1]
}

// settle gives a candidate its rating factor. Plans bring many more zones and limits, of which only
// those that could govern are refined.
func (r *run) settle(c *candidate, least float64) {
	if c.allowance.plans == nil || c.ratingFactor() <= nearEnough*least {
		c.refine(c.finding, r.strength)
	}
	c.factor = c.ratingFactor()
	switch {
	case r.options.passes(c.factor):
	case c.limit.kind == Service && c.room < 0 && c.allowance.missing == "":
		// The bridge stands, so this says more about the model than about the vehicle.
		c.missing = "a section" + c.limit.whose() + " carries the dead load within the service limit"
	default:
		c.missing = c.allowance.missing
	}
}

func (l limit) whose() string {
	if l.part > top {
		return " that"
	}
	return " whose " + l.flange().String()
}
