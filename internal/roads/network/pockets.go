package network

import "slices"

// leastThroughNodes is the size from which a group of public roads counts as a network of its own, such as an island's.
const leastThroughNodes = 500

// Connected marks the nodes of the large groups within which some arcs lead from anywhere to anywhere.
func (g *Network) Connected(open func(Arc) bool) []bool {
	groups := g.strongGroups(open)
	largest := len(slices.MaxFunc(groups, func(a, b []int32) int { return len(a) - len(b) }))
	connected := make([]bool, len(g.Nodes))
	for _, group := range groups {
		if len(group) >= min(largest, leastThroughNodes) {
			for _, node := range group {
				connected[node] = true
			}
		}
	}
	return connected
}

// findPockets separates the public roads, on which a truck can get from anywhere to anywhere,
// from the pockets off them: private estates, roads behind gates, and one-way stubs at the edge of the map.
func (g *Network) findPockets() {
	usable := func(a Arc) bool { return g.Drivable(a) && !g.Banned(a) }
	public := func(a Arc) bool { return g.Drivable(a) && g.Public(a) }
	through := g.Connected(public)
	var seeds []int32
	for node, connected := range through {
		if connected {
			seeds = append(seeds, int32(node))
		}
	}
	g.CanArrive, g.CanLeave = make([]bool, len(g.Nodes)), make([]bool, len(g.Nodes))
	g.flood(seeds, g.CanArrive, usable)
	g.flood(seeds, g.CanLeave, func(a Arc) bool { return usable(a.Reverse()) })

	offNetwork := func(a Arc) bool {
		return !public(a.Edge().Forward()) || !through[g.Tail(a)] || !through[g.Head(a)]
	}
	seen := make([]bool, len(g.Nodes))
	for _, start := range g.leaving {
		if !offNetwork(start) || seen[g.Tail(start)] {
			continue
		}
		for _, node := range g.flood([]int32{g.Tail(start)}, seen, offNetwork) {
			for _, a := range g.From(node) {
				if offNetwork(a) {
					g.Edges[a.Edge()].Pocket = int32(start) + 1
				}
			}
		}
	}
}

// flood marks and lists the nodes that can be reached from some seeds without passing a marked one.
func (g *Network) flood(seeds []int32, marked []bool, open func(Arc) bool) []int32 {
	reached := slices.Clone(seeds)
	for _, node := range seeds {
		marked[node] = true
	}
	for i := 0; i < len(reached); i++ {
		for _, a := range g.From(reached[i]) {
			if next := g.Head(a); !marked[next] && open(a) {
				marked[next], reached = true, append(reached, next)
			}
		}
	}
	return reached
}

// strongGroups lists the strongly connected components, by Kosaraju's algorithm. There is at least one.
func (g *Network) strongGroups(open func(Arc) bool) [][]int32 {
	type visit struct {
		node int32
		left []Arc
	}
	var finished []int32
	var stack []visit
	seen := make([]bool, len(g.Nodes))
	enter := func(node int32) {
		if !seen[node] {
			seen[node], stack = true, append(stack, visit{node, g.From(node)})
		}
	}
	for _, start := range g.leaving {
		if open(start) || open(start.Reverse()) {
			enter(g.Tail(start))
		}
		for len(stack) > 0 {
			top := &stack[len(stack)-1]
			if len(top.left) == 0 {
				finished, stack = append(finished, top.node), stack[:len(stack)-1]
				continue
			}
			a := top.left[0]
			top.left = top.left[1:]
			if open(a) {
				enter(g.Head(a))
			}
		}
	}
	clear(seen)
	groups := [][]int32{nil}
	for _, node := range slices.Backward(finished) {
		if !seen[node] {
			groups = append(groups, g.flood([]int32{node}, seen, func(a Arc) bool { return open(a.Reverse()) }))
		}
	}
	return groups
}
