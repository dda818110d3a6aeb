package roads

import (
	"fmt"
	"math"
	"slices"
)

const (
	// closeBy is the error of an ordinary position, and surePosition the most that is accepted on a road of the right name.
	closeBy      = 50
	surePosition = 150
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

// carriedBy reports whether a road's name is the one that the structure carries.
func (s *subject) carriedBy(w *way) bool {
	if w.Link && mentions(s.Carries, rampWords) {
		return true
	}
	found := namesOf(w)
	return s.carries.agree(found) || len(s.carries) == 0 && s.route.agree(found)
}

// groundMisfit is the misfit of the structure lying under a road that the map does not show as a bridge.
func (t *matcher) groundMisfit(s *subject) float64 {
	untagged := 4.0
	if s.culvert() {
		untagged = 1
	}
	for _, h := range t.roadsNear(s.at, surePosition) {
		if w := t.wayOf(h.edge); !w.Bridge && !s.overheadOnly() && s.carriedBy(w) {
			// A bridge tag on the same road, a little way off, is far likelier than a second, untagged bridge.
			if !s.culvert() && t.bridgeNear(s) {
				break
			}
			return untagged + h.away/metresPerPoint
		}
	}
	if s.culvert() {
		return sureMisfit
	}
	return mostMisfit
}

func (t *matcher) bridgeNear(s *subject) bool {
	return slices.ContainsFunc(t.roadsNear(s.at, surePosition), func(h hit) bool { return t.wayOf(h.edge).Bridge && s.carriedBy(t.wayOf(h.edge)) })
}

// matchGround places a structure that is no bridge on the map, as most culverts are not.
func (t *matcher) matchGround(s *subject) {
	if s.Position == nil {
		t.matchByName(s)
		return
	}
	hits := t.roadsNear(s.at, namedSearch)
	named := slices.DeleteFunc(slices.Clone(hits), func(h hit) bool { return !s.carriedBy(t.wayOf(h.edge)) })
	inside := t.low[0] <= s.at[0] && s.at[0] <= t.high[0] && t.low[1] <= s.at[1] && s.at[1] <= t.high[1]
	switch {
	case len(hits) > 0 && hits[0].away <= unnamedSearch && s.overheadOnly():
		s.standing = Matched
	case len(named) > 0 && !s.overheadOnly() && (inside || named[0].away <= surePosition):
		t.layUnderNamed(s, named, hits)
	case len(hits) > 0 && hits[0].away <= unnamedSearch && (inside || hits[0].away <= closeBy):
		t.layUnderNearest(s, hits)
	case inside && t.pinByCrossing(s):
		s.doubt("No road lies near its position, so it was placed by the names of what it carries and crosses.")
	case inside:
		s.standing, s.reason = Unmatched, "No mapped road lies near its position."
	default:
		s.standing = Outside
	}
}

// layUnderNamed marks a generous length of the road: a position that is off to one side may be as far off along it.
func (t *matcher) layUnderNamed(s *subject, named, hits []hit) {
	nearest := named[0]
	radius := closeBy + 1.5*nearest.away + s.length/2
	for _, h := range hits {
		w := t.wayOf(h.edge)
		// A culvert runs on under the ramps of its road, and its position may be truer than its name.
		beside := w.Link && w.Class == t.wayOf(nearest.edge).Class || h.away < min(nearest.away, halfDeck) && !s.OverHighway
		if h.away <= radius && (beside && !w.Bridge || slices.Contains(named, h)) {
			s.on = append(s.on, t.within(h, s.at, radius))
		}
	}
	if s.standing = Matched; nearest.away > surePosition {
		s.doubt("Its position is %s from %s.", feet(nearest.away), t.wayOf(nearest.edge).title())
		t.pinByCrossing(s)
	}
	t.followWater(s, hits)
}

// followWater extends a structure to where its road crosses the nearest water, which is where a culvert must be.
func (t *matcher) followWater(s *subject, hits []hit) {
	for _, h := range hits {
		if w := t.wayOf(h.edge); h.away > surePosition || w.Bridge || !s.carriedBy(w) {
			continue
		}
		for _, c := range t.crossings(h.edge) {
			if t.wayOf(c.other.edge).Class == waterway && distance(s.at, t.place(c.here)) <= surePosition {
				s.on = append(s.on, t.around(c.here, halfDeck))
			}
		}
	}
}

func (t *matcher) layUnderNearest(s *subject, hits []hit) {
	nearest := t.wayOf(hits[0].edge)
	radius, alone := closeBy+1.5*hits[0].away+s.length/2, true
	for _, h := range hits {
		if h.away <= radius {
			s.on = append(s.on, t.within(h, s.at, radius))
			alone = alone && t.wayOf(h.edge).title() == nearest.title()
		}
	}
	// Inventories and maps often name a road differently, which does not matter where there is only one.
	if s.standing = Matched; !alone || hits[0].away > closeBy {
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

// matchByName places a structure that has no position: where its two names cross, or else all along its road.
func (t *matcher) matchByName(s *subject) {
	if t.pinByCrossing(s) {
		s.doubt("It has no usable position, so it was placed by the names of what it carries and crosses.")
		return
	}
	if s.overheadOnly() {
		for _, id := range t.roadsNamed(s, s.crosses) {
			s.under = append(s.under, t.whole(id))
		}
	} else {
		for _, id := range t.roadsNamed(s, s.carries.with(s.route)) {
			s.on = append(s.on, t.whole(id))
		}
	}
	if len(s.on)+len(s.under) > 0 {
		s.doubt("It has no usable position, so it may be anywhere on the road that its record names.")
		return
	}
	s.standing, s.reason = Unmatched, "It has no usable position, and no mapped road has the name in its record."
}

// pinByCrossing marks the places where a road of the name carried crosses something of the name crossed.
func (t *matcher) pinByCrossing(s *subject) bool {
	before := len(s.on)
	if len(s.crosses) == 0 {
		return false
	}
	for _, id := range t.roadsNamed(s, s.carries) {
		for _, c := range t.crossings(id) {
			if other := t.wayOf(c.other.edge); !above(other, t.wayOf(id)) && s.crosses.agree(namesOf(other)) {
				s.on = append(s.on, t.around(c.here, closeBy))
			}
		}
	}
	return len(s.on) > before
}

// roadsNamed lists the roads in a structure's state that share a word with a name.
func (t *matcher) roadsNamed(s *subject, name names) []edgeID {
	if t.byWord == nil {
		t.byWord = map[string][]edgeID{}
		var last *way
		var words names
		for id := range edgeID(len(t.edges)) {
			if w := t.wayOf(id); w != last {
				if last, words = w, nil; w.road() {
					words = namesOf(w)
				}
			}
			for _, word := range words {
				t.byWord[word] = append(t.byWord[word], id)
			}
		}
	}
	var found []edgeID
	for _, word := range name {
		found = append(found, t.byWord[word]...)
	}
	area := t.areas[s.State]
	return slices.DeleteFunc(sortedSet(found), func(id edgeID) bool { return area != nil && !area.holds(t.Nodes[t.tail(id.forward())]) })
}

// findBeneath marks the roads under a structure. If its record tells of one that the map does not show there, it marks those nearby.
func (t *matcher) findBeneath(s *subject) {
	for _, st := range s.on {
		for _, c := range t.roadsBeneath(st.edge) {
			if st.from <= c.here.offset && c.here.offset <= st.to {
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
	if named := slices.DeleteFunc(slices.Clone(hits), func(h hit) bool { return !s.crosses.agree(namesOf(t.wayOf(h.edge))) }); len(named) > 0 {
		hits = named
	} else if !s.overheadOnly() && (len(hits) == 0 || hits[0].away > closeBy+s.length/2) {
		return
	}
	for _, h := range hits {
		if radius := closeBy + 1.5*hits[0].away; h.away <= radius {
			s.under = append(s.under, t.within(h, s.at, radius))
		}
	}
	s.underDoubt = "Its record puts a road beneath it, but the map shows none there."
}
