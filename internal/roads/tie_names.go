package roads

import "slices"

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
		for _, id := range t.roadsNamed(s, s.roadName()) {
			s.on = append(s.on, t.whole(id))
		}
	}
	if len(s.on)+len(s.under) > 0 {
		s.doubt("It has no usable position, so it may be anywhere on the road that its record names.")
		return
	}
	s.standing, s.reason = Unmatched, "It has no usable position, and no mapped road has the name in its record."
}

// roadName is item 7, or the route number where that item says nothing telling.
func (s *subject) roadName() names {
	if len(s.carries) == 0 {
		return s.route
	}
	return s.carries
}

// pinByCrossing marks the places where a road of the name carried crosses something of the name crossed.
func (t *matcher) pinByCrossing(s *subject) bool {
	before := len(s.on)
	if len(s.crosses) == 0 {
		return false
	}
	for _, id := range t.roadsNamed(s, s.roadName()) {
		for _, c := range t.crossings(id) {
			if other := t.wayOf(c.other.edge); !above(other, t.wayOf(id)) && s.crosses.agree(other.words) {
				s.on = append(s.on, t.around(c.here, closeBy))
			}
		}
	}
	return len(s.on) > before
}

// roadsNamed lists the roads in a structure's state that go by a name.
func (t *matcher) roadsNamed(s *subject, name names) []edgeID {
	if t.byWord == nil {
		t.byWord = map[string][]edgeID{}
		for id, e := range t.edges {
			for _, word := range e.way.words {
				if e.way.road() {
					t.byWord[word] = append(t.byWord[word], edgeID(id))
				}
			}
		}
	}
	var found []edgeID
	for _, word := range name {
		found = append(found, t.byWord[word]...)
	}
	area := t.areas[s.State]
	return slices.DeleteFunc(sortedSet(found), func(id edgeID) bool {
		return !sameRoad(name, t.wayOf(id)) || area != nil && !area.holds(t.Nodes[t.tail(id.forward())])
	})
}
