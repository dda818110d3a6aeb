// Package match places the structures of an inventory on a road network, beside the limits that the map itself shows.
package match

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/spanpass/spanpass/internal/permit"
	"github.com/spanpass/spanpass/internal/roads/network"
)

// Standing says how sure a structure's place on the network is.
type Standing string

// The standings.
const (
	Matched   Standing = "matched"
	Corrected Standing = "corrected"
	// Doubtful structures send every route that may meet them to review.
	Doubtful Standing = "doubtful"
	// Unmatched structures are on no route, though they may lie within the map.
	Unmatched Standing = "unmatched"
	// Outside structures lie beyond the map.
	Outside Standing = "outside"
)

// Placement is where one structure was found.
type Placement struct {
	permit.Match
	ID       string        `json:"id"`
	Name     string        `json:"name,omitempty"`
	Position *permit.Point `json:"position,omitempty"`
	Standing Standing      `json:"standing"`
	// Reason says why the structure is doubtful or unmatched.
	Reason string `json:"reason,omitempty"`
}

// Unrecorded is a road bridge on the map that no inventory record accounts for.
type Unrecorded struct {
	Way      int64        `json:"way"`
	Name     string       `json:"name"`
	Position permit.Point `json:"position"`
}

// Placements lists every structure in the order of their keys. The caller must not change it.
func (m *Map) Placements() []Placement { return m.placements }

// Unrecorded lists the road bridges without a record. The caller must not change it.
func (m *Map) Unrecorded() []Unrecorded { return m.unrecorded }

// matcher places structures on a graph.
type matcher struct {
	*network.Network
	decks    []*deck
	deckOf   map[network.EdgeID]*deck
	subjects []*subject
	areas    coverage
	// recorded holds the bridge edges that the inventory accounts for.
	recorded map[network.EdgeID]bool
	// byWord lists the road edges under each word of their names. It is made when first needed.
	byWord map[string][]network.EdgeID
}

// Structures places structures on a network. The office's corrections win over what it would find.
func Structures(n *network.Network, structures []permit.Structure, corrections []permit.Match) *Map {
	structures = slices.SortedStableFunc(slices.Values(structures), func(a, b permit.Structure) int {
		return cmp.Or(cmp.Compare(a.State, b.State), cmp.Compare(a.ID, b.ID))
	})
	t := &matcher{Network: n, areas: coverageOf(structures), recorded: map[network.EdgeID]bool{}}
	corrected := map[string]permit.Match{}
	for _, correction := range corrections {
		corrected[correction.Key] = correction
	}
	var stale []*subject
	for _, structure := range structures {
		s := newSubject(structure)
		t.subjects = append(t.subjects, s)
		if correction, ok := corrected[s.Key()]; ok && !t.correct(s, correction) {
			stale = append(stale, s)
		}
	}
	t.chainDecks()
	t.matchDecks()
	for _, s := range t.subjects {
		if s.standing == "" {
			t.matchGround(s)
		}
		t.findBeneath(s)
	}
	for _, s := range stale {
		t.keepWhatIsLeft(s, corrected[s.Key()])
	}
	return t.draw()
}

// CheckMatch reports the first way of a correction that is not a road of the network.
func (m *Map) CheckMatch(correction permit.Match) error { return checkMatch(m.Network, correction) }

func checkMatch(g *network.Network, correction permit.Match) error {
	for _, id := range slices.Concat(correction.Carries, correction.Above) {
		if len(g.StretchesOf([]int64{id})) == 0 {
			return fmt.Errorf("way %d is not a road of the imported network", id)
		}
	}
	return nil
}

// correct reports whether the correction still fits the network.
func (t *matcher) correct(s *subject, correction permit.Match) bool {
	if checkMatch(t.Network, correction) != nil {
		return false
	}
	s.standing, s.on, s.under = Corrected, t.StretchesOf(correction.Carries), t.StretchesOf(correction.Above)
	for _, st := range s.on {
		t.recorded[st.Edge] = true
	}
	return true
}

func (t *matcher) keepWhatIsLeft(s *subject, correction permit.Match) {
	s.on, s.under = append(s.on, t.StretchesOf(correction.Carries)...), append(s.under, t.StretchesOf(correction.Above)...)
	s.doubt("The office's correction no longer fits: %v.", checkMatch(t.Network, correction))
}

func (t *matcher) draw() *Map {
	m := &Map{Network: t.Network, Marks: make([][]Mark, len(t.Edges))}
	carried, spanned := map[network.EdgeID][]network.Stretch{}, map[network.EdgeID][]*subject{}
	for _, s := range t.subjects {
		m.addStructure(s)
		for _, st := range s.on {
			if !t.WayOf(st.Edge).Bridge || t.recorded[st.Edge] {
				carried[st.Edge] = append(carried[st.Edge], st)
			}
		}
		for _, st := range s.under {
			if s.standing == Corrected && len(s.on) == 0 && s.Position != nil {
				spanned[st.Edge] = append(spanned[st.Edge], s)
			}
		}
	}
	onRecord := func(p network.Spot) bool {
		return slices.ContainsFunc(carried[p.Edge], func(st network.Stretch) bool { return st.Holds(p) })
	}
	m.markOverheads(func(upper, lower network.Spot) bool {
		return onRecord(upper) || t.WayOf(upper.Edge).Sidewalk && slices.ContainsFunc(t.bridgesBeside(lower), onRecord) ||
			slices.ContainsFunc(spanned[lower.Edge], func(s *subject) bool { return network.Distance(s.at, t.Place(lower)) <= closeBy })
	})
	m.markRoads(t.recorded)
	m.markUncovered(t.areas)
	return m
}

// bridgesBeside lists where road bridges cross a road within a deck's width of a spot on it.
// A bridge's sidewalks are often mapped as footbridges of their own.
func (g *matcher) bridgesBeside(lower network.Spot) []network.Spot {
	var uppers []network.Spot
	for _, c := range g.Crossings(lower.Edge) {
		if w := g.WayOf(c.Other.Edge); w.Bridge && w.IsRoad() && math.Abs(c.Here.Offset-lower.Offset) <= 1.5*halfDeck {
			uppers = append(uppers, c.Other)
		}
	}
	return uppers
}

// addStructure adds a structure's sites and its placement.
func (m *Map) addStructure(s *subject) {
	on := slices.DeleteFunc(slices.Clone(s.on), func(st network.Stretch) bool { return !m.Network.WayOf(st.Edge).IsRoad() })
	p := Placement{
		Match: permit.Match{Key: s.Key(), Carries: m.wayIDs(on), Above: m.wayIDs(s.under)},
		ID:    s.ID, Name: s.Name(), Position: s.Position, Standing: s.standing, Reason: s.reason,
	}
	if s.standing == Matched && s.underDoubt != "" {
		p.Standing, p.Reason = Doubtful, s.underDoubt
	}
	m.placements = append(m.placements, p)
	add := func(under bool, doubt string, stretches []network.Stretch) {
		if len(stretches) == 0 {
			return
		}
		passage := permit.Passage{Key: p.Key, Under: under, Name: p.Name, Position: m.Network.Place(stretches[0].Middle()).Point()}
		if s.Position != nil {
			passage.Position = s.at.Point()
		}
		if doubt != "" {
			passage.Doubt = "The map leaves in doubt whether the route meets this structure. " + doubt
		}
		m.add(Site{Passage: passage}, stretches...)
	}
	add(false, s.reason, on)
	add(true, cmp.Or(s.reason, s.underDoubt), s.under)
}

func (g *Map) wayIDs(stretches []network.Stretch) []int64 {
	var ids []int64
	for _, st := range stretches {
		ids = append(ids, g.WayOf(st.Edge).ID)
	}
	return network.SortedSet(ids)
}
