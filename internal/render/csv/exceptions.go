package csv

import (
	"io"

	"github.com/spanpass/spanpass/internal/permit"
)

// Exceptions writes a row for each place that a permit for all roads leaves out, or allows on conditions.
func Exceptions(w io.Writer, places []permit.BridgeResult) error {
	out, err := NewWriter(w, "structure", "name", "road", "instruction")
	if err != nil {
		return err
	}
	for _, place := range places {
		road := "on it"
		if place.Under {
			road = "under it"
		}
		if err := out.Row(place.ID, place.Name, road, place.Instruction()); err != nil {
			return err
		}
	}
	return out.Close()
}
