package roads

import (
	"fmt"
	"slices"
)

// state is an arc together with as much of the way there as a turn restriction cares about.
// Each arc is a state. The states beyond them stand for being partway through a restriction along ways.
type state int32

const forbidden state = -1

type move struct {
	from state
	onto arc
}

type turnTable struct {
	// arcs holds the arc of every state.
	arcs []arc
	// moves holds each move from the states that are marked as restricted.
	restricted []bool
	moves      map[move]state
}

func (t *turnTable) next(from state, onto arc) state {
	if !t.restricted[from] {
		return state(onto)
	}
	return t.moves[move{from, onto}]
}

func newTurnTable(g *graph) turnTable {
	t := turnTable{arcs: make([]arc, 2*len(g.edges)), moves: map[move]state{}}
	for a := range t.arcs {
		t.arcs[a] = arc(a)
	}
	// states gives the state after a run of arcs that is forbidden, or is the start of one that is.
	states := map[string]state{}
	var starts [][]arc
	for _, run := range g.forbiddenRuns() {
		states[fmt.Sprint(run)] = forbidden
		for n := 1; n < len(run); n++ {
			key := fmt.Sprint(run[:n])
			if _, known := states[key]; known {
				continue
			}
			states[key], starts = state(run[0]), append(starts, run[:n])
			if n > 1 {
				states[key], t.arcs = state(len(t.arcs)), append(t.arcs, run[n-1])
			}
		}
	}
	t.restricted = make([]bool, len(t.arcs))
	for _, start := range starts {
		if from := states[fmt.Sprint(start)]; from != forbidden {
			t.restricted[from] = true
			for _, onto := range g.from(g.head(start[len(start)-1])) {
				t.moves[move{from, onto}] = stateAfter(slices.Concat(start, []arc{onto}), states)
			}
		}
	}
	return t
}

// stateAfter is forbidden if any ending of the run is, and otherwise that of its longest known ending.
func stateAfter(run []arc, states map[string]state) state {
	after := state(run[len(run)-1])
	for i := len(run) - 2; i >= 0 && after != forbidden; i-- {
		if s, known := states[fmt.Sprint(run[i:])]; known {
			after = s
		}
	}
	return after
}

func (g *graph) forbiddenRuns() [][]arc {
	var runs [][]arc
	for _, t := range g.Turns {
		for _, run := range g.runsOf(t) {
			if !t.Only {
				runs = append(runs, run)
				continue
			}
			for n := 1; n < len(run); n++ {
				for _, other := range g.from(g.head(run[n-1])) {
					if g.wayOf(other.edge()).ID != g.wayOf(run[n].edge()).ID || other == run[n-1].reverse() && other != run[n] {
						runs = append(runs, slices.Concat(run[:n], []arc{other}))
					}
				}
			}
		}
	}
	return runs
}

// runsOf lists the runs of arcs that a restriction describes.
func (g *graph) runsOf(t turn) [][]arc {
	var runs [][]arc
	var extend func(run []arc)
	extend = func(run []arc) {
		last := run[len(run)-1]
		for _, next := range g.from(g.head(last)) {
			id := g.wayOf(next.edge()).ID
			switch {
			case !g.drivable(next):
			case t.ViaWays == nil:
				// From a way onto itself is a U-turn when forbidden, and straight on when required.
				if g.head(last) == t.ViaNode && id == t.To && (t.From != t.To || t.Only != (next == last.reverse())) {
					runs = append(runs, []arc{last, next})
				}
			case id == t.To && g.covers(run, t.ViaWays):
				runs = append(runs, slices.Concat(run, []arc{next}))
			case slices.Contains(t.ViaWays, id) && !slices.ContainsFunc(run, func(a arc) bool { return g.head(a) == g.head(next) }):
				extend(slices.Concat(run, []arc{next}))
			}
		}
	}
	for _, id := range g.edgesOf(t.From) {
		for _, a := range []arc{id.forward(), id.forward().reverse()} {
			if g.wayOf(id).road() && g.drivable(a) {
				extend([]arc{a})
			}
		}
	}
	return runs
}

func (g *graph) covers(run []arc, wayIDs []int64) bool {
	return !slices.ContainsFunc(wayIDs, func(id int64) bool {
		return !slices.ContainsFunc(run, func(a arc) bool { return g.wayOf(a.edge()).ID == id })
	})
}
