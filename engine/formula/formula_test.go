package formula

import (
	"slices"
	"testing"

	"github.com/spanpass/spanpass/engine/vehicle"
	"github.com/spanpass/spanpass/internal/testkit"
)

// truck takes a weight, then pairs of a spacing and a weight.
func truck(first float64, rest ...float64) vehicle.Vehicle {
	v := vehicle.Vehicle{Axles: []vehicle.Axle{{WeightKip: first}}}
	for pair := range slices.Chunk(rest, 2) {
		v.Axles = append(v.Axles, vehicle.Axle{SpacingFt: pair[0], WeightKip: pair[1]})
	}
	return v
}

func TestViolations(t *testing.T) {
	for what, c := range map[string]struct {
		name Name
		v    vehicle.Vehicle
		want []Violation
	}{
		"two tandems at 36 ft":     {Federal, truck(12, 15, 17, 4, 17, 28, 17, 4, 17), nil},
		"two tandems at 35 ft":     {Federal, truck(12, 16, 17, 4, 17, 27, 17, 4, 17), []Violation{{2, 5, 68000, 65500}}},
		"four axles, no tandems":   {Federal, truck(17, 12, 17, 12, 17, 12, 17), []Violation{{1, 4, 68000, 66000}}},
		"a pound over the cap":     {Federal, truck(12.001, 20, 17, 4, 17, 30, 17, 4, 17), []Violation{{1, 5, 80001, 80000}}},
		"decimals at the limit":    {Federal, truck(11.3, 4, 11.4, 4, 11.3), nil},
		"a single within 40 in":    {Federal, truck(11, 40.0/12, 11), []Violation{{1, 2, 22000, 20000}}},
		"a tandem from 41 in":      {Federal, truck(11, 41.0/12, 11), nil},
		"one axle of a tandem":     {Federal, truck(21, 4, 10), []Violation{{1, 1, 21000, 20000}}},
		"three axles within 96 in": {Federal, truck(12, 4, 12, 4, 12), []Violation{{1, 3, 36000, 34000}}},
		"a tie rounds down":        {Federal, truck(14.2, 4.5, 14.2, 4.5, 14.2), []Violation{{1, 3, 42600, 42500}}},
		"a single above 80 kip":    {TRB1990, truck(16, 20, 17, 4, 17, 30, 17, 4, 17), []Violation{{1, 1, 16000, 15000}}},
		"a single up to 80 kip":    {TRB1990, truck(16, 20, 16, 4, 16, 30, 16, 4, 16), nil},
		"no axle limit":            {Ghosn, truck(40, 30, 10), nil},
		"a lone axle":              {Kurt, truck(40), []Violation{{1, 1, 40000, 39000}}},
	} {
		got := testkit.Must(Check(c.v, c.name))
		if !slices.Equal(got.Violations, c.want) || got.Legal != (c.want == nil) {
			t.Errorf("%s: %+v", what, got)
		}
	}
}

func TestKurtConstantAndBadInput(t *testing.T) {
	if got := testkit.Must(CheckKurt(truck(10, 10, 10), 30)).AllowableGrossLb; got != 46000 {
		t.Errorf("C4 = 30 allows %g lb", got)
	}
	if _, err := Check(truck(10), "b"); err == nil {
		t.Error("an unknown formula is accepted")
	}
	if _, err := Check(truck(-1), Federal); err == nil {
		t.Error("a negative weight is accepted")
	}
}
