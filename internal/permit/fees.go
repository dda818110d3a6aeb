package permit

import (
	"math"
	"slices"

	"github.com/spanpass/spanpass/engine/vehicle"
)

// Fees are the amounts from which a permit's fee is made up.
type Fees struct {
	SingleTripUSD float64 `json:"single_trip_usd"`
	MultiTripUSD  float64 `json:"multi_trip_usd"`
	RoutineUSD    float64 `json:"routine_usd"`
	PerKipUSD     float64 `json:"per_kip_usd"`
	ReviewUSD     float64 `json:"review_usd"`
}

// EscortRule requires an escort for a vehicle over any of its limits. A limit of zero is not set.
type EscortRule struct {
	Escort   string  `json:"escort"`
	WidthFt  float64 `json:"width_ft,omitempty"`
	HeightFt float64 `json:"height_ft,omitempty"`
	LengthFt float64 `json:"length_ft,omitempty"`
	GrossKip float64 `json:"gross_kip,omitempty"`
}

const feeFreeGrossKip = 80

// FeeUSD is the fee for a permit, to the cent.
func (p Policy) FeeUSD(a Application, reviewed bool) float64 {
	fee := p.Fees.RoutineUSD
	switch a.Permit {
	case SingleTrip:
		fee = p.Fees.SingleTripUSD
	case MultiTrip:
		fee = p.Fees.MultiTripUSD
	}
	fee += p.Fees.PerKipUSD * max(0, a.Vehicle.GrossKip()-feeFreeGrossKip)
	if reviewed {
		fee += p.Fees.ReviewUSD
	}
	return math.Round(fee*100) / 100
}

// EscortsFor lists the escorts that a vehicle needs.
func (p Policy) EscortsFor(v vehicle.Vehicle) []string {
	var escorts []string
	for _, rule := range p.Escorts {
		needed := overLimit(v.WidthFt, rule.WidthFt) || overLimit(v.HeightFt, rule.HeightFt) ||
			overLimit(v.LengthFt, rule.LengthFt) || overLimit(v.GrossKip(), rule.GrossKip)
		if needed && !slices.Contains(escorts, rule.Escort) {
			escorts = append(escorts, rule.Escort)
		}
	}
	return escorts
}

func overLimit(measure, limit float64) bool { return limit > 0 && Exceeds(measure, limit) }
