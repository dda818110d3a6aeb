package screening

import (
	"fmt"

	"github.com/spanpass/spanpass/engine/rating"
)

// signs fails a vehicle that a sign on the bridge forbids. It is false where none does.
func (s *Screener) signs(r Record) (result Result, forbidden bool) {
	const widestTandemFt, roundingKip = 8, 1e-9
	var axleKip, tandemKip float64
	for i, axle := range s.vehicle.Axles {
		axleKip = max(axleKip, axle.WeightKip)
		if i > 0 && axle.SpacingFt <= widestTandemFt {
			tandemKip = max(tandemKip, axle.WeightKip+s.vehicle.Axles[i-1].WeightKip)
		}
	}
	if r.PostedNoTrucks {
		return answer(rating.Fail, rating.Restriction, "The bridge is posted against all trucks."), true
	}
	for _, limit := range []struct {
		of                   string
		postedKip, actualKip float64
	}{
		{"gross", r.PostedGrossKip, s.vehicle.GrossKip()},
		{"on an axle", r.PostedAxleKip, axleKip},
		{"on a tandem", r.PostedTandemKip, tandemKip},
	} {
		if limit.postedKip > 0 && limit.actualKip > limit.postedKip+roundingKip {
			reason := fmt.Sprintf("The bridge is posted for %g tons %s, and the vehicle has %.4g tons.",
				limit.postedKip/2, limit.of, limit.actualKip/2)
			return answer(rating.Fail, rating.Restriction, reason), true
		}
	}
	return Result{}, false
}

// hasSigns reports whether the record gives any posted limit.
func (r Record) hasSigns() bool {
	return r.PostedNoTrucks || r.PostedGrossKip > 0 || r.PostedAxleKip > 0 || r.PostedTandemKip > 0
}
