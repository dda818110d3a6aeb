// Package lighten finds how much weight a vehicle must shed.
package lighten

import (
	"math"

	"github.com/spanpass/spanpass/engine/vehicle"
)

const stepsPerKip = 10

// StepKip is the resolution of the search.
const StepKip = 1.0 / stepsPerKip

// Until scales all axles of a vehicle that does not pass, and gives the heaviest gross weight that
// does. That weight is the last for which passes returned true. A good guess at the scale makes
// it two trials. It reports false if not even a hundredth of the weight passes.
func Until(v vehicle.Vehicle, guess float64, passes func(vehicle.Vehicle) bool) (grossKip float64, ok bool) {
	gross := v.GrossKip()
	lightest := math.Ceil(gross * stepsPerKip / 100)
	// In steps: good passes once ok is set, and bad does not pass.
	good, bad := lightest-1, math.Ceil(gross*stepsPerKip)
	try := func(steps float64) {
		switch {
		case !(steps > good && steps < bad):
		case passes(v.Scaled(steps / stepsPerKip / gross)):
			good, ok = steps, true
		default:
			bad = steps
		}
	}
	near := math.Floor(guess * gross * stepsPerKip)
	try(near)
	try(near + 1)
	if !ok {
		try(lightest)
	}
	for ok && bad-good > 1 {
		try(math.Floor((good + bad) / 2))
	}
	return good / stepsPerKip, ok
}
