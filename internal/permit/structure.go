package permit

import (
	"github.com/spanpass/spanpass/engine/bridge"
	"github.com/spanpass/spanpass/engine/screening"
)

// Structure is all that the office knows of one bridge: its inventory record, its model, or both.
type Structure struct {
	// State is the postal code, and empty for a model that no inventory record matches.
	State string `json:"state,omitempty"`
	// ID is the trimmed structure number.
	ID       string `json:"id"`
	Carries  string `json:"carries,omitempty"`  // item 7
	Crosses  string `json:"crosses,omitempty"`  // item 6A
	Location string `json:"location,omitempty"` // item 9
	// RoutePrefix and RouteNumber are items 5B and 5D, without leading zeros.
	RoutePrefix string `json:"route_prefix,omitempty"`
	RouteNumber string `json:"route_number,omitempty"`
	// Position is nil where the file's is blank or cannot be right.
	Position *Point `json:"position,omitempty"`
	// TrucksPerDay is the one-way count, and zero where unknown.
	TrucksPerDay float64 `json:"trucks_per_day,omitempty"`

	// OverHighway is set where items 54A or 42B, or an under-record, put a road beneath.
	OverHighway bool `json:"over_highway,omitempty"`
	// UnderClearanceFt is the least headroom of the road beneath, and zero where unknown.
	UnderClearanceFt float64 `json:"under_clearance_ft,omitempty"`
	// UnderBestLaneFt is that headroom in the best lane. It can prove a load too tall, but never clears one.
	UnderBestLaneFt float64 `json:"under_best_lane_ft,omitempty"`

	Record *screening.Record `json:"record,omitempty"`
	Model  *bridge.Model     `json:"model,omitempty"`
}

// Key names the structure in any inventory, also one of several states: "DE:1738 059".
func (s Structure) Key() string {
	if s.State == "" {
		return s.ID
	}
	return s.State + ":" + s.ID
}

// Name says in words what the structure carries and crosses.
func (s Structure) Name() string {
	switch {
	case s.Carries != "" && s.Crosses != "":
		return s.Carries + " over " + s.Crosses
	case s.Crosses != "":
		return "Over " + s.Crosses
	default:
		return s.Carries
	}
}
