package route

import (
	"slices"

	"github.com/spanpass/spanpass/internal/roads/network"
)

// roadSet chooses roads by their class.
type roadSet struct {
	// classes has a bit for each class.
	classes uint16
	// connected keeps only the public roads on which a truck can get from anywhere to anywhere.
	connected bool
}

var everyRoad = roadSet{classes: 1<<(network.Track+1) - 1}

// mainRoads are those of some classes, named by their highway tags. With none, they are all above residential streets.
func mainRoads(names []string) roadSet {
	set := roadSet{connected: true}
	for _, name := range names {
		if class, known := network.ClassNamed(name); known {
			set.classes |= 1 << class
		}
	}
	if set.classes == 0 {
		set.classes = 1<<network.Residential - 1
	}
	return set
}

// skeleton is a set of roads reduced to the junctions that they have with one another, and the chains of edges
// between those. A state's main roads have few, so that a search of them all is quick.
type skeleton struct {
	// links holds each edge's place in its chain, and junctions the number of each node that is one. Both are none otherwise.
	links     []link
	junctions []int32
	chains    []chain
	// nodes holds each junction's node, and arrivals[firstArrival[j]:firstArrival[j+1]] the chains that lead to it.
	nodes        []int32
	firstArrival []int32
	arrivals     []arrival
}

const none = -1

type link struct {
	chain int32
	// before is the plain cost of the chain up to the edge.
	before float32
	// against is set where the edge's nodes run against the chain.
	against bool
}

type chain struct {
	first    network.Arc
	from, to int32
	cost     float64
	// onward and back say in which directions all of it can be driven.
	onward, back bool
}

type arrival struct {
	chain, from int32
	cost        float64
}

func (s *skeleton) holds(id network.EdgeID) bool { return s.links[id].chain != none }

func (s *skeleton) holdsArc(a network.Arc) bool { return s.holds(a.Edge()) }

// skeleton prepares a set of roads when it is first asked for.
func (r *Router) skeleton(set roadSet) *skeleton {
	r.preparing.Lock()
	defer r.preparing.Unlock()
	if r.skeletons[set] == nil {
		r.skeletons[set] = newSkeleton(r.Network, set)
	}
	return r.skeletons[set]
}

func newSkeleton(n *network.Network, set roadSet) *skeleton {
	chosen := func(a network.Arc) bool { return set.classes&(1<<n.Class(a)) != 0 && (!set.connected || n.Public(a)) }
	var connected []bool
	if set.connected {
		connected = n.Connected(func(a network.Arc) bool { return n.Drivable(a) && chosen(a) })
	}
	s := &skeleton{
		links: slices.Repeat([]link{{chain: none}}, len(n.Edges)), junctions: slices.Repeat([]int32{none}, len(n.Nodes)),
	}
	const unchained = -2
	var edges []network.EdgeID
	degree := make([]uint8, len(n.Nodes))
	for id := range network.EdgeID(len(n.Edges)) {
		a := id.Forward()
		if chosen(a) && (!set.connected || connected[n.Tail(a)] && connected[n.Head(a)]) {
			edges, s.links[id].chain = append(edges, id), unchained
			degree[n.Tail(a)] = min(degree[n.Tail(a)]+1, 3)
			degree[n.Head(a)] = min(degree[n.Head(a)]+1, 3)
		}
	}
	for _, id := range edges {
		for _, a := range id.Arcs() {
			if degree[n.Tail(a)] != 2 {
				s.addJunction(n.Tail(a))
			}
		}
	}
	for _, id := range edges {
		for _, a := range id.Arcs() {
			if s.links[id].chain == unchained && s.junctions[n.Tail(a)] != none {
				s.addChain(n, a)
			}
		}
	}
	// What is left is rings that meet nothing.
	for _, id := range edges {
		if s.links[id].chain == unchained {
			s.addJunction(n.Tail(id.Forward()))
			s.addChain(n, id.Forward())
		}
	}
	s.listArrivals()
	return s
}

func (s *skeleton) addJunction(node int32) {
	if s.junctions[node] == none {
		s.junctions[node], s.nodes = int32(len(s.nodes)), append(s.nodes, node)
	}
}

// next is the arc that follows another in its chain, or noArc at a junction.
func (s *skeleton) next(n *network.Network, a network.Arc) network.Arc {
	if s.junctions[n.Head(a)] != none {
		return noArc
	}
	arcs := n.From(n.Head(a))
	return arcs[slices.IndexFunc(arcs, func(b network.Arc) bool { return b != a.Reverse() && s.holdsArc(b) })]
}

func (s *skeleton) addChain(n *network.Network, first network.Arc) {
	c := chain{first: first, from: s.junctions[n.Tail(first)], onward: true, back: true}
	for a := first; a != noArc; a = s.next(n, a) {
		s.links[a.Edge()] = link{int32(len(s.chains)), float32(c.cost), a.Backward()}
		c.cost += plainCost(n, a)
		c.to, c.onward, c.back = s.junctions[n.Head(a)], c.onward && n.Drivable(a), c.back && n.Drivable(a.Reverse())
	}
	s.chains = append(s.chains, c)
}

func (s *skeleton) listArrivals() {
	each := func(visit func(at int32, a arrival)) {
		for i, c := range s.chains {
			if c.onward {
				visit(c.to, arrival{int32(i), c.from, c.cost})
			}
			if c.back {
				visit(c.from, arrival{int32(i), c.to, c.cost})
			}
		}
	}
	s.firstArrival = make([]int32, len(s.nodes)+1)
	each(func(at int32, _ arrival) { s.firstArrival[at+1]++ })
	for j := range s.nodes {
		s.firstArrival[j+1] += s.firstArrival[j]
	}
	s.arrivals = make([]arrival, s.firstArrival[len(s.nodes)])
	next := slices.Clone(s.firstArrival)
	each(func(at int32, a arrival) {
		s.arrivals[next[at]] = a
		next[at]++
	})
}

// area is where a search may go: the roads of a skeleton, and some others.
type area struct {
	*skeleton
	others edgeSet
}

func (a area) holds(id network.EdgeID) bool { return a.skeleton.holds(id) || a.others[id] }

type edgeSet map[network.EdgeID]bool

func edgesOf(way []piece) edgeSet {
	edges := make(edgeSet, len(way))
	for _, part := range way {
		edges[part.arc.Edge()] = true
	}
	return edges
}
