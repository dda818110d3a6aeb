package match

import (
	"slices"

	"github.com/spanpass/spanpass/internal/roads/network"
)

// matchByName places a structure that has no position: where its two names cross, or else all along its road.
func (t *matcher) matchByName(s *subject) {
	if t.pinByCrossing(s) {
		s.doubt("It has no usable position, so it was placed by the names of what it carries and crosses.")
		return
	}
	if s.overheadOnly() {
		for _, id := range t.roadsNamed(s, s.crosses) {
			s.under = append(s.under, t.Whole(id))
		}
	} else {
		for _, id := range t.roadsNamed(s, s.roadName()) {
			s.on = append(s.on, t.Whole(id))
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
		for _, c := range t.Crossings(id) {
			if other := t.WayOf(c.Other.Edge); !network.Above(other, t.WayOf(id)) && s.crosses.agree(wayNames(other)) {
				s.on = append(s.on, t.Around(c.Here, closeBy))
			}
		}
	}
	return len(s.on) > before
}

// roadsNamed lists the roads in a structure's state that go by a name.
func (t *matcher) roadsNamed(s *subject, name names) []network.EdgeID {
	if t.byWord == nil {
		t.byWord = map[string][]network.EdgeID{}
		for id, e := range t.Edges {
			for _, word := range wayNames(e.Way) {
				if e.Way.IsRoad() {
					t.byWord[word] = append(t.byWord[word], network.EdgeID(id))
				}
			}
		}
	}
	var found []network.EdgeID
	for _, word := range name {
		found = append(found, t.byWord[word]...)
	}
	area := t.areas[s.State]
	return slices.DeleteFunc(network.SortedSet(found), func(id network.EdgeID) bool {
		return !sameRoad(name, t.WayOf(id)) || area != nil && !area.holds(t.Nodes[t.Tail(id.Forward())])
	})
}
