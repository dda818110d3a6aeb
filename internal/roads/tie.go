package roads

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/spanpass/spanpass/internal/permit"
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
	*graph
	subjects []*subject
	areas    coverage
	// recorded holds the bridge edges that the inventory accounts for.
	recorded map[edgeID]bool
	// byWord lists the road edges under each word of their names. It is made when first needed.
	byWord map[string][]edgeID
}

// Tie places structures on a network. The office's corrections win over what it would find.
func Tie(n *Network, structures []permit.Structure, corrections []permit.Match) *Map {
	structures = slices.SortedStableFunc(slices.Values(structures), func(a, b permit.Structure) int {
		return cmp.Or(cmp.Compare(a.State, b.State), cmp.Compare(a.ID, b.ID))
	})
	t := &matcher{graph: n.graph(), areas: coverageOf(structures), recorded: map[edgeID]bool{}}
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
func (m *Map) CheckMatch(correction permit.Match) error { return m.g.checkMatch(correction) }

func (g *graph) checkMatch(correction permit.Match) error {
	for _, id := range slices.Concat(correction.Carries, correction.Above) {
		if len(g.stretchesOf([]int64{id})) == 0 {
			return fmt.Errorf("way %d is not a road of the imported network", id)
		}
	}
	return nil
}

func (g *graph) stretchesOf(wayIDs []int64) []stretch {
	var stretches []stretch
	for _, wayID := range wayIDs {
		for _, id := range g.edgesOf(wayID) {
			if g.wayOf(id).road() {
				stretches = append(stretches, g.whole(id))
			}
		}
	}
	return stretches
}

// correct reports whether the correction still fits the network.
func (t *matcher) correct(s *subject, correction permit.Match) bool {
	if t.checkMatch(correction) != nil {
		return false
	}
	s.standing, s.on, s.under = Corrected, t.stretchesOf(correction.Carries), t.stretchesOf(correction.Above)
	for _, st := range s.on {
		t.recorded[st.edge] = true
	}
	return true
}

func (t *matcher) keepWhatIsLeft(s *subject, correction permit.Match) {
	s.on, s.under = append(s.on, t.stretchesOf(correction.Carries)...), append(s.under, t.stretchesOf(correction.Above)...)
	s.doubt("The office's correction no longer fits: %v.", t.checkMatch(correction))
}

func (t *matcher) draw() *Map {
	m := &Map{g: t.graph, marks: make([][]mark, len(t.edges))}
	carried, spanned := map[edgeID][]stretch{}, map[edgeID][]*subject{}
	for _, s := range t.subjects {
		m.place(s)
		for _, st := range s.on {
			if !t.wayOf(st.edge).Bridge || t.recorded[st.edge] {
				carried[st.edge] = append(carried[st.edge], st)
			}
		}
		for _, st := range s.under {
			if s.standing == Corrected && len(s.on) == 0 && s.Position != nil {
				spanned[st.edge] = append(spanned[st.edge], s)
			}
		}
	}
	onRecord := func(p spot) bool {
		return slices.ContainsFunc(carried[p.edge], func(st stretch) bool { return st.holds(p) })
	}
	m.markOverheads(func(upper, lower spot) bool {
		return onRecord(upper) || t.wayOf(upper.edge).Sidewalk && slices.ContainsFunc(t.bridgesBeside(lower), onRecord) ||
			slices.ContainsFunc(spanned[lower.edge], func(s *subject) bool { return distance(s.at, t.place(lower)) <= closeBy })
	})
	m.markRoads(t.recorded)
	m.markUncovered(t.areas)
	return m
}

// bridgesBeside lists where road bridges cross a road within a deck's width of a spot on it.
// A bridge's sidewalks are often mapped as footbridges of their own.
func (g *graph) bridgesBeside(lower spot) []spot {
	var uppers []spot
	for _, c := range g.crossings(lower.edge) {
		if w := g.wayOf(c.other.edge); w.Bridge && w.road() && math.Abs(c.here.offset-lower.offset) <= 1.5*halfDeck {
			uppers = append(uppers, c.other)
		}
	}
	return uppers
}

// place adds a structure's sites and its placement.
func (m *Map) place(s *subject) {
	on := slices.DeleteFunc(slices.Clone(s.on), func(st stretch) bool { return !m.g.wayOf(st.edge).road() })
	p := Placement{
		Match: permit.Match{Key: s.Key(), Carries: m.g.wayIDs(on), Above: m.g.wayIDs(s.under)},
		ID:    s.ID, Name: s.Name(), Position: s.Position, Standing: s.standing, Reason: s.reason,
	}
	if s.standing == Matched && s.underDoubt != "" {
		p.Standing, p.Reason = Doubtful, s.underDoubt
	}
	m.placements = append(m.placements, p)
	add := func(under bool, doubt string, stretches []stretch) {
		if len(stretches) == 0 {
			return
		}
		passage := permit.Passage{Key: p.Key, Under: under, Name: p.Name, Position: m.g.place(stretches[0].middle()).point()}
		if s.Position != nil {
			passage.Position = s.at.point()
		}
		if doubt != "" {
			passage.Doubt = "The map leaves in doubt whether the route meets this structure. " + doubt
		}
		m.add(site{Passage: passage}, stretches...)
	}
	add(false, s.reason, on)
	add(true, cmp.Or(s.reason, s.underDoubt), s.under)
}

func (g *graph) wayIDs(stretches []stretch) []int64 {
	var ids []int64
	for _, st := range stretches {
		ids = append(ids, g.wayOf(st.edge).ID)
	}
	return sortedSet(ids)
}
