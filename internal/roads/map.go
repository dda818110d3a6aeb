package roads

import (
	"fmt"
	"slices"

	"github.com/spanpass/spanpass/internal/permit"
)

// Map is a network with an inventory tied to it. It never changes, and is safe for concurrent use.
type Map struct {
	g     *graph
	sites []site
	// marks holds the sites along each edge.
	marks      [][]mark
	placements []Placement
	unrecorded []Unrecorded
}

// site is something that a vehicle must be checked against. It becomes a passage.
type site struct {
	permit.Passage
	// rules are the mapped limits here. A site under something holds the limits of height, and any other the rest.
	rules rules
	// unmeasured is set under something whose headroom is in no inventory.
	unmeasured bool
	pocket     int32
}

type siteID int32

// stretch is a part of an edge, in the order of its nodes.
type stretch struct {
	edge     edgeID
	from, to float64
}

type mark struct {
	stretch
	site siteID
}

func (g *graph) whole(id edgeID) stretch { return stretch{id, 0, g.edges[id].length()} }

func (g *graph) around(s spot, reach float64) stretch {
	return stretch{s.edge, max(0, s.offset-reach), min(g.edges[s.edge].length(), s.offset+reach)}
}

func (s stretch) holds(p spot) bool {
	return s.edge == p.edge && s.from <= p.offset && p.offset <= s.to
}

func (s stretch) middle() spot { return spot{s.edge, (s.from + s.to) / 2} }

// halfDeck is how far a road is taken to be covered on each side of the centreline above it.
const halfDeck = 15

// add puts a site on some stretches, unless there are none.
func (m *Map) add(s site, stretches ...stretch) {
	if len(stretches) == 0 {
		return
	}
	for _, st := range stretches {
		m.marks[st.edge] = append(m.marks[st.edge], mark{st, siteID(len(m.sites))})
	}
	m.sites = append(m.sites, s)
}

func wayKey(id int64) string { return fmt.Sprintf("way/%d", id) }

// markRoads adds what the map itself says of each road: its limits, tunnels and barriers, and the bridges without a record.
func (m *Map) markRoads(recorded map[edgeID]bool) {
	for first := 0; first < len(m.g.edges); {
		w := m.g.edges[first].way
		var stretches []stretch
		unrecorded := false
		for id := edgeID(first); int(id) < len(m.g.edges) && m.g.wayOf(id).ID == w.ID; id++ {
			stretches = append(stretches, m.g.whole(id))
			unrecorded = unrecorded || w.Bridge && !recorded[id]
		}
		if first += len(stretches); w.road() {
			m.markRoad(w, stretches, unrecorded)
		}
	}
}

func (m *Map) markRoad(w *way, stretches []stretch, unrecorded bool) {
	if unrecorded || w.Covered || w.restricts() {
		passage := permit.Passage{Key: wayKey(w.ID), Name: w.title(), Position: m.g.place(stretches[len(stretches)/2].middle()).point()}
		if unrecorded {
			passage.Doubt = "The map shows a bridge here that no inventory record accounts for."
			m.unrecorded = append(m.unrecorded, Unrecorded{Way: w.ID, Name: passage.Name, Position: passage.Position})
		}
		m.addRules(passage, w.rules, w.Covered && !m.underRecord(stretches), stretches...)
	}
	for _, st := range stretches {
		e := &m.g.edges[st.edge]
		for i, node := range e.nodes {
			if b := m.g.barriers[node]; b != nil {
				key := fmt.Sprintf("%s-node-%d", wayKey(w.ID), b.ID)
				passage := permit.Passage{Key: key, Name: "a barrier on " + w.title(), Position: m.g.Nodes[node].point()}
				m.addRules(passage, b.rules, b.Overhead, m.g.around(spot{st.edge, float64(e.offsets[i])}, 1))
			}
		}
	}
}

// addRules adds a site for the road itself and one for its headroom, as far as each has anything to check.
func (m *Map) addRules(passage permit.Passage, r rules, covered bool, stretches ...stretch) {
	overhead := heightLimits(r)
	r.Limits = slices.DeleteFunc(slices.Clone(r.Limits), func(l limit) bool { return l.Of == height })
	if r.restricts() || passage.Doubt != "" {
		m.add(site{Passage: passage, rules: r, pocket: m.g.edges[stretches[0].edge].pocket}, stretches...)
	}
	if passage.Under, passage.Doubt = true, ""; overhead.restricts() || covered {
		m.add(site{Passage: passage, rules: overhead, unmeasured: covered && !measured(overhead)}, stretches...)
	}
}

func heightLimits(r rules) rules {
	return rules{Limits: slices.DeleteFunc(slices.Clone(r.Limits), func(l limit) bool { return l.Of != height })}
}

// measured reports whether the map gives a headroom that always holds.
func measured(r rules) bool {
	return slices.ContainsFunc(r.Limits, func(l limit) bool { return l.Of == height && !l.Conditional })
}

// underRecord reports whether a covered road is only the underpass of an inventory structure.
func (m *Map) underRecord(stretches []stretch) bool {
	const longestUnderpass = 120
	total, found := 0.0, false
	for _, st := range stretches {
		total += st.to - st.from
		found = found || slices.ContainsFunc(m.marks[st.edge], func(k mark) bool { return m.sites[k.site].Under && !m.sites[k.site].unmeasured })
	}
	return found && total <= longestUnderpass
}

// markOverheads adds each place where a road goes under something that no record accounts for.
// The key names both, because a ruling on one road's headroom says nothing of the next road's.
func (m *Map) markOverheads(explained func(upper, lower spot) bool) {
	g := m.g
	for id := range edgeID(len(g.edges)) {
		w := g.wayOf(id)
		if !w.Bridge && w.Layer == 0 {
			continue
		}
		for _, c := range g.crossings(id) {
			upper, lower := c.here, c.other
			if other := g.wayOf(c.other.edge); !other.Bridge && other.Layer == 0 && above(other, w) {
				upper, lower = lower, upper
			}
			top, road := g.wayOf(upper.edge), g.wayOf(lower.edge)
			if !road.road() || !above(top, road) || explained(upper, lower) {
				continue
			}
			m.add(site{unmeasured: !measured(road.rules), Passage: permit.Passage{
				Key: fmt.Sprintf("%s-over-%d", wayKey(top.ID), road.ID), Under: true,
				Name: top.title() + " over " + road.title(), Position: g.place(lower).point(),
			}}, g.around(lower, halfDeck))
		}
	}
}
