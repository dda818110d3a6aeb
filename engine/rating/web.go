package rating

import (
	"math"
	"slices"

	"github.com/spanpass/spanpass/engine/internal/capacity"
)

// byStrain reports whether the limit is the shear in concrete, whose strength depends on the load.
func (l limit) byStrain(at *station) bool {
	return l.kind == Shear && at.plans != nil && at.plans.concrete != nil && at.plans.shearMissing == "" &&
		l.given(&at.section) == 0
}

// critical gives the station dv from the face of a span's first or last support, nearer to which load
// goes straight into the bearing (AASHTO LRFD 5.7.3.2). Inward is 1 from the first, and −1 from the last.
func (f *frame) critical(z *zone, supportFt, inward float64) float64 {
	r := z.middle.plans
	if r == nil || r.concrete == nil || r.shearMissing != "" {
		return supportFt
	}
	face, leastFt := supportFt+inward*f.plans.model.BearingIn/24, 0.72*r.concrete.HeightIn()/12
	r = f.plans.at(z.piece, face+inward*leastFt, face+inward*leastFt)
	dvFt := math.Inf(1)
	for sense, flexure := range r.flexure {
		if flexure != nil {
			dvFt = min(dvFt, r.webs[sense][0].DvIn/12)
		}
	}
	if math.IsInf(dvFt, 1) {
		dvFt = leastFt
	}
	return face + inward*min(dvFt, z.spanFt/4)
}

// webStation is a place at which concrete is checked in shear. If it is the worst of its zone, so are the places
// near it.
type webStation struct {
	station
	near []webStation
}

// placeWebs lists where each concrete zone of a span is checked in shear: at its ends and the twentieth points, between
// the critical stations. A section that lies wholly nearer a support is checked for the forces at the critical one.
func (f *frame) placeWebs(span int) {
	zones, start, end := f.spans[span].zones, f.line.SupportFt(span), f.line.SupportFt(span+1)
	first, last := f.critical(zones[0], start, 1), f.critical(zones[len(zones)-1], end, -1)
	for _, z := range zones {
		if !(limit{kind: Shear}).byStrain(&z.middle) {
			continue
		}
		from, to := min(max(z.first().x, first), last), max(min(z.last().x, last), first)
		if from == to && z.stretch.FromFt < from && from < z.stretch.ToFt {
			// Another zone of the same section holds the critical station.
			continue
		}
		var places []float64
		// Shear is monotonic along a span, so against one strength it governs at an end.
		steady := z.fixed != nil && !f.plans.continuous(span) && z.fixed.webs[capacity.Sagging][0].Steady()
		for i := 1.0; i < 20 && !steady; i++ {
			places = append(places, start+(end-start)*i/20)
		}
		for _, x := range slices.Compact(between(places, from, to)) {
			at := f.station(z, x)
			switch {
			case x == first && !f.line.ContinuousAt(span):
				f.anchor(&at, zones[0], 0)
			case x == last && !f.line.ContinuousAt(span+1):
				f.anchor(&at, zones[len(zones)-1], 1)
			}
			z.webs = append(z.webs, webStation{station: at})
		}
		for i := 1; i < len(z.webs) && !steady; i++ {
			before, after := &z.webs[i-1], &z.webs[i]
			for _, share := range [...]float64{0.25, 0.5, 0.75} {
				at := webStation{station: f.station(z, before.x+share*(after.x-before.x))}
				before.near, after.near = append(before.near, at), append(after.near, at)
			}
		}
	}
}

// anchor adds the strands' hold at the bearing to the checks of a critical station, if the model has the
// bearing's length.
func (f *frame) anchor(at *station, end *zone, side int) {
	r := end.middle.plans
	if r == nil || r.prestress == nil || f.plans.model.BearingIn == 0 {
		return
	}
	at.plans = new(*at.plans)
	at.plans.webs[capacity.Sagging][side].AnchorKip = r.concrete.AnchorKip(r.place, f.plans.model.BearingIn)
}

// face is a web with one side in tension, and the factored loads on it.
type face struct {
	web        *capacity.Web
	dead, live capacity.Load
	// from is the multiple of the live load at which that side comes into tension.
	from float64
}

// faces pairs the shear with the greatest moment of each sense. The two envelopes together are worse than any
// one position. A face without steel is left to the check in flexure, unless dead load alone bends it.
func (r *run) faces(
	into []face, m *member, shear *demand, moments *[2]demand, at *station, found *finding,
) (faces []face, missing string) {
	a := &found.allowance
	deadKip := a.η * (a.γDC*a.dc + a.γDW*a.dw)
	liveKip := shear.multiplier(a.η) * (found.axles.Value + shear.lane*found.laneArea)
	bent := capacity.Sagging
	if m.frame.plans.continuous(shear.zone.span) && at.moment.DC1+at.moment.DC2+at.moment.DW < 0 {
		bent = capacity.Hogging
	}
	if at.plans.flexure[bent] == nil {
		return nil, at.plans.bending[bent].Missing
	}
	for sense, flexure := range at.plans.flexure {
		if flexure == nil {
			continue
		}
		d := &moments[sense]
		if d.sharing.missing != "" {
			return nil, d.sharing.missing
		}
		dead := r.strength.factored(at.moment, d.limit.sign)
		live := d.multiplier(a.η) * (d.pattern.extreme(d.limit, d.zone.span, at.x).Value + d.lane*d.laneArea(at.x))
		f := face{
			web:  &at.plans.webs[sense][shear.limit.sense()],
			dead: capacity.Load{Kip: deadKip, KipFt: -dead.reserve()}, live: capacity.Load{Kip: liveKip, KipFt: live},
		}
		if capacity.Sense(sense) != bent && f.dead.KipFt < 0 {
			f.from = -f.dead.KipFt / math.Abs(live)
		}
		into = append(into, f)
	}
	return into, ""
}

func (r *run) momentDemands(m *member, z *zone, l loading) (moments [2]demand) {
	for _, sense := range m.frame.plans.senses(z.span) {
		moments[sense] = r.demand(m, z, limit{kind: Flexure, sign: 1 - 2*float64(sense)}, l)
	}
	return moments
}

// weakestWeb finds the station whose concrete carries the least multiple of the live load in shear. It reports
// false if none is below a rating factor that is already known, which spares most of the solving.
func (r *run) weakestWeb(m *member, c *candidate, l loading, stations []webStation, known float64) bool {
	moments := r.momentDemands(m, c.zone, l)
	var worst finding
	for i := range stations {
		at := &stations[i].station
		found := c.at(at, r.strength)
		a := &found.allowance
		faces, missing := r.faces(make([]face, 0, 2), m, &c.demand, &moments, at, &found)
		if missing != "" {
			c.finding, c.missing = nil, missing
			return true
		}
		for _, f := range faces {
			const noise = 1e-6
			if f.live.Kip <= noise || f.from >= known {
				continue
			}
			if !math.IsInf(known, 1) && f.web.Margin(f.dead.Plus(known, f.live), a.φ) > -noise {
				continue
			}
			known = max(f.web.Multiple(f.dead, f.live, a.φ), f.from)
			found.web, found.webLoad, found.near = f.web, f.dead.Plus(known, f.live), stations[i].near
			a.capacity = found.webLoad.Kip / a.φ
			if known == 0 {
				a.capacity = min(a.capacity, f.web.Kip(f.dead))
			}
			found.room = known * c.multiplier(a.η)
			worst = found
		}
	}
	if worst.web != nil {
		c.finding = r.keep(worst)
	}
	return worst.web != nil
}

// webCapacity is the strength of concrete in shear under the vehicle as it is, for drawing. It is zero
// nearer a support than the critical station.
func (r *run) webCapacity(m *member, d demand, at *station, l loading) float64 {
	webs := d.zone.webs
	if len(webs) == 0 || at.x < webs[0].x || at.x > webs[len(webs)-1].x {
		return 0
	}
	moments, found := r.momentDemands(m, d.zone, l), d.at(at, r.strength)
	faces, _ := r.faces(nil, m, &d, &moments, at, &found)
	var least float64
	for _, f := range faces {
		if kip := f.web.Kip(f.dead.Plus(1, f.live)); f.from < 1 && (least == 0 || kip < least) {
			least = kip
		}
	}
	return least
}
