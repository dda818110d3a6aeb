package reference

import (
	"math"
	"math/rand/v2"
	"slices"

	"github.com/spanpass/spanpass/engine/bridge"
	"github.com/spanpass/spanpass/engine/vehicle"
)

// Random makes up bridges and vehicles from a seed.
type Random struct{ *rand.Rand }

// Seeded is a source that gives the same values on every run.
func Seeded(seed uint64) Random { return Random{rand.New(rand.NewPCG(seed, 1))} }

// Between is often a whole number, so that axles meet supports and each other's breakpoints.
func (r Random) Between(low, high float64) float64 {
	value := low + (high-low)*r.Float64()
	if whole := math.Round(value); r.IntN(2) == 0 && whole >= low && whole <= high {
		return whole
	}
	return value
}

// Truck has ordinary wheels.
func (r Random) Truck() vehicle.Vehicle {
	v := vehicle.Vehicle{Axles: []vehicle.Axle{{WeightKip: r.Between(5, 25)}}}
	for range r.IntN(11) {
		spacing := r.Between(4, 7)
		if r.IntN(3) == 0 {
			spacing = r.Between(8, 45)
		}
		v.Axles = append(v.Axles, vehicle.Axle{WeightKip: r.Between(5, 32), SpacingFt: spacing})
	}
	return v
}

// Vehicle may pull a trailer with other wheels.
func (r Random) Vehicle() vehicle.Vehicle {
	v := r.Truck()
	gaps := [][]float64{nil, nil, {8}, {4}, {4, 6, 4}, {2, 4, 3}}[r.IntN(6)]
	for i := len(v.Axles) / 3; i < len(v.Axles); i++ {
		v.Axles[i].WheelGapsFt = gaps
	}
	return v
}

// Bridge has all the data that a rating needs, with steps and tapers, and capacities near what an ordinary truck needs.
func (r Random) Bridge() bridge.Model {
	spacing, curb := r.Between(5, 12), r.Between(-1, 3)
	m := bridge.Model{
		ID: "made-up", Material: bridge.Steel, Continuous: r.IntN(4) > 0, SkewDeg: max(0, r.Between(-40, 50)),
		Girders: &bridge.Girders{Count: 4 + r.IntN(3), SpacingFt: spacing, OverhangFt: new(max(curb, 0) + 1),
			CurbOffsetFt: &curb},
		Deck:   &bridge.Deck{ThicknessIn: 8.5, DesignWheelKip: 16},
		DC2Klf: 0.2, DWKlf: 0.2, HoldDownKip: 200, Sections: map[string]bridge.Section{},
	}
	typical := r.Between(30, 140)
	for range 1 + r.IntN(3) {
		m.SpansFt = append(m.SpansFt, r.Between(0.7*typical, 1.2*typical))
	}
	names := []string{"a", "b", "c"}
	for _, name := range names {
		m.Sections[name] = r.section(slices.Max(m.SpansFt))
	}
	for to := 0.0; to < m.LengthFt(); {
		to += r.Between(10, 90)
		if to > m.LengthFt()-1 {
			to = m.LengthFt()
		}
		s := bridge.Segment{ToFt: to, Section: names[r.IntN(3)]}
		if r.IntN(4) == 0 {
			s.EndSection = names[r.IntN(3)]
		}
		m.Segments = append(m.Segments, s)
	}
	return m
}

func (r Random) section(spanFt float64) bridge.Section {
	moment := (0.25*spanFt*spanFt + 25*spanFt) * r.Between(1, 1.8)
	inertia := r.Between(10000, 40000)
	return bridge.Section{
		DC1Klf: r.Between(0.8, 1.3), KgIn4: 25 * inertia,
		Bare: &bridge.Properties{InertiaIn4: inertia}, ShortTerm: &bridge.Properties{InertiaIn4: inertia * r.Between(1, 2.5)},
		Capacity: &bridge.Capacity{PositiveMomentKipFt: moment, NegativeMomentKipFt: moment,
			ShearKip: 2*spanFt + r.Between(150, 300)},
	}
}
