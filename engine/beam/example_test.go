package beam_test

import (
	"fmt"
	"log"

	"github.com/spanpass/spanpass/engine/beam"
	"github.com/spanpass/spanpass/engine/vehicle"
)

func Example() {
	line, err := beam.New([]beam.Span{{LengthFt: 100}}, nil)
	if err != nil {
		log.Fatal(err)
	}
	truck, _ := vehicle.Builtin("hs20")
	envelope, err := line.Envelope(line.Moving(beam.NewTrain(truck)))
	if err != nil {
		log.Fatal(err)
	}
	peak := envelope.MaxMoment
	fmt.Printf("%.1f kip-ft at %.2f ft\n", peak.Moment.Max.Value, peak.XFt)
	// Output: 1523.9 kip-ft at 52.33 ft
}
