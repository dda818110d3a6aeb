package permit

import (
	"fmt"

	"github.com/spanpass/spanpass/engine/vehicle"
)

// LimitHolds lists the policy's review limits that a load is beyond. No check of a bridge tells
// whether such a load suits the road between the bridges.
func (p Policy) LimitHolds(a Application) []string {
	p, v := p.WithDefaults(), a.Vehicle
	var holds []string
	for _, size := range []struct {
		name        string
		ft, limitFt float64
	}{
		{"height", v.HeightFt, p.ReviewAboveHeightFt},
		{"width", WidthFt(v), p.ReviewAboveWidthFt},
		{"length", max(v.LengthFt, v.WheelbaseFt()), p.ReviewAboveLengthFt},
	} {
		if Exceeds(size.ft, size.limitFt) {
			holds = append(holds, fmt.Sprintf("Above %g ft in %s, a person must decide.", size.limitFt, size.name))
		}
	}
	for i, axle := range v.Axles {
		// The limit is for two wheel sets.
		if Exceeds(2*axle.WheelKip(), p.ReviewAboveAxleKip) {
			holds = append(holds, fmt.Sprintf("Axle %d carries over %g kip on two wheel sets, so a person must decide.",
				i+1, p.ReviewAboveAxleKip))
			break
		}
	}
	if a.Permit == Routine && Exceeds(v.GrossKip(), p.ReviewRoutineAboveGrossKip) {
		holds = append(holds, fmt.Sprintf("Above %g kip gross, a person must decide on a routine permit.",
			p.ReviewRoutineAboveGrossKip))
	}
	return holds
}

// WidthFt believes the wheels, where they stand wider than the load is said to be.
func WidthFt(v vehicle.Vehicle) float64 { return max(v.WidthFt, v.TrackFt()) }
