package roads

import (
	"cmp"
	"math"
	"slices"
)

type edgeID int32

// edge is a road from one junction to the next, or the whole of a way that is not a road.
type edge struct {
	way   *way
	nodes []int32
	// offsets holds each node's distance along the edge.
	offsets []float32
	// pocket numbers a connected group of edges off the through network, and is zero on that network.
	pocket int32
	// banned and local sum up the way and its barriers.
	banned, local bool
}

func (e *edge) length() float64 { return float64(e.offsets[len(e.offsets)-1]) }

// arc is an edge with a direction: twice its id, plus one against the order of its nodes.
type arc int32

func (e edgeID) forward() arc { return arc(2 * e) }
func (a arc) edge() edgeID    { return edgeID(a / 2) }
func (a arc) backward() bool  { return a%2 == 1 }
func (a arc) reverse() arc    { return a ^ 1 }

// arcFacts is what a search asks most often about an arc, kept close together in memory.
type arcFacts struct {
	tail int32
	// bearing is in degrees east of north, as the arc sets off.
	bearing  float32
	class    class
	wrongWay bool
}

// graph is a network made ready for searching. It never changes.
type graph struct {
	*stored
	edges []edge
	arcs  []arcFacts
	grid  grid
	// leaving[firstLeaving[n]:firstLeaving[n+1]] are the arcs of all roads from node n, the wrong way too.
	firstLeaving []int32
	leaving      []arc
	barriers     map[int32]*barrier
	turns        turnTable
	// canLeave and canArrive say of each node whether it leads to, and is reached from, the through network.
	canLeave, canArrive []bool
	low, high           coord
	decks               []*deck
	deckOf              map[edgeID]*deck
}

func newGraph(s *stored) *graph {
	g := &graph{stored: s, grid: grid{}, barriers: map[int32]*barrier{}}
	for i := range s.Barriers {
		g.barriers[s.Barriers[i].Node] = &s.Barriers[i]
	}
	nameWays(s.Ways)
	g.splitWays()
	g.linkEdges()
	g.findPockets()
	g.turns = newTurnTable(g)
	g.chainDecks()
	return g
}

func (g *graph) splitWays() {
	uses := make([]uint8, len(g.Nodes))
	for i := range g.Ways {
		if w := &g.Ways[i]; w.road() {
			for _, node := range w.Nodes {
				uses[node] = min(uses[node]+1, 2)
			}
		}
	}
	g.low, g.high = coord{1 << 30, 1<<31 - 1}, coord{-1 << 30, -1 << 31}
	for i := range g.Ways {
		w, first := &g.Ways[i], 0
		for last := 1; last < len(w.Nodes); last++ {
			if last == len(w.Nodes)-1 || w.road() && uses[w.Nodes[last]] > 1 {
				g.addEdge(w, w.Nodes[first:last+1])
				first = last
			}
		}
	}
}

func (g *graph) addEdge(w *way, nodes []int32) {
	e := edge{way: w, nodes: nodes, offsets: make([]float32, len(nodes)), banned: w.Ban != "", local: w.Local != ""}
	for i, node := range nodes {
		here := g.Nodes[node]
		if i > 0 {
			e.offsets[i] = e.offsets[i-1] + float32(distance(g.Nodes[nodes[i-1]], here))
			g.grid.add(edgeID(len(g.edges)), g.Nodes[nodes[i-1]], here)
		}
		if !w.road() {
			continue
		}
		g.low, g.high = coord{min(g.low[0], here[0]), min(g.low[1], here[1])}, coord{max(g.high[0], here[0]), max(g.high[1], here[1])}
		if b := g.barriers[node]; b != nil {
			e.banned, e.local = e.banned || b.Ban != "", e.local || b.Local != ""
		}
	}
	facts := func(tail, next int32, wrongWay bool) arcFacts {
		return arcFacts{tail, float32(north.turnTo(between(g.Nodes[tail], g.Nodes[next]))), w.Class, wrongWay}
	}
	last := len(nodes) - 1
	g.edges, g.arcs = append(g.edges, e), append(g.arcs, facts(nodes[0], nodes[1], false), facts(nodes[last], nodes[last-1], w.OneWay))
}

func (g *graph) linkEdges() {
	g.firstLeaving = make([]int32, len(g.Nodes)+1)
	eachArc := func(visit func(arc)) {
		for a := range arc(2 * len(g.edges)) {
			if g.wayOf(a.edge()).road() {
				visit(a)
			}
		}
	}
	eachArc(func(a arc) { g.firstLeaving[g.tail(a)+1]++ })
	for node := range g.Nodes {
		g.firstLeaving[node+1] += g.firstLeaving[node]
	}
	g.leaving = make([]arc, g.firstLeaving[len(g.Nodes)])
	next := slices.Clone(g.firstLeaving)
	eachArc(func(a arc) {
		g.leaving[next[g.tail(a)]] = a
		next[g.tail(a)]++
	})
}

// holds reports whether a place is within the bounds of the roads.
func (g *graph) holds(c coord) bool {
	return g.low[0] <= c[0] && c[0] <= g.high[0] && g.low[1] <= c[1] && c[1] <= g.high[1]
}

func (g *graph) wayOf(id edgeID) *way { return g.edges[id].way }

func (g *graph) from(node int32) []arc { return g.leaving[g.firstLeaving[node]:g.firstLeaving[node+1]] }

func (g *graph) head(a arc) int32 { return g.arcs[a.reverse()].tail }

func (g *graph) tail(a arc) int32 { return g.arcs[a].tail }

// drivable reports whether an arc runs with the traffic.
func (g *graph) drivable(a arc) bool { return !g.arcs[a].wrongWay }

// bend is the turn from one arc into the next, in degrees to the right.
func (g *graph) bend(from, to arc) float64 {
	turn := float64(g.arcs[to].bearing-g.arcs[from.reverse()].bearing) + 180
	return turn - 360*math.Floor(turn/360+0.5)
}

// edgesOf lists the edges of an OpenStreetMap way. Ways, and so edges, are in the order of their ids.
func (g *graph) edgesOf(wayID int64) []edgeID {
	first, _ := slices.BinarySearchFunc(g.edges, wayID, func(e edge, id int64) int { return cmp.Compare(e.way.ID, id) })
	var edges []edgeID
	for id := first; id < len(g.edges) && g.edges[id].way.ID == wayID; id++ {
		edges = append(edges, edgeID(id))
	}
	return edges
}
