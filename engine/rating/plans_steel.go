package rating

import (
	"slices"

	"github.com/spanpass/spanpass/engine/internal/capacity"
)

// clearFt keeps what ends on a break from reaching into the zone beyond it.
const clearFt = 1e-3

func (m material) unbracedFt() float64 {
	if m.plans == nil {
		return 0
	}
	return m.plans.UnbracedFt
}

// reachFt is how far apart two sections can be and still lie between the same braces, whose places the model
// does not give.
func reachFt(a, b material) float64 { return max(a.unbracedFt(), b.unbracedFt()) }

// steelBreaks are where a lighter section comes within an unbraced length, and where the end panels stop.
func (p *plans) steelBreaks(i int) []float64 {
	own, span := p.pieces[i].ends[0], p.pieces[i].Span
	if !own.steel.HasYield() {
		return nil
	}
	var breaks []float64
	for _, other := range p.inSpan(span) {
		lighter := func(sense capacity.Sense) bool {
			theirs, length := other.ends[0].steel, reachFt(own, other.ends[0])
			return theirs == nil || !theirs.HasYield() || other.Tapered() ||
				theirs.Buckling(sense, length).Lateral().Ksi < own.steel.Buckling(sense, length).Lateral().Ksi
		}
		if reach := reachFt(own, other.ends[0]); reach > 0 && slices.ContainsFunc(p.senses(span), lighter) {
			breaks = append(breaks, other.FromFt-reach, other.ToFt+reach)
		}
	}
	if own.steel.Stiffened() {
		from, to := p.anchored(i, own)
		breaks = append(breaks, from, to)
	}
	return breaks
}

// anchored bounds the panels that have a stiffened panel on each side: all but the last before
// the end of the girder, or before a web without stiffeners.
func (p *plans) anchored(i int, own material) (fromFt, toFt float64) {
	panelFt := own.plans.Plates.Web.StiffenerSpacingIn / 12
	stiffened := func(k int) bool {
		ends := p.pieces[k].ends
		return ends[0].steel != nil && ends[0].steel.Stiffened() && ends[1].steel.Stiffened()
	}
	first, last := i, i
	for p.joined(first-1, first) && stiffened(first-1) && p.pieces[i].FromFt-p.pieces[first].FromFt < panelFt {
		first--
	}
	for p.joined(last, last+1) && stiffened(last+1) && p.pieces[last].ToFt-p.pieces[i].ToFt < panelFt {
		last++
	}
	return p.pieces[first].FromFt + panelFt, p.pieces[last].ToFt - panelFt
}

// joined reports whether the girder runs on from one piece into the next.
func (p *plans) joined(before, after int) bool {
	if before < 0 || after >= len(p.pieces) {
		return false
	}
	span := p.pieces[after].Span
	return p.pieces[before].Span == span || p.line.ContinuousAt(span)
}

// neighbors lists the other sections that may share an unbraced length with any place from one to another.
func (p *plans) neighbors(i int, own material, from, to float64) []*capacity.Steel {
	span := p.pieces[i].Span
	var found []*capacity.Steel
	margin := -clearFt
	if from == to {
		// A single place on a break belongs to both zones.
		margin = clearFt
	}
	for k := p.spans[span]; k < p.spans[span+1]; k++ {
		other := &p.pieces[k]
		reach := reachFt(own, other.ends[0]) + margin
		switch {
		case reach <= clearFt || other.FromFt > to+reach || other.ToFt < from-reach:
		case other.Tapered():
			for _, x := range [...]float64{max(other.FromFt, from-reach), min(other.ToFt, to+reach)} {
				found = append(found, p.material(k, x).steel)
			}
		case k != i:
			found = append(found, other.ends[0].steel)
		}
	}
	return found
}

func (r *resistance) serviceOfSteel() {
	if !r.steel.HasYield() {
		return
	}
	for sense := range r.flanges {
		for flange := range r.flanges[sense] {
			r.flanges[sense][flange] = r.steel.Service(capacity.Flange(flange), capacity.Sense(sense))
		}
	}
}

func (p *plans) resistSteel(r *resistance, i int, from, to float64) {
	span := p.pieces[i].Span
	setting := capacity.Setting{
		Continuous: p.continuous(span), SkewDeg: p.model.SkewDeg, Neighbors: p.neighbors(i, r.material, from, to),
	}
	for _, sense := range p.senses(span) {
		r.bending[sense] = r.steel.Bending(sense, setting)
	}
	r.shearMissing = r.steel.Missing()
	if r.shearMissing == "" {
		first, last := p.anchored(i, r.material)
		if from == to {
			// A single place on a break belongs to the end panel.
			first, last = first+2*clearFt, last-2*clearFt
		}
		r.panel = r.steel.Panel(from > first-clearFt && to < last+clearFt)
	}
}
