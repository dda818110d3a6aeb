// Package plot draws vehicles, bridges and envelopes as standalone SVG.
package plot

import (
	"github.com/spanpass/spanpass/engine/bridge"
	"github.com/spanpass/spanpass/engine/rating"
	"github.com/spanpass/spanpass/engine/vehicle"
)

// Vehicle draws a side view.
func Vehicle(v vehicle.Vehicle) string { return "" }

// Elevation draws the vehicle where it governs.
func Elevation(m bridge.Model, v vehicle.Vehicle, check rating.Check) string { return "" }

// CrossSection draws the wheels where they govern. It is empty if the model has no girders.
func CrossSection(m bridge.Model, v vehicle.Vehicle, check rating.Check) string { return "" }

// Envelopes draws factored moment and shear against capacity.
func Envelopes(b *rating.Bridge, v vehicle.Vehicle, o rating.Options, crossing rating.Crossing) (string, error) {
	return "", nil
}
