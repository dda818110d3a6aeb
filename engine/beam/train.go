package beam

import (
	"slices"

	"github.com/spanpass/spanpass/engine/vehicle"
)

// Train is a vehicle's axles, ready to be moved both ways along a line.
type Train struct {
	ways [2]way
}

// way is a train in one direction of travel, with its axles ordered from the highest station down.
type way struct {
	direction Direction
	// axles ends in an entry that holds only the sums.
	axles []axle
}

type axle struct {
	kip, behind float64
	// kipBefore and momentBefore sum kip and kip·behind over the earlier axles.
	kipBefore, momentBefore float64
}

// NewTrain takes the axles of a valid vehicle.
// It does not check the vehicle, and a train without axles panics when it is moved.
func NewTrain(v vehicle.Vehicle) Train {
	n := len(v.Axles)
	axles := make([]axle, 2*(n+1))
	forward, backward := axles[:n+1], axles[n+1:]
	var behind float64
	for i, a := range v.Axles {
		behind += a.SpacingFt
		forward[i] = axle{kip: a.WeightKip, behind: behind}
	}
	for i, a := range slices.Backward(forward[:n]) {
		backward[n-1-i] = axle{kip: a.kip, behind: behind - a.behind}
	}
	return Train{[2]way{newWay(Forward, forward), newWay(Backward, backward)}}
}

func newWay(direction Direction, axles []axle) way {
	for i, a := range axles[:len(axles)-1] {
		axles[i+1].kipBefore = a.kipBefore + a.kip
		axles[i+1].momentBefore = a.momentBefore + a.kip*a.behind
	}
	return way{direction, axles}
}

func (w way) count() int        { return len(w.axles) - 1 }
func (w way) grossKip() float64 { return w.axles[w.count()].kipBefore }
func (w way) lengthFt() float64 { return w.axles[w.count()-1].behind }

// position names the place of the train whose highest axle is at lead.
func (w way) position(lead float64) Position {
	if w.direction == Backward {
		lead -= w.lengthFt()
	}
	return Position{lead, w.direction}
}
