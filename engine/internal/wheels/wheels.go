// Package wheels places the wheel sets of an axle across a roadway.
package wheels

import "slices"

const (
	// HalfTyreFt is how close the center of a wheel set can come to a curb.
	HalfTyreFt = 1
	// BetweenFt is the least distance between the wheels of two vehicles side by side.
	BetweenFt = 4
	// WanderFt is how far a driver may stray from the centerline.
	WanderFt = 1
	// RoundingFt keeps a length that was converted from other units on its side of a limit.
	RoundingFt = 1e-3
)

// Offsets gives the distance of each wheel set from the first, for each way around that the axle can face.
func Offsets(gapsFt []float64) [][]float64 {
	offsets := make([]float64, len(gapsFt)+1)
	symmetric := true
	for i, gap := range gapsFt {
		offsets[i+1] = offsets[i] + gap
		symmetric = symmetric && gap == gapsFt[len(gapsFt)-1-i]
	}
	if symmetric {
		return [][]float64{offsets}
	}
	mirrored := make([]float64, 0, len(offsets))
	for _, offset := range slices.Backward(offsets) {
		mirrored = append(mirrored, offsets[len(gapsFt)]-offset)
	}
	return [][]float64{offsets, mirrored}
}

// MarginFt is how close a wheel set comes to the curb: 2 ft, or less if the axle cannot keep that on both sides.
func MarginFt(roadwayFt, trackFt float64) float64 {
	return max(HalfTyreFt, min(2, roadwayFt-trackFt-2))
}

// CentredMarginFt is MarginFt for an axle that is held to the centerline.
func CentredMarginFt(roadwayFt, trackFt float64) float64 {
	return max(MarginFt(roadwayFt, trackFt), (roadwayFt-trackFt)/2-WanderFt)
}

// At places the wheel sets, the first of them at firstFt.
func At(firstFt float64, offsets []float64) []float64 {
	places := make([]float64, len(offsets))
	for i, offset := range offsets {
		places[i] = firstFt + offset
	}
	return places
}
