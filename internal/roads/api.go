// Package roads turns points on a map into the structures that a vehicle crosses and goes under.
package roads

import (
	"context"
	"errors"

	"github.com/spanpass/spanpass/engine/rating"
	"github.com/spanpass/spanpass/engine/vehicle"
	"github.com/spanpass/spanpass/internal/permit"
)

var errUnbuilt = errors.New("routing is not built yet")

// Network is the roads of an OpenStreetMap extract.
type Network struct{}

// Import reads an .osm.pbf file. progress may be nil.
func Import(ctx context.Context, data []byte, progress func(done, total int64)) (*Network, error) {
	return nil, errUnbuilt
}

// Encode gives the stored form.
func (n *Network) Encode() ([]byte, error) { return nil, errUnbuilt }

// Decode reads what Encode wrote.
func Decode(data []byte) (*Network, error) { return nil, errUnbuilt }

// Len is the number of roads.
func (n *Network) Len() int { return 0 }

// Warnings lists what the import could not use.
func (n *Network) Warnings() []string { return nil }

// Map is a network with an inventory tied to it.
type Map struct{}

// Tie places structures on a network.
func Tie(n *Network, structures []permit.Structure, corrections []permit.Match) *Map { return &Map{} }

// Trip is a vehicle with the office's check of it.
type Trip struct {
	Vehicle                          vehicle.Vehicle
	LegalHeightFt, ClearanceMarginFt float64
	Judge                            func(permit.Passage) rating.Verdict
}

// Route finds a way.
func (m *Map) Route(ctx context.Context, from, to permit.Point, via []permit.Point, trip Trip) (permit.Path, error) {
	return permit.Path{}, errUnbuilt
}

// Trace follows a line.
func (m *Map) Trace(ctx context.Context, line []permit.Point, trip Trip) (permit.Path, error) {
	return permit.Path{}, errUnbuilt
}

// GPX writes a path as a GPX track.
func GPX(name string, path permit.Path) ([]byte, error) { return nil, errUnbuilt }

// GeoJSON writes a path as a GeoJSON feature collection.
func GeoJSON(name string, path permit.Path) ([]byte, error) { return nil, errUnbuilt }
