package screening_test

import (
	"fmt"
	"log"

	"github.com/spanpass/spanpass/engine/rating"
	"github.com/spanpass/spanpass/engine/screening"
	"github.com/spanpass/spanpass/engine/vehicle"
)

func Example() {
	truck, _ := vehicle.Builtin("su7")
	truck.HeightFt, truck.WidthFt = 13.5, 8.5
	screener, err := screening.New(truck, screening.Options{ClearanceMarginFt: 0.25})
	if err != nil {
		log.Fatal(err)
	}
	result := screener.Screen(screening.Record{
		Status: "A", Posting: "5", DesignLoad: "5", RatingMethod: "1", OperatingRatingTons: 50,
		MainMaterial: "3", MainType: "2", MainSpans: 1, LongestSpanFt: 60, RoadwayWidthFt: 30, DeckClearanceFt: 20,
		DeckCondition: "7", SuperstructureCondition: "6", SubstructureCondition: "7",
	})
	fmt.Println(result.Verdict, rating.Shown(*result.RatingFactor))
	// Output: pass 1.37
}
