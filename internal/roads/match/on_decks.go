package match

import (
	"cmp"
	"math"
	"slices"

	"github.com/spanpass/spanpass/internal/roads/network"
)

// A misfit adds up what speaks against a structure being a deck.
const (
	deckSearch = 250
	// A deck is taken up to sureMisfit, and doubted from there to mostMisfit.
	sureMisfit = 6
	mostMisfit = 10
	// Misfits closer than this cannot be told apart.
	tooClose = 1.2
)

// pairing is a structure with a deck that it may be.
type pairing struct {
	s      *subject
	d      *deck
	hit    network.Hit
	misfit float64
}

// matchDecks pairs structures with the bridges of the map. Where two readings cannot be told apart,
// as with unlabelled twins, it keeps both: a route is then checked against each structure that it may cross.
func (t *matcher) matchDecks() {
	options := map[*subject][]pairing{}
	var all []pairing
	for _, s := range t.subjects {
		if s.standing == "" && s.Position != nil {
			options[s] = t.pairings(s)
			all = append(all, options[s]...)
		}
	}
	slices.SortStableFunc(all, byMisfit)
	// The best fits choose first, one deck each, so that a poor position cannot take a neighbour's deck.
	first, owner := map[*subject]pairing{}, map[*deck]pairing{}
	for _, p := range all {
		if first[p.s].d == nil && owner[p.d].s == nil && p.misfit <= options[p.s][0].misfit+2*tooClose {
			first[p.s], owner[p.d] = p, p
		}
	}
	held := map[*deck][]*subject{}
	for _, s := range t.subjects {
		if len(options[s]) == 0 {
			continue
		}
		own := cmp.Or(first[s], options[s][0])
		if own.misfit > t.groundMisfit(s) {
			delete(owner, first[s].d)
			continue
		}
		t.take(own, held)
		if s.standing = Matched; own.misfit > sureMisfit {
			s.doubt("The likeliest bridge on the map, %s away on %s, fits its record poorly.", network.Feet(own.hit.Away), own.d.way.Title())
		}
		for _, p := range options[s] {
			if rival := owner[p.d]; p.d != own.d && rival.s != nil && swappable(own, p, rival, options[rival.s]) {
				t.take(p, held)
			}
		}
		first[s] = own
	}
	t.accountFor(held)
	for _, p := range all {
		if own := first[p.s]; p.s.standing != "" && owner[p.d].s == nil && p.d != own.d {
			t.shareOut(own, p, held)
		}
	}
	t.followBranches(held)
}

func byMisfit(a, b pairing) int { return cmp.Compare(a.misfit, b.misfit) }

// swappable reports whether two structures would fit nearly as well on each other's decks.
func swappable(own, other, rival pairing, rivalOptions []pairing) bool {
	return other.misfit < own.misfit || slices.ContainsFunc(rivalOptions, func(back pairing) bool {
		return back.d == own.d && other.misfit+back.misfit <= own.misfit+rival.misfit+tooClose
	})
}

func (t *matcher) take(p pairing, held map[*deck][]*subject) {
	if !slices.Contains(held[p.d], p.s) {
		held[p.d] = append(held[p.d], p.s)
		for _, a := range p.d.arcs {
			p.s.on = append(p.s.on, t.Whole(a.Edge()))
		}
	}
}

func (t *matcher) record(d *deck) {
	for _, a := range d.arcs {
		t.recorded[a.Edge()] = true
	}
}

// accountFor counts a deck as recorded unless it is far longer than its structures, when some record must be missing.
func (t *matcher) accountFor(held map[*deck][]*subject) {
	for d, subjects := range held {
		total := 0.0
		for _, s := range subjects {
			total += cmp.Or(s.length, d.length)
		}
		if d.length <= 1.5*total+60 {
			t.record(d)
		}
	}
}

// shareOut gives a structure a deck that has no structure of its own. The record accounts for it only if the
// roadway is wide enough to hold both decks: otherwise it may be a twin whose record is missing.
func (t *matcher) shareOut(own, p pairing, held map[*deck][]*subject) {
	short, long := p.d, own.d
	if short.length > long.length {
		short, long = long, short
	}
	middle := t.middle(short)
	beside := t.nearestOnDeck(long, t.Place(middle))
	bend := math.Abs(t.Heading(middle).TurnTo(t.Heading(beside.Spot)))
	parallel := min(bend, 180-bend) < 30 && long.length < 2*short.length+30
	switch {
	case parallel && p.s.Record != nil && beside.Away <= p.s.Record.RoadwayWidthFt*network.MetersPerFt && t.against(p) == 0:
		t.take(p, held)
		if t.recorded[own.d.arcs[0].Edge()] {
			t.record(p.d)
		}
	case p.misfit <= own.misfit+tooClose:
		t.take(p, held)
		// Either deck may be the one without a record, unless the structure is only passed under.
		if p.d.way.IsRoad() && own.d.way.IsRoad() && !t.recorded[p.d.arcs[0].Edge()] && p.s.standing == Matched {
			p.s.doubt("It fits two bridges on the map, and is too narrow to be both.")
		}
	}
}

// followBranches extends a structure along the ramps that fork from it in the air and have no record of their own.
func (t *matcher) followBranches(held map[*deck][]*subject) {
	const longestStub = 60
	var orphans []pairing
	for _, d := range t.decks {
		for _, trunk := range d.branches {
			for _, s := range held[trunk] {
				if len(held[d]) == 0 {
					orphans = append(orphans, pairing{s: s, d: d})
				}
			}
		}
	}
	for _, p := range orphans {
		t.take(p, held)
		total := 0.0
		for _, st := range p.s.on {
			total += st.To - st.From
		}
		if p.d.length <= longestStub || total <= 1.1*p.s.length {
			t.record(p.d)
		}
	}
}

// pairings lists the decks that a structure may be, the best first.
func (t *matcher) pairings(s *subject) []pairing {
	var found []pairing
	for _, id := range t.Grid.Around(s.at, deckSearch+2*s.slop) {
		d := t.deckOf[id]
		if d == nil || slices.ContainsFunc(found, func(p pairing) bool { return p.d == d }) {
			continue
		}
		p := pairing{s: s, d: d, hit: network.Hit{Away: math.Inf(1)}}
		for _, at := range s.readings {
			if h := t.nearestOnDeck(d, at); h.Away < p.hit.Away {
				p.hit = h
			}
		}
		p.misfit = s.misplaced(p.hit) + p.misnamed() + p.misshapen() + t.against(p)
		found = append(found, p)
	}
	found = slices.DeleteFunc(found, func(p pairing) bool { return p.misfit > mostMisfit })
	slices.SortStableFunc(found, byMisfit)
	return found
}

// misplaced weighs distance: a point for each 25 m, or for more where the position is coarse.
func (s *subject) misplaced(h network.Hit) float64 { return 2 * h.Away / s.slop }

// misnamed weighs items 5, 6A and 7 against the names on the deck and beneath it.
func (p pairing) misnamed() float64 {
	s, d := p.s, p.d
	ramp := mentions(s.Carries, rampWords)
	var misfit float64
	switch {
	case !d.way.IsRoad():
		if !s.overheadOnly() && !mentions(s.Carries, notRoadWords) {
			return math.Inf(1)
		}
	case ramp && d.way.Link:
	case ramp && d.way.Class <= network.Trunk:
		misfit = 2
	case ramp && !s.carries.agree(d.names):
		misfit = 5
	case s.carries.agree(d.names):
	case s.route.agree(d.names), len(d.names) == 0 && d.way.Class < network.Service, len(s.carries) == 0:
		misfit = 1.5
	case s.crosses.agree(d.names):
		misfit = 5
	default:
		misfit = 3
	}
	if s.crosses.agree(d.beneath) {
		misfit--
	}
	if s.OverHighway && !d.overRoad {
		misfit += 2
	}
	return misfit
}

// misshapen weighs item 49 against the deck's length. Mappers draw short bridges long, so a few metres count for little.
func (p pairing) misshapen() float64 {
	const slack = 20
	if p.s.length == 0 {
		return 0
	}
	return min(4, 2.5*math.Abs(math.Log((p.d.length+slack)/(p.s.length+slack))))
}

// against weighs a direction in item 7 against the traffic on the deck. A route that is signed
// eastbound may run north for a while, so only a deck that runs nearly the opposite way counts.
func (t *matcher) against(p pairing) float64 {
	bound := boundOf(p.s.Carries)
	if bound == (network.Vector{}) || !t.WayOf(p.hit.Edge).OneWay || p.d.way.Link {
		return 0
	}
	if math.Abs(bound.TurnTo(t.Heading(p.hit.Spot))) > 110 {
		return 3
	}
	return 0
}
