package roads

import "slices"

// leastThroughNodes is the size from which a group of public roads counts as a network of its own, such as an island's.
const leastThroughNodes = 500

// findPockets separates the through network, on which a truck can get from anywhere to anywhere,
// from the pockets off it: private estates, roads behind gates, and one-way stubs at the edge of the map.
func (g *graph) findPockets() {
	usable := func(a arc) bool { return g.drivable(a) && !g.edges[a.edge()].banned }
	public := func(a arc) bool { return usable(a) && !g.edges[a.edge()].local }
	groups := g.strongGroups(public)
	largest := len(slices.MaxFunc(groups, func(a, b []int32) int { return len(a) - len(b) }))
	through := make([]bool, len(g.Nodes))
	var seeds []int32
	for _, group := range groups {
		if len(group) >= min(largest, leastThroughNodes) {
			seeds = append(seeds, group...)
		}
	}
	for _, node := range seeds {
		through[node] = true
	}
	g.canArrive, g.canLeave = make([]bool, len(g.Nodes)), make([]bool, len(g.Nodes))
	g.flood(seeds, g.canArrive, usable)
	g.flood(seeds, g.canLeave, func(a arc) bool { return usable(a.reverse()) })

	offNetwork := func(a arc) bool {
		return !public(a.edge().forward()) || !through[g.tail(a)] || !through[g.head(a)]
	}
	seen := make([]bool, len(g.Nodes))
	for _, start := range g.leaving {
		if !offNetwork(start) || seen[g.tail(start)] {
			continue
		}
		for _, node := range g.flood([]int32{g.tail(start)}, seen, offNetwork) {
			for _, a := range g.from(node) {
				if offNetwork(a) {
					g.edges[a.edge()].pocket = int32(start) + 1
				}
			}
		}
	}
}

// flood marks and lists the nodes that can be reached from some seeds without passing a marked one.
func (g *graph) flood(seeds []int32, marked []bool, open func(arc) bool) []int32 {
	reached := slices.Clone(seeds)
	for _, node := range seeds {
		marked[node] = true
	}
	for i := 0; i < len(reached); i++ {
		for _, a := range g.from(reached[i]) {
			if next := g.head(a); !marked[next] && open(a) {
				marked[next], reached = true, append(reached, next)
			}
		}
	}
	return reached
}

// strongGroups lists the strongly connected components, by Kosaraju's algorithm. There is at least one.
func (g *graph) strongGroups(open func(arc) bool) [][]int32 {
	type visit struct {
		node int32
		left []arc
	}
	var finished []int32
	var stack []visit
	seen := make([]bool, len(g.Nodes))
	enter := func(node int32) {
		if !seen[node] {
			seen[node], stack = true, append(stack, visit{node, g.from(node)})
		}
	}
	for _, start := range g.leaving {
		for enter(g.tail(start)); len(stack) > 0; {
			top := &stack[len(stack)-1]
			if len(top.left) == 0 {
				finished, stack = append(finished, top.node), stack[:len(stack)-1]
				continue
			}
			a := top.left[0]
			if top.left = top.left[1:]; open(a) {
				enter(g.head(a))
			}
		}
	}
	clear(seen)
	groups := [][]int32{nil}
	for _, node := range slices.Backward(finished) {
		if !seen[node] {
			groups = append(groups, g.flood([]int32{node}, seen, func(a arc) bool { return open(a.reverse()) }))
		}
	}
	return groups
}
