// Package network reads an OpenStreetMap extract into a graph of roads, and stores it.
package network

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"slices"

	"github.com/klauspost/compress/gzip"
)

const format = 1

type stored struct {
	Format   int       `json:"format"`
	Nodes    []Coord   `json:"nodes"`
	Ways     []Way     `json:"ways"`
	Barriers []Barrier `json:"barriers,omitempty"`
	Turns    []Turn    `json:"turns,omitempty"`
	Notes    []string  `json:"warnings,omitempty"`
}

// Way is an OpenStreetMap way, or one piece of a way that the edge of the extract cuts.
type Way struct {
	ID    int64   `json:"id"`
	Class Class   `json:"class"`
	Nodes []int32 `json:"nodes"`

	Name string `json:"name,omitempty"`
	Ref  string `json:"ref,omitempty"`
	// Aliases are other and former names, which an inventory may still use.
	Aliases string `json:"aliases,omitempty"`
	// Toward is what the signs of a ramp say.
	Toward string `json:"toward,omitempty"`

	Link bool `json:"link,omitempty"`
	// OneWay roads run in the order of their nodes.
	OneWay     bool `json:"one_way,omitempty"`
	Roundabout bool `json:"roundabout,omitempty"`
	Bridge     bool `json:"bridge,omitempty"`
	Covered    bool `json:"covered,omitempty"`
	// Sidewalk is set for a footway that is part of a road.
	Sidewalk bool `json:"sidewalk,omitempty"`
	Layer    int  `json:"layer,omitempty"`
	Rules
}

// Barrier is a gate, bollard or limit at one node of a road.
type Barrier struct {
	ID   int64 `json:"id"`
	Node int32 `json:"node"`
	// Overhead is set for a bar across the road.
	Overhead bool `json:"overhead,omitempty"`
	Rules
}

// Turn is a turn restriction, through one node or along some ways.
type Turn struct {
	From    int64   `json:"from"`
	ViaNode int32   `json:"via_node,omitempty"`
	ViaWays []int64 `json:"via_ways,omitempty"`
	To      int64   `json:"to"`
	// Only forbids every other turn instead of this one.
	Only bool `json:"only,omitempty"`
}

// Class ranks the roads from the best down, and then names what is not a road.
type Class uint8

const (
	Motorway Class = iota
	Trunk
	Primary
	Secondary
	Tertiary
	Unclassified
	Residential
	Service
	Track
	Railway
	Waterway
	OtherOverhead
)

func (w *Way) IsRoad() bool { return w.Class <= Track }

// Title names a way for a sentence.
func (w *Way) Title() string {
	switch {
	case w.Name != "" && w.Ref != "":
		return w.Name + " (" + w.Ref + ")"
	case w.Name != "" || w.Ref != "":
		return w.Name + w.Ref
	case w.Link && w.Toward != "":
		return "the ramp toward " + w.Toward
	case w.Link:
		return "a ramp"
	case w.Class == Railway:
		return "a railway"
	case w.Sidewalk:
		return "a sidewalk"
	case !w.IsRoad():
		return "an overhead structure"
	default:
		return "an unnamed road"
	}
}

// Len is the number of roads, counted in OpenStreetMap ways.
func (n *stored) Len() int {
	count := 0
	for i := range n.Ways {
		if n.Ways[i].IsRoad() {
			count++
		}
	}
	return count
}

// Warnings lists what the import could not use.
func (n *Network) Warnings() []string { return slices.Clone(n.Notes) }

// Encode gives the stored form, gzipped JSON. The same network always gives the same bytes.
func (n *Network) Encode() ([]byte, error) {
	var data bytes.Buffer
	writer := gzip.NewWriter(&data)
	if err := errors.Join(json.NewEncoder(writer).Encode(n.stored), writer.Close()); err != nil {
		return nil, fmt.Errorf("encode the road network: %w", err)
	}
	return data.Bytes(), nil
}

// Decode reads what Encode wrote.
func Decode(data []byte) (*Network, error) {
	var n stored
	reader, err := gzip.NewReader(bytes.NewReader(data))
	if err == nil {
		err = json.NewDecoder(reader).Decode(&n)
	}
	switch {
	case n.Format != format && n.Format != 0:
		return nil, fmt.Errorf("the stored road network has format %d, and this Spanpass reads format %d", n.Format, format)
	case err != nil:
		return nil, fmt.Errorf("the stored road network is damaged: %w", err)
	case !n.sound():
		return nil, errors.New("the stored road network is damaged")
	}
	return newGraph(&n), nil
}

func (s *stored) sound() bool {
	missing := func(node int32) bool { return node < 0 || int(node) >= len(s.Nodes) }
	return s.Format == format && len(s.Ways) > 0 &&
		!slices.ContainsFunc(s.Ways, func(w Way) bool {
			return len(w.Nodes) < 2 || w.Class > OtherOverhead || slices.ContainsFunc(w.Nodes, missing)
		}) &&
		!slices.ContainsFunc(s.Barriers, func(b Barrier) bool { return missing(b.Node) }) &&
		!slices.ContainsFunc(s.Turns, func(t Turn) bool { return missing(t.ViaNode) })
}
