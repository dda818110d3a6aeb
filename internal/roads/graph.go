package roads

import (
	"cmp"
	"slices"
	"sort"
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

// graph is a network made ready for searching. It never changes.
type graph struct {
	*stored
	edges []edge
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
	g.edges = append(g.edges, e)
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

func (g *graph) head(a arc) int32 { return g.tail(a.reverse()) }

func (g *graph) tail(a arc) int32 {
	nodes := g.edges[a.edge()].nodes
	if a.backward() {
		return nodes[len(nodes)-1]
	}
	return nodes[0]
}

// drivable reports whether an arc runs with the traffic.
func (g *graph) drivable(a arc) bool { return !a.backward() || !g.wayOf(a.edge()).OneWay }

// edgesOf lists the edges of an OpenStreetMap way. Ways, and so edges, are in the order of their ids.
func (g *graph) edgesOf(wayID int64) []edgeID {
	first, _ := slices.BinarySearchFunc(g.edges, wayID, func(e edge, id int64) int { return cmp.Compare(e.way.ID, id) })
	var edges []edgeID
	for id := first; id < len(g.edges) && g.edges[id].way.ID == wayID; id++ {
		edges = append(edges, edgeID(id))
	}
	return edges
}

// spot is a place on an edge.
type spot struct {
	edge   edgeID
	offset float64
}

// segmentAt numbers the node that ends the segment at a spot.
func (g *graph) segmentAt(s spot) int {
	offsets := g.edges[s.edge].offsets
	return 1 + sort.Search(len(offsets)-2, func(i int) bool { return float64(offsets[i+1]) >= s.offset })
}

func (g *graph) place(s spot) coord {
	e, i := &g.edges[s.edge], g.segmentAt(s)
	share := 0.0
	if span := float64(e.offsets[i] - e.offsets[i-1]); span > 0 {
		share = min(1, max(0, (s.offset-float64(e.offsets[i-1]))/span))
	}
	return g.Nodes[e.nodes[i-1]].toward(g.Nodes[e.nodes[i]], share)
}

// heading is the direction of the edge at a spot.
func (g *graph) heading(s spot) vector {
	e, i := &g.edges[s.edge], g.segmentAt(s)
	return between(g.Nodes[e.nodes[i-1]], g.Nodes[e.nodes[i]])
}

// setOff is the direction in which an arc starts.
func (g *graph) setOff(a arc) vector {
	if a.backward() {
		return g.heading(spot{a.edge(), g.edges[a.edge()].length()}).times(-1)
	}
	return g.heading(spot{a.edge(), 0})
}

// bend is the turn from one arc into the next, in degrees to the right.
func (g *graph) bend(from, to arc) float64 {
	return g.setOff(from.reverse()).times(-1).turnTo(g.setOff(to))
}

// hit is the spot of an edge that is nearest to some place.
type hit struct {
	spot
	away float64
}

func (g *graph) nearestOn(id edgeID, around plane) hit {
	e := &g.edges[id]
	a := around.to(g.Nodes[e.nodes[0]])
	best := hit{spot{id, 0}, a.length()}
	for i := 1; i < len(e.nodes); i++ {
		b := around.to(g.Nodes[e.nodes[i]])
		if share, away := closest(a, b); away < best.away {
			best.offset, best.away = e.offsetAt(i, share), away
		}
		a = b
	}
	return best
}

// offsetAt is the offset of the place a share of the way along the segment that ends at node i.
func (e *edge) offsetAt(i int, share float64) float64 {
	return float64(e.offsets[i-1]) + share*(float64(e.offsets[i])-float64(e.offsets[i-1]))
}

// near lists the edges within a radius, the nearest first.
func (g *graph) near(centre coord, radius float64) []hit {
	around := planeAt(centre)
	var hits []hit
	for _, id := range g.grid.around(centre, radius) {
		if h := g.nearestOn(id, around); h.away <= radius {
			hits = append(hits, h)
		}
	}
	slices.SortStableFunc(hits, func(a, b hit) int { return cmp.Compare(a.away, b.away) })
	return hits
}

func (g *graph) roadsNear(centre coord, radius float64) []hit {
	return slices.DeleteFunc(g.near(centre, radius), func(h hit) bool { return !g.wayOf(h.edge).road() })
}
