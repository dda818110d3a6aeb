// Package vehicle describes a truck as a train of axles.
package vehicle

// Vehicle is a train of axles, listed from the front. A dimension of zero is unknown.
type Vehicle struct {
	Name     string  `json:"name,omitempty"`
	HeightFt float64 `json:"height_ft,omitempty"`
	WidthFt  float64 `json:"width_ft,omitempty"`
	LengthFt float64 `json:"length_ft,omitempty"`
	Axles    []Axle  `json:"axles"`
}

// Axle is one line of wheels, whose weight is shared equally by its wheel sets.
type Axle struct {
	WeightKip float64 `json:"weight_kip"`
	// SpacingFt is the distance from the axle ahead, and zero on the first.
	SpacingFt float64 `json:"spacing_ft,omitempty"`
	// WheelGapsFt are the centre-to-centre gaps between wheel sets. Empty means one gap of 6 ft.
	WheelGapsFt []float64 `json:"wheel_gaps_ft,omitempty"`
}

// GrossKip is the weight of all axles.
func (v Vehicle) GrossKip() float64 {
	var gross float64
	for _, axle := range v.Axles {
		gross += axle.WeightKip
	}
	return gross
}

// WheelbaseFt is the distance from the first axle to the last.
func (v Vehicle) WheelbaseFt() float64 {
	var length float64
	for _, axle := range v.Axles {
		length += axle.SpacingFt
	}
	return length
}
