package match

import (
	"fmt"
	"slices"

	"github.com/spanpass/spanpass/internal/permit"
	"github.com/spanpass/spanpass/internal/roads/network"
)

// Map is a network with an inventory matched to it. It never changes, and is safe for concurrent use.
type Map struct {
	*network.Network
	Sites []Site
	// Marks holds the sites along each edge.
	Marks      [][]Mark
	placements []Placement
	unrecorded []Unrecorded
}

// Site is something that a vehicle must be checked against. It becomes a passage.
type Site struct {
	permit.Passage
	// Rules are the mapped limits here. A site under something holds the limits of height, and any other the rest.
	Rules network.Rules
	// Unmeasured is set under something whose headroom is in no inventory.
	Unmeasured bool
	Pocket     int32
}

type SiteID int32

type Mark struct {
	network.Stretch
	Site SiteID
}

// halfDeck is how far a road is taken to be covered on each side of the centreline above it.
const halfDeck = 15

// add puts a site on some stretches, unless there are none.
func (m *Map) add(s Site, stretches ...network.Stretch) {
	if len(stretches) == 0 {
		return
	}
	for _, st := range stretches {
		m.Marks[st.Edge] = append(m.Marks[st.Edge], Mark{st, SiteID(len(m.Sites))})
	}
	m.Sites = append(m.Sites, s)
}

func wayKey(id int64) string { return fmt.Sprintf("way/%d", id) }

// markRoads adds what the map itself says of each road: its limits, tunnels and barriers, and the bridges without a record.
func (m *Map) markRoads(recorded map[network.EdgeID]bool) {
	for first := 0; first < len(m.Network.Edges); {
		w := m.Network.Edges[first].Way
		var stretches []network.Stretch
		unrecorded := false
		for id := network.EdgeID(first); int(id) < len(m.Network.Edges) && m.Network.WayOf(id).ID == w.ID; id++ {
			stretches = append(stretches, m.Network.Whole(id))
			unrecorded = unrecorded || w.Bridge && !recorded[id]
		}
		if first += len(stretches); w.IsRoad() {
			m.markRoad(w, stretches, unrecorded)
		}
	}
}

func (m *Map) markRoad(w *network.Way, stretches []network.Stretch, unrecorded bool) {
	if unrecorded || w.Covered || w.Restricts() {
		passage := permit.Passage{Key: wayKey(w.ID), Name: w.Title(), Position: m.Network.Place(stretches[len(stretches)/2].Middle()).Point()}
		if unrecorded {
			passage.Doubt = "The map shows a bridge here that no inventory record accounts for."
			m.unrecorded = append(m.unrecorded, Unrecorded{Way: w.ID, Name: passage.Name, Position: passage.Position})
		}
		m.addRules(passage, w.Rules, w.Covered && !m.underRecord(stretches), stretches...)
	}
	for _, st := range stretches {
		e := &m.Network.Edges[st.Edge]
		for i, node := range e.Nodes {
			if b := m.Network.Barriers[node]; b != nil {
				key := fmt.Sprintf("%s-node-%d", wayKey(w.ID), b.ID)
				passage := permit.Passage{Key: key, Name: "a barrier on " + w.Title(), Position: m.Network.Nodes[node].Point()}
				m.addRules(passage, b.Rules, b.Overhead, m.Network.Around(network.Spot{st.Edge, float64(e.Offsets[i])}, 1))
			}
		}
	}
}

// addRules adds a site for the road itself and one for its headroom, as far as each has anything to check.
func (m *Map) addRules(passage permit.Passage, r network.Rules, covered bool, stretches ...network.Stretch) {
	overhead := heightLimits(r)
	r.Limits = slices.DeleteFunc(slices.Clone(r.Limits), func(l network.Limit) bool { return l.Of == network.Height })
	if r.Restricts() || passage.Doubt != "" {
		m.add(Site{Passage: passage, Rules: r, Pocket: m.Network.Edges[stretches[0].Edge].Pocket}, stretches...)
	}
	if passage.Under, passage.Doubt = true, ""; overhead.Restricts() || covered {
		m.add(Site{Passage: passage, Rules: overhead, Unmeasured: covered && !measured(overhead)}, stretches...)
	}
}

func heightLimits(r network.Rules) network.Rules {
	return network.Rules{Limits: slices.DeleteFunc(slices.Clone(r.Limits), func(l network.Limit) bool { return l.Of != network.Height })}
}

// measured reports whether the map gives a headroom that always holds.
func measured(r network.Rules) bool {
	return slices.ContainsFunc(r.Limits, func(l network.Limit) bool { return l.Of == network.Height && !l.Conditional })
}

// underRecord reports whether a covered road is only the underpass of an inventory structure.
func (m *Map) underRecord(stretches []network.Stretch) bool {
	const longestUnderpass = 120
	total, found := 0.0, false
	for _, st := range stretches {
		total += st.To - st.From
		found = found || slices.ContainsFunc(m.Marks[st.Edge], func(k Mark) bool { return m.Sites[k.Site].Under && !m.Sites[k.Site].Unmeasured })
	}
	return found && total <= longestUnderpass
}

// markOverheads adds each place where a road goes under something that no record accounts for.
// The key names both, because a ruling on one road's headroom says nothing of the next road's.
func (m *Map) markOverheads(explained func(upper, lower network.Spot) bool) {
	g := m.Network
	for id := range network.EdgeID(len(g.Edges)) {
		w := g.WayOf(id)
		if !w.Bridge && w.Layer == 0 {
			continue
		}
		for _, c := range g.Crossings(id) {
			upper, lower := c.Here, c.Other
			if other := g.WayOf(c.Other.Edge); !other.Bridge && other.Layer == 0 && network.Above(other, w) {
				upper, lower = lower, upper
			}
			top, road := g.WayOf(upper.Edge), g.WayOf(lower.Edge)
			if !road.IsRoad() || !network.Above(top, road) || explained(upper, lower) {
				continue
			}
			m.add(Site{Unmeasured: !measured(road.Rules), Passage: permit.Passage{
				Key: fmt.Sprintf("%s-over-%d", wayKey(top.ID), road.ID), Under: true,
				Name: top.Title() + " over " + road.Title(), Position: g.Place(lower).Point(),
			}}, g.Around(lower, halfDeck))
		}
	}
}
