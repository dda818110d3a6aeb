package route

import (
	"context"
	"errors"
	"math"
	"slices"

	"github.com/spanpass/spanpass/internal/roads/network"
)

// waypoint is a place that a path must pass, at one of some spots.
type waypoint struct {
	// plane is centred on the place.
	plane   network.Plane
	options []option
	// reach is the most that a path may travel from the waypoint before.
	reach float64
}

type option struct {
	network.Spot
	cost float64
}

// piece is a part of an arc, measured from the arc's start.
type piece struct {
	arc      network.Arc
	from, to float64
}

// costs say what a search prefers. All are in metres of the best road.
type costs struct {
	// travel is the cost of a piece that follows an arc. It is at least the piece's length.
	travel func(p piece, previous network.Arc) float64
	// turn is infinite for a turn that cannot be made.
	turn func(from, onto network.Arc) float64
	// slip is how far a waypoint may lie behind the one before and still count as passed.
	slip float64
}

const noArc network.Arc = -1

// progress is where a search has got to: the end of an arc, or the last waypoint passed.
type progress struct {
	passed     int32
	state      network.State
	atWaypoint bool
}

func (p progress) key() uint64 {
	key := uint64(p.passed)<<33 | uint64(p.state)<<1
	if p.atWaypoint {
		key++
	}
	return key
}

type label struct {
	progress
	piece piece
	cost  float64
	// travelled is the distance from the last waypoint.
	travelled float64
	previous  int32
}

// search is A* over arcs, once for each waypoint passed. Routing and tracing differ only in their waypoints and costs.
type search struct {
	*graph
	costs
	waypoints []waypoint
	// beyond is the least cost from each waypoint to the end, and radii hold how far its options spread.
	beyond []float64
	radii  []float64

	labels []label
	best   map[uint64]int32
	queue  queue
	// furthest is the most waypoints that any path has passed.
	furthest int
}

var errNoPath = errors.New("no path")

func (g *graph) newSearch(waypoints []waypoint, c costs) *search {
	n := len(waypoints)
	s := &search{graph: g, costs: c, waypoints: waypoints, best: map[uint64]int32{}}
	s.beyond, s.radii = make([]float64, n), make([]float64, n)
	for i, w := range slices.Backward(waypoints) {
		for _, o := range w.options {
			s.radii[i] = max(s.radii[i], w.plane.To(g.Place(o.Spot)).Length())
		}
		if i < n-1 {
			s.beyond[i] = s.beyond[i+1] + max(0, s.estimate(i+1, w.plane.Origin)-s.beyond[i+1]-s.radii[i])
		}
	}
	return s
}

// estimate is a cost from a place to the end, by way of a waypoint, that no path can beat.
func (s *search) estimate(waypoint int, from network.Coord) float64 {
	const flatMapError = 0.95
	return max(0, flatMapError*s.waypoints[waypoint].plane.To(from).Length()-s.radii[waypoint]) + s.beyond[waypoint]
}

// run gives the pieces of the cheapest path, if that costs less than a ceiling.
func (s *search) run(ctx context.Context, ceiling float64) ([]piece, error) {
	for _, o := range s.waypoints[0].options {
		for _, a := range []network.Arc{o.Edge.Forward(), o.Edge.Forward().Reverse()} {
			if at := s.SpotOn(a, o.Offset).Offset; s.Drivable(a) {
				s.offer(label{progress: progress{1, network.State(a), true}, piece: piece{a, at, at}, cost: o.cost, previous: -1})
			}
		}
	}
	for steps := 0; len(s.queue) > 0; steps++ {
		if steps%1024 == 0 && ctx.Err() != nil {
			return nil, ctx.Err()
		}
		index := s.queue.pop()
		l := s.labels[index]
		switch {
		case l.cost >= ceiling:
			return nil, errNoPath
		case s.best[l.key()] != index:
		case int(l.passed) == len(s.waypoints):
			return s.unwind(index), nil
		case l.atWaypoint:
			s.advance(index, l.state, l.piece.to, 0)
		default:
			s.turnFrom(index)
		}
	}
	return nil, errNoPath
}

func (s *search) turnFrom(index int32) {
	from := s.labels[index].state
	last := s.TurnTable.Arcs[from]
	for _, onto := range s.From(s.Head(last)) {
		if next := s.TurnTable.Next(from, onto); next != network.Forbidden && s.Drivable(onto) {
			if cost := s.turn(last, onto); !math.IsInf(cost, 1) {
				s.advance(index, next, 0, cost)
			}
		}
	}
}

// advance goes along an arc to its end, and to the next waypoint if that is on it.
func (s *search) advance(index int32, along network.State, from, turnCost float64) {
	l, a := s.labels[index], s.TurnTable.Arcs[along]
	previous := l.piece.arc
	if l.previous < 0 || l.piece.to == l.piece.from {
		previous = noArc
	}
	target := &s.waypoints[l.passed]
	step := func(to float64, reached progress, extra float64) {
		next := label{progress: reached, piece: piece{a, from, to}, travelled: l.travelled + to - from, previous: index}
		if next.travelled > target.reach {
			return
		}
		if next.cost = l.cost + turnCost + extra + s.travel(next.piece, previous); reached.atWaypoint {
			next.travelled = 0
		}
		s.offer(next)
	}
	step(s.Edges[a.Edge()].Length(), progress{l.passed, along, false}, 0)
	for _, o := range target.options {
		if o.Edge != a.Edge() {
			continue
		}
		if at := s.SpotOn(a, o.Offset).Offset; at >= from-s.slip {
			step(max(at, from), progress{l.passed + 1, along, true}, o.cost+2*max(0, from-at))
		}
	}
}

func (s *search) offer(l label) {
	if held, seen := s.best[l.key()]; seen && s.labels[held].cost <= l.cost {
		return
	}
	index, priority := int32(len(s.labels)), l.cost
	if int(l.passed) < len(s.waypoints) {
		place := s.Nodes[s.Head(l.piece.arc)]
		if l.atWaypoint {
			place = s.Place(s.SpotOn(l.piece.arc, l.piece.to))
		}
		priority += s.estimate(int(l.passed), place)
	}
	s.best[l.key()], s.labels = index, append(s.labels, l)
	s.furthest = max(s.furthest, int(l.passed))
	s.queue.push(queued{priority, index})
}

// unwind lists the pieces that lead to a label, with those of one arc joined up.
func (s *search) unwind(index int32) []piece {
	var pieces []piece
	for ; index >= 0; index = s.labels[index].previous {
		l := s.labels[index]
		if len(pieces) > 0 && l.atWaypoint {
			pieces[len(pieces)-1].from = l.piece.from
		} else {
			pieces = append(pieces, l.piece)
		}
	}
	slices.Reverse(pieces)
	// A path that starts or ends at a junction only touches the road on its other side.
	const touch = 0.05
	if len(pieces) > 1 && pieces[0].to-pieces[0].from < touch {
		pieces = pieces[1:]
	}
	if last := len(pieces) - 1; last > 0 && pieces[last].to-pieces[last].from < touch {
		pieces = pieces[:last]
	}
	return pieces
}
