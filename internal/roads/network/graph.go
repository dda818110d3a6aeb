package network

import (
	"cmp"
	"math"
	"slices"
)

type EdgeID int32

// Edge is a road from one junction to the next, or the whole of a way that is not a road.
type Edge struct {
	Way   *Way
	Nodes []int32
	// Offsets holds each node's distance along the edge.
	Offsets []float32
	// Pocket numbers a connected group of edges off the through network, and is zero on that network.
	Pocket int32
	// Banned and local sum up the way and its barriers.
	Banned, Local bool
}

func (e *Edge) Length() float64 { return float64(e.Offsets[len(e.Offsets)-1]) }

// Arc is an edge with a direction: twice its id, plus one against the order of its nodes.
type Arc int32

func (e EdgeID) Forward() Arc { return Arc(2 * e) }
func (a Arc) Edge() EdgeID    { return EdgeID(a / 2) }
func (a Arc) Backward() bool  { return a%2 == 1 }
func (a Arc) Reverse() Arc    { return a ^ 1 }

// ArcFacts is what a search asks most often about an arc, kept close together in memory.
type ArcFacts struct {
	tail int32
	// bearing is in degrees east of north, as the arc sets off.
	bearing  float32
	Class    Class
	wrongWay bool
}

// Network is the roads of an extract, with the railways, waterways and footbridges that cross them. It never changes.
type Network struct {
	*stored
	Edges []Edge
	Arcs  []ArcFacts
	Grid  Grid
	// leaving[firstLeaving[n]:firstLeaving[n+1]] are the arcs of all roads from node n, the wrong way too.
	firstLeaving []int32
	leaving      []Arc
	Barriers     map[int32]*Barrier
	TurnTable    TurnTable
	// CanLeave and canArrive say of each node whether it leads to, and is reached from, the through network.
	CanLeave, CanArrive []bool
	Low, High           Coord
}

func newGraph(s *stored) *Network {
	g := &Network{stored: s, Grid: Grid{}, Barriers: map[int32]*Barrier{}}
	for i := range s.Barriers {
		g.Barriers[s.Barriers[i].Node] = &s.Barriers[i]
	}
	g.splitWays()
	g.linkEdges()
	g.findPockets()
	g.TurnTable = newTurnTable(g)
	return g
}

func (g *Network) splitWays() {
	uses := make([]uint8, len(g.Nodes))
	for i := range g.Ways {
		if w := &g.Ways[i]; w.IsRoad() {
			for _, node := range w.Nodes {
				uses[node] = min(uses[node]+1, 2)
			}
		}
	}
	g.Low, g.High = Coord{1 << 30, 1<<31 - 1}, Coord{-1 << 30, -1 << 31}
	for i := range g.Ways {
		w, first := &g.Ways[i], 0
		for last := 1; last < len(w.Nodes); last++ {
			if last == len(w.Nodes)-1 || w.IsRoad() && uses[w.Nodes[last]] > 1 {
				g.addEdge(w, w.Nodes[first:last+1])
				first = last
			}
		}
	}
}

func (g *Network) addEdge(w *Way, nodes []int32) {
	e := Edge{Way: w, Nodes: nodes, Offsets: make([]float32, len(nodes)), Banned: w.Ban != "", Local: w.Local != ""}
	for i, node := range nodes {
		here := g.Nodes[node]
		if i > 0 {
			e.Offsets[i] = e.Offsets[i-1] + float32(Distance(g.Nodes[nodes[i-1]], here))
			g.Grid.add(EdgeID(len(g.Edges)), g.Nodes[nodes[i-1]], here)
		}
		if !w.IsRoad() {
			continue
		}
		g.Low, g.High = Coord{min(g.Low[0], here[0]), min(g.Low[1], here[1])}, Coord{max(g.High[0], here[0]), max(g.High[1], here[1])}
		if b := g.Barriers[node]; b != nil {
			e.Banned, e.Local = e.Banned || b.Ban != "", e.Local || b.Local != ""
		}
	}
	facts := func(tail, next int32, wrongWay bool) ArcFacts {
		return ArcFacts{tail, float32(North.TurnTo(between(g.Nodes[tail], g.Nodes[next]))), w.Class, wrongWay}
	}
	last := len(nodes) - 1
	g.Edges, g.Arcs = append(g.Edges, e), append(g.Arcs, facts(nodes[0], nodes[1], false), facts(nodes[last], nodes[last-1], w.OneWay))
}

func (g *Network) linkEdges() {
	g.firstLeaving = make([]int32, len(g.Nodes)+1)
	eachArc := func(visit func(Arc)) {
		for a := range Arc(2 * len(g.Edges)) {
			if g.WayOf(a.Edge()).IsRoad() {
				visit(a)
			}
		}
	}
	eachArc(func(a Arc) { g.firstLeaving[g.Tail(a)+1]++ })
	for node := range g.Nodes {
		g.firstLeaving[node+1] += g.firstLeaving[node]
	}
	g.leaving = make([]Arc, g.firstLeaving[len(g.Nodes)])
	next := slices.Clone(g.firstLeaving)
	eachArc(func(a Arc) {
		g.leaving[next[g.Tail(a)]] = a
		next[g.Tail(a)]++
	})
}

// Holds reports whether a place is within the bounds of the roads.
func (g *Network) Holds(c Coord) bool {
	return g.Low[0] <= c[0] && c[0] <= g.High[0] && g.Low[1] <= c[1] && c[1] <= g.High[1]
}

func (g *Network) WayOf(id EdgeID) *Way { return g.Edges[id].Way }

func (g *Network) From(node int32) []Arc {
	return g.leaving[g.firstLeaving[node]:g.firstLeaving[node+1]]
}

func (g *Network) Head(a Arc) int32 { return g.Arcs[a.Reverse()].tail }

func (g *Network) Tail(a Arc) int32 { return g.Arcs[a].tail }

// Drivable reports whether an arc runs with the traffic.
func (g *Network) Drivable(a Arc) bool { return !g.Arcs[a].wrongWay }

// Bend is the turn from one arc into the next, in degrees to the right.
func (g *Network) Bend(from, to Arc) float64 {
	turn := float64(g.Arcs[to].bearing-g.Arcs[from.Reverse()].bearing) + 180
	return turn - 360*math.Floor(turn/360+0.5)
}

// edgesOf lists the edges of an OpenStreetMap way. Ways, and so edges, are in the order of their ids.
func (g *Network) edgesOf(wayID int64) []EdgeID {
	first, _ := slices.BinarySearchFunc(g.Edges, wayID, func(e Edge, id int64) int { return cmp.Compare(e.Way.ID, id) })
	var edges []EdgeID
	for id := first; id < len(g.Edges) && g.Edges[id].Way.ID == wayID; id++ {
		edges = append(edges, EdgeID(id))
	}
	return edges
}
