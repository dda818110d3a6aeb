package rating_test

import (
	"fmt"
	"log"

	"github.com/spanpass/spanpass/engine/bridge"
	"github.com/spanpass/spanpass/engine/rating"
	"github.com/spanpass/spanpass/engine/vehicle"
)

func Example() {
	b, err := rating.Prepare(bridge.Model{
		ID: "made-up", Material: bridge.Steel, SpansFt: []float64{60},
		Girders: &bridge.Girders{Count: 5, SpacingFt: 8, OverhangFt: new(3.0), CurbOffsetFt: new(1.5)},
		Deck:    &bridge.Deck{ThicknessIn: 8, DesignWheelKip: 16},
		DC2Klf:  0.16, DWKlf: 0.175,
		Sections: map[string]bridge.Section{"rolled": {
			DC1Klf: 0.95, KgIn4: 250000,
			Capacity: &bridge.Capacity{PositiveMomentKipFt: 1800, ShearKip: 300},
		}},
	})
	if err != nil {
		log.Fatal(err)
	}
	truck, _ := vehicle.Builtin("su7")
	result, err := b.Rate(truck, rating.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(result.Verdict, result.Crossing, rating.Shown(*result.RatingFactor))
	fmt.Println(result.Checks[0].Subject())
	// Output:
	// conditional crawl 1.20
	// bending of an exterior girder in span 1
}
