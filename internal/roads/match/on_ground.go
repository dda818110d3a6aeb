package match

import (
	"math"
	"slices"

	"github.com/spanpass/spanpass/internal/roads/network"
)

const (
	// namedSearch and unnamedSearch are how far a road is looked for, with and without the right name.
	namedSearch   = 800
	unnamedSearch = 300
)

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
		named := t.named(s, t.RoadsNear(at, s.sureWithin()))
		// A bridge on the same road, a little way off, is far likelier than a second one that is not tagged.
		tagged := slices.ContainsFunc(named, func(h network.Hit) bool { return t.WayOf(h.Edge).Bridge })
		for _, h := range named {
			switch {
			case t.WayOf(h.Edge).Bridge:
			case s.culvert() || s.OverHighway && t.spansRoad(t.Within(h, at, s.slop)):
				least = min(least, untaggedCulvert+s.misplaced(h))
			case !tagged:
				least = min(least, untaggedBridge+s.misplaced(h))
			}
		}
	}
	return least
}

func (t *matcher) named(s *subject, hits []network.Hit) []network.Hit {
	return slices.DeleteFunc(slices.Clone(hits), func(h network.Hit) bool { return !s.carriedBy(t.WayOf(h.Edge)) })
}

func (t *matcher) spansRoad(st network.Stretch) bool {
	return slices.ContainsFunc(t.RoadsBeneath(st.Edge), func(c network.Crossing) bool { return st.Holds(c.Here) })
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
	switch hits, inside := t.RoadsNear(s.at, unnamedSearch+s.slop), t.Holds(s.at); {
	case len(hits) > 0 && s.overheadOnly():
		s.standing = Matched
	case len(hits) > 0 && (inside || hits[0].Away <= s.slop):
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
	nearest := network.Hit{Away: math.Inf(1)}
	for _, at := range s.readings {
		named := t.named(s, t.RoadsNear(at, namedSearch+s.slop))
		if len(named) > 0 && named[0].Away <= s.sureWithin() {
			t.layUnderNamed(s, at, named[0])
		}
		if len(named) > 0 && named[0].Away < nearest.Away {
			s.at, nearest = at, named[0]
		}
	}
	switch {
	case len(s.on) == 0 && (math.IsInf(nearest.Away, 1) || !t.Holds(s.at)):
		return false
	case len(s.on) == 0:
		t.layUnderNamed(s, s.at, nearest)
		t.pinByCrossing(s)
		s.doubt("Its position is %s from %s.", network.Feet(nearest.Away), t.WayOf(nearest.Edge).Title())
	case !s.culvert() && s.length > longestUntagged && !slices.ContainsFunc(s.on, t.spansRoad):
		t.pinByCrossing(s)
		s.doubt("It is %s long, but the map shows no such bridge near its position.", network.Feet(s.length))
	default:
		s.standing = Matched
	}
	return true
}

// layUnderNamed marks a generous length of the road: a position that is off to one side may be as far off along it.
func (t *matcher) layUnderNamed(s *subject, at network.Coord, nearest network.Hit) {
	radius := s.slop + 1.5*nearest.Away + s.length/2
	for _, h := range t.RoadsNear(at, max(radius, s.sureWithin())) {
		w := t.WayOf(h.Edge)
		// A culvert runs on under the ramps of its road, and its position may be truer than its name.
		beside := w.Link && w.Class == t.WayOf(nearest.Edge).Class || h.Away < min(nearest.Away, halfDeck)
		if h.Away <= radius && !t.otherBridge(s, h, nearest) && (s.carriedBy(w) || beside && !s.OverHighway) {
			s.on = append(s.on, t.Within(h, at, radius))
		}
		if s.carriedBy(w) && !w.Bridge && !s.OverHighway {
			t.followWater(s, at, h.Edge)
		}
	}
}

// otherBridge reports whether a road is on a bridge much too long to be the structure, and so cannot lie on it.
func (t *matcher) otherBridge(s *subject, h, nearest network.Hit) bool {
	d := t.deckOf[h.Edge]
	return d != nil && h != nearest && s.length > 0 && d.length > 2*s.length+closeBy
}

// followWater extends a structure to where its road crosses water nearby, which is where a culvert must be.
func (t *matcher) followWater(s *subject, at network.Coord, road network.EdgeID) {
	for _, c := range t.Crossings(road) {
		if t.WayOf(c.Other.Edge).Class == network.Waterway && network.Distance(at, t.Place(c.Here)) <= s.sureWithin() {
			s.on = append(s.on, t.Around(c.Here, halfDeck))
		}
	}
}

func (t *matcher) layUnderNearest(s *subject, hits []network.Hit) {
	nearest := t.WayOf(hits[0].Edge)
	radius, alone := s.slop+1.5*hits[0].Away+s.length/2, true
	for _, h := range hits {
		if h.Away <= radius {
			s.on = append(s.on, t.Within(h, s.at, radius))
			alone = alone && t.WayOf(h.Edge).Title() == nearest.Title()
		}
	}
	// Inventories and maps often name a road differently, which does not matter where there is only one.
	if s.standing = Matched; !alone || hits[0].Away > s.slop {
		s.doubt("No road near its position has the name in its record; the nearest is %s, %s away.", nearest.Title(), network.Feet(hits[0].Away))
		t.pinByCrossing(s)
	}
}

// findBeneath marks the roads under a structure. If its record tells of one that the map does not show there, it marks those nearby.
func (t *matcher) findBeneath(s *subject) {
	for _, st := range s.on {
		for _, c := range t.RoadsBeneath(st.Edge) {
			if st.Holds(c.Here) {
				s.under = append(s.under, t.Around(c.Other, halfDeck))
			}
		}
	}
	expected := s.OverHighway || s.overheadOnly()
	if len(s.under) > 0 || !expected || s.Position == nil || s.standing != Matched && s.standing != Doubtful {
		return
	}
	hits := t.RoadsNear(s.at, unnamedSearch)
	if !s.overheadOnly() {
		hits = slices.DeleteFunc(hits, func(h network.Hit) bool { return t.WayOf(h.Edge).Bridge || s.carriedBy(t.WayOf(h.Edge)) })
	}
	if named := slices.DeleteFunc(slices.Clone(hits), func(h network.Hit) bool { return !s.crosses.agree(wayNames(t.WayOf(h.Edge))) }); len(named) > 0 {
		hits = named
	} else if !s.overheadOnly() && (len(hits) == 0 || hits[0].Away > s.slop+s.length/2) {
		return
	}
	for _, h := range hits {
		if radius := s.slop + 1.5*hits[0].Away; h.Away <= radius {
			s.under = append(s.under, t.Within(h, s.at, radius))
		}
	}
	s.underDoubt = "Its record puts a road beneath it, but the map shows none there."
}
