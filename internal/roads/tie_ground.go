package roads

import (
	"fmt"
	"math"
	"slices"
)

const (
	// namedSearch and unnamedSearch are how far a road is looked for, with and without the right name.
	namedSearch   = 800
	unnamedSearch = 300
)

func feet(metres float64) string {
	if metres > metresPerMile/4 {
		return fmt.Sprintf("%.1f mi", metres/metresPerMile)
	}
	return fmt.Sprintf("%.0f ft", math.Round(metres/metresPerFt/10)*10)
}

// groundMisfit is the misfit of the structure lying under a road that the map does not show as a bridge.
func (t *matcher) groundMisfit(s *subject) float64 {
	const untaggedCulvert, untaggedBridge = 1, 4
	least := float64(mostMisfit)
	if s.culvert() {
		least = sureMisfit
	}
	if s.overheadOnly() {
		return least
	}
	for _, at := range s.readings {
		named := t.named(s, t.roadsNear(at, s.sureWithin()))
		// A bridge on the same road, a little way off, is far likelier than a second one that is not tagged.
		tagged := slices.ContainsFunc(named, func(h hit) bool { return t.wayOf(h.edge).Bridge })
		for _, h := range named {
			switch {
			case t.wayOf(h.edge).Bridge:
			case s.culvert() || s.OverHighway && t.spansRoad(t.within(h, at, s.slop)):
				least = min(least, untaggedCulvert+s.misplaced(h))
			case !tagged:
				least = min(least, untaggedBridge+s.misplaced(h))
			}
		}
	}
	return least
}

func (t *matcher) named(s *subject, hits []hit) []hit {
	return slices.DeleteFunc(slices.Clone(hits), func(h hit) bool { return !s.carriedBy(t.wayOf(h.edge)) })
}

func (t *matcher) spansRoad(st stretch) bool {
	return slices.ContainsFunc(t.roadsBeneath(st.edge), func(c crossing) bool { return st.holds(c.here) })
}

// matchGround places a structure that is no bridge on the map, as most culverts are not.
func (t *matcher) matchGround(s *subject) {
	if s.Position == nil {
		t.matchByName(s)
		return
	}
	if !s.overheadOnly() && t.matchNamedRoad(s) {
		return
	}
	switch hits, inside := t.roadsNear(s.at, unnamedSearch+s.slop), t.holds(s.at); {
	case len(hits) > 0 && s.overheadOnly():
		s.standing = Matched
	case len(hits) > 0 && (inside || hits[0].away <= s.slop):
		t.layUnderNearest(s, hits)
	case inside && t.pinByCrossing(s):
		s.doubt("No road lies near its position, so it was placed by the names of what it carries and crosses.")
	case inside:
		s.standing, s.reason = Unmatched, "No mapped road lies near its position."
	default:
		s.standing = Outside
	}
}

// matchNamedRoad lays a structure under a road of the right name, at each reading of its position that is near one.
func (t *matcher) matchNamedRoad(s *subject) bool {
	const longestUntagged = 30
	nearest := hit{away: math.Inf(1)}
	for _, at := range s.readings {
		named := t.named(s, t.roadsNear(at, namedSearch+s.slop))
		if len(named) > 0 && named[0].away <= s.sureWithin() {
			t.layUnderNamed(s, at, named[0])
		}
		if len(named) > 0 && named[0].away < nearest.away {
			s.at, nearest = at, named[0]
		}
	}
	switch {
	case len(s.on) == 0 && (math.IsInf(nearest.away, 1) || !t.holds(s.at)):
		return false
	case len(s.on) == 0:
		t.layUnderNamed(s, s.at, nearest)
		t.pinByCrossing(s)
		s.doubt("Its position is %s from %s.", feet(nearest.away), t.wayOf(nearest.edge).title())
	case !s.culvert() && s.length > longestUntagged && !slices.ContainsFunc(s.on, t.spansRoad):
		t.pinByCrossing(s)
		s.doubt("It is %s long, but the map shows no such bridge near its position.", feet(s.length))
	default:
		s.standing = Matched
	}
	return true
}

// layUnderNamed marks a generous length of the road: a position that is off to one side may be as far off along it.
func (t *matcher) layUnderNamed(s *subject, at coord, nearest hit) {
	radius := s.slop + 1.5*nearest.away + s.length/2
	for _, h := range t.roadsNear(at, max(radius, s.sureWithin())) {
		w := t.wayOf(h.edge)
		// A culvert runs on under the ramps of its road, and its position may be truer than its name.
		beside := w.Link && w.Class == t.wayOf(nearest.edge).Class || h.away < min(nearest.away, halfDeck)
		if h.away <= radius && !t.otherBridge(s, h, nearest) && (s.carriedBy(w) || beside && !s.OverHighway) {
			s.on = append(s.on, t.within(h, at, radius))
		}
		if s.carriedBy(w) && !w.Bridge && !s.OverHighway {
			t.followWater(s, at, h.edge)
		}
	}
}

// otherBridge reports whether a road is on a bridge much too long to be the structure, and so cannot lie on it.
func (t *matcher) otherBridge(s *subject, h, nearest hit) bool {
	d := t.deckOf[h.edge]
	return d != nil && h != nearest && s.length > 0 && d.length > 2*s.length+closeBy
}

// followWater extends a structure to where its road crosses water nearby, which is where a culvert must be.
func (t *matcher) followWater(s *subject, at coord, road edgeID) {
	for _, c := range t.crossings(road) {
		if t.wayOf(c.other.edge).Class == waterway && distance(at, t.place(c.here)) <= s.sureWithin() {
			s.on = append(s.on, t.around(c.here, halfDeck))
		}
	}
}

func (t *matcher) layUnderNearest(s *subject, hits []hit) {
	nearest := t.wayOf(hits[0].edge)
	radius, alone := s.slop+1.5*hits[0].away+s.length/2, true
	for _, h := range hits {
		if h.away <= radius {
			s.on = append(s.on, t.within(h, s.at, radius))
			alone = alone && t.wayOf(h.edge).title() == nearest.title()
		}
	}
	// Inventories and maps often name a road differently, which does not matter where there is only one.
	if s.standing = Matched; !alone || hits[0].away > s.slop {
		s.doubt("No road near its position has the name in its record; the nearest is %s, %s away.", nearest.title(), feet(hits[0].away))
		t.pinByCrossing(s)
	}
}

// within is the part of an edge from where it first enters a circle to where it last leaves.
func (g *graph) within(h hit, centre coord, radius float64) stretch {
	e, around := &g.edges[h.edge], planeAt(centre)
	st := stretch{h.edge, h.offset, h.offset}
	for i := 1; i < len(e.nodes); i++ {
		if share, away := closest(around.to(g.Nodes[e.nodes[i-1]]), around.to(g.Nodes[e.nodes[i]])); away <= radius {
			at, reach := e.offsetAt(i, share), math.Sqrt(radius*radius-away*away)
			st.from, st.to = min(st.from, max(at-reach, e.offsetAt(i, 0))), max(st.to, min(at+reach, e.offsetAt(i, 1)))
		}
	}
	return st
}

// findBeneath marks the roads under a structure. If its record tells of one that the map does not show there, it marks those nearby.
func (t *matcher) findBeneath(s *subject) {
	for _, st := range s.on {
		for _, c := range t.roadsBeneath(st.edge) {
			if st.holds(c.here) {
				s.under = append(s.under, t.around(c.other, halfDeck))
			}
		}
	}
	expected := s.OverHighway || s.overheadOnly()
	if len(s.under) > 0 || !expected || s.Position == nil || s.standing != Matched && s.standing != Doubtful {
		return
	}
	hits := t.roadsNear(s.at, unnamedSearch)
	if !s.overheadOnly() {
		hits = slices.DeleteFunc(hits, func(h hit) bool { return t.wayOf(h.edge).Bridge || s.carriedBy(t.wayOf(h.edge)) })
	}
	if named := slices.DeleteFunc(slices.Clone(hits), func(h hit) bool { return !s.crosses.agree(t.wayOf(h.edge).words) }); len(named) > 0 {
		hits = named
	} else if !s.overheadOnly() && (len(hits) == 0 || hits[0].away > s.slop+s.length/2) {
		return
	}
	for _, h := range hits {
		if radius := s.slop + 1.5*hits[0].away; h.away <= radius {
			s.under = append(s.under, t.within(h, s.at, radius))
		}
	}
	s.underDoubt = "Its record puts a road beneath it, but the map shows none there."
}
