package girder

// Combination holds the factors of a load combination (AASHTO LRFD 3.4.1).
type Combination struct {
	DC, DW, Live float64
	// RelievingDC and RelievingDW apply where that dead load works against the effect.
	RelievingDC, RelievingDW float64
}

// StrengthI is the combination for design traffic.
func StrengthI() Combination { return Combination{1.25, 1.5, 1.75, 0.9, 0.65} }

// StrengthII is the combination for permit vehicles.
func StrengthII() Combination { return Combination{1.25, 1.5, 1.35, 0.9, 0.65} }

// StrengthIV is the combination for a bridge that carries mostly itself.
func StrengthIV() Combination { return Combination{1.5, 1.5, 0, 0.9, 0.65} }

// ServiceII is the combination that guards a steel girder against lasting deformation under design traffic.
func ServiceII() Combination { return Combination{1, 1, 1.3, 1, 1} }

// DeadFactors gives γDC and γDW for the extreme of one sign: 1 for the greatest, −1 for the least.
func (c Combination) DeadFactors(d Dead, sign float64) (dc, dw float64) {
	dc, dw = c.DC, c.DW
	if sign*(d.DC1+d.DC2) < 0 {
		dc = c.RelievingDC
	}
	if sign*d.DW < 0 {
		dw = c.RelievingDW
	}
	return dc, dw
}

// Total is the factored extreme of one sign. Live is the girder's share, with dynamic allowance. The sign is 1 or −1.
func (c Combination) Total(d Dead, live, sign float64) float64 {
	dc, dw := c.DeadFactors(d, sign)
	return dc*(d.DC1+d.DC2) + dw*d.DW + c.Live*live
}
