package roads

import (
	"context"
	"errors"

	"github.com/spanpass/spanpass/internal/permit"
)

var errPending = errors.New("the map cannot find stretches of road yet")

// Mark is a place that the office puts on the map.
type Mark struct {
	Passage permit.Passage
	Lines   [][]permit.Point
}

// Overlay is marks laid over a map.
type Overlay struct{ keys []string }

// Unplaced lists the marks that lie on no road.
func (o *Overlay) Unplaced() []string { return o.keys }

// Overlay lays marks over the map.
func (m *Map) Overlay(marks []Mark) *Overlay { return &Overlay{make([]string, len(marks))} }

// Stretch is the road between two points.
type Stretch struct {
	Name     string
	Miles    float64
	Lines    [][]permit.Point
	Passages []permit.Passage
}

// Stretch finds the road between two points.
func (m *Map) Stretch(context.Context, permit.Point, permit.Point) (Stretch, error) {
	return Stretch{}, errPending
}

// Locate finds a place in words.
func (m *Map) Locate(string) (permit.Point, error) { return permit.Point{}, errPending }

// Find lists where a key lies.
func (m *Map) Find(string) []permit.Passage { return nil }

// OverheadNear lists what is overhead near a point.
func (m *Map) OverheadNear(permit.Point, float64) []permit.Passage { return nil }

// Run is a main road between two junctions.
type Run struct {
	Name     string
	Miles    float64
	Passages []permit.Passage
}

// MainRoads lists the main roads.
func (m *Map) MainRoads(Trip) []Run { return nil }
