package route

import (
	"maps"
	"math"
	"slices"

	"github.com/spanpass/spanpass/internal/roads/network"
)

// relaxed is an area without its turns, in which only the tolls that are known are paid. No way costs less in truth.
// Most chains are crossed in one step. Those that hold a waypoint or a toll, or meet a lesser road, are opened up.
type relaxed struct {
	*network.Network
	area
	tolls  map[network.Arc]float64
	opened []bool
	// vertices numbers the nodes of opened chains and lesser roads, after the junctions. nodes holds them by number.
	vertices map[int32]int32
	extra    []int32
	// busy marks the junctions at which such a chain or road ends.
	busy []bool
}

// bounds gives A* the cost to the end in the relaxed area, which is close to the true one.
func (p *planner) bounds(roads area, tolls map[network.Arc]float64) estimate {
	r := &relaxed{
		Network: p.Network, area: roads, tolls: maps.Clone(tolls), vertices: map[int32]int32{},
		opened: make([]bool, len(roads.chains)), busy: make([]bool, len(roads.nodes)),
	}
	for id := range roads.others {
		if !roads.skeleton.holds(id) {
			r.open(id)
		}
	}
	for a := range tolls {
		r.open(a.Edge())
	}
	for _, w := range p.waypoints {
		for _, o := range w.options {
			r.open(o.Edge)
		}
	}
	// beyond is the least cost from each waypoint to the end.
	legs, beyond := make([]*leg, len(p.waypoints)), make([]float64, len(p.waypoints))
	for i := len(legs) - 1; i > 0; i-- {
		legs[i] = r.legTo(p.waypoints[i])
		beyond[i-1] = beyond[i] + legs[i].from(p.waypoints[i-1], p.waypoints[i])
	}
	return func(l *label) float64 {
		if l.atWaypoint {
			return beyond[l.passed-1]
		}
		return legs[l.passed].after(l.piece.arc) + beyond[l.passed]
	}
}

// open lets a way begin, end or turn off at either end of an edge.
func (r *relaxed) open(id network.EdgeID) {
	r.openChain(r.links[id].chain)
	for _, a := range id.Arcs() {
		node := r.Tail(a)
		r.addVertex(node)
		if r.junctions[node] != none {
			continue
		}
		for _, other := range r.From(node) {
			r.openChain(r.links[other.Edge()].chain)
		}
	}
}

func (r *relaxed) openChain(c int32) {
	if c == none || r.opened[c] {
		return
	}
	r.opened[c], r.busy[r.chains[c].from] = true, true
	for a := r.chains[c].first; a != noArc; a = r.next(r.Network, a) {
		r.addVertex(r.Head(a))
	}
}

func (r *relaxed) addVertex(node int32) {
	if j := r.junctions[node]; j != none {
		r.busy[j] = true
	} else if _, known := r.vertices[node]; !known {
		r.vertices[node], r.extra = int32(len(r.nodes)+len(r.extra)), append(r.extra, node)
	}
}

func (r *relaxed) vertex(node int32) int32 {
	if j := r.junctions[node]; j != none {
		return j
	}
	return r.vertices[node]
}

// leg is Dijkstra's search backward from a waypoint. It goes only as far as it is asked about.
type leg struct {
	*relaxed
	costs []float64
	queue queue
}

func (r *relaxed) legTo(target waypoint) *leg {
	l := &leg{relaxed: r, costs: slices.Repeat([]float64{math.Inf(1)}, len(r.nodes)+len(r.extra))}
	for _, o := range target.options {
		for _, a := range o.Edge.Arcs() {
			if r.Drivable(a) {
				l.reach(r.vertex(r.Tail(a)), o.cost+r.SpotOn(a, o.Offset).Offset*classCost[r.Class(a)])
			}
		}
	}
	return l
}

func (l *leg) reach(vertex int32, cost float64) {
	if cost < l.costs[vertex] {
		l.costs[vertex] = cost
		l.queue.push(queued{cost, vertex})
	}
}

// at is the least cost from a vertex to the waypoint.
func (l *leg) at(vertex int32) float64 {
	for len(l.queue) > 0 && l.queue[0].priority < l.costs[vertex] {
		if next := l.queue.pop(); next.priority == l.costs[next.item] {
			l.settle(next.item, next.priority)
		}
	}
	return l.costs[vertex]
}

func (l *leg) settle(vertex int32, cost float64) {
	var node int32
	if int(vertex) >= len(l.nodes) {
		node = l.extra[int(vertex)-len(l.nodes)]
	} else {
		for _, a := range l.arrivals[l.firstArrival[vertex]:l.firstArrival[vertex+1]] {
			if !l.opened[a.chain] {
				l.reach(a.from, cost+a.cost)
			}
		}
		node = l.nodes[vertex]
		if !l.busy[vertex] {
			return
		}
	}
	for _, out := range l.From(node) {
		in, c := out.Reverse(), l.links[out.Edge()].chain
		if l.Drivable(in) && (c != none && l.opened[c] || c == none && l.others[in.Edge()]) {
			l.reach(l.vertex(l.Tail(in)), cost+plainCost(l.Network, in)+l.tolls[in])
		}
	}
}

// after is the least cost from the end of an arc to the waypoint.
func (l *leg) after(a network.Arc) float64 {
	k := l.links[a.Edge()]
	if k.chain == none || l.opened[k.chain] {
		return l.at(l.vertex(l.Head(a)))
	}
	c := l.chains[k.chain]
	if a.Backward() != k.against {
		return float64(k.before) + l.at(c.from)
	}
	return c.cost - float64(k.before) - plainCost(l.Network, a) + l.at(c.to)
}

// from is the least cost from one waypoint to the leg's own.
func (l *leg) from(start, target waypoint) float64 {
	least := math.Inf(1)
	for _, o := range start.options {
		if slices.ContainsFunc(target.options, func(end option) bool { return end.Edge == o.Edge }) {
			return 0
		}
		for _, a := range o.Edge.Arcs() {
			if l.Drivable(a) {
				least = min(least, l.SpotOn(a.Reverse(), o.Offset).Offset*classCost[l.Class(a)]+l.after(a))
			}
		}
	}
	return least
}

// straightLine bounds the cost to the end by the distance, for a search in which a meter costs one at least.
func straightLine(n *network.Network, waypoints []waypoint) estimate {
	const flatMapError = 0.95
	// beyond is the least cost from each waypoint to the end, and radii hold how far its options spread.
	beyond, radii := make([]float64, len(waypoints)), make([]float64, len(waypoints))
	toward := func(i int, from network.Coord) float64 {
		return max(0, flatMapError*waypoints[i].plane.To(from).Length()-radii[i])
	}
	for i, w := range slices.Backward(waypoints) {
		for _, o := range w.options {
			radii[i] = max(radii[i], w.plane.To(n.Place(o.Spot)).Length())
		}
		if i < len(waypoints)-1 {
			beyond[i] = beyond[i+1] + max(0, toward(i+1, w.plane.Origin)-radii[i])
		}
	}
	return func(l *label) float64 {
		place := n.Nodes[n.Head(l.piece.arc)]
		if l.atWaypoint {
			place = n.Place(n.SpotOn(l.piece.arc, l.piece.to))
		}
		return toward(int(l.passed), place) + beyond[l.passed]
	}
}
