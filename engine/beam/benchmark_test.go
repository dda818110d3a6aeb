package beam

import (
	"fmt"
	"slices"
	"testing"

	"github.com/spanpass/spanpass/engine/internal/reference"
	"github.com/spanpass/spanpass/engine/vehicle"
	"github.com/spanpass/spanpass/internal/testkit"
)

func benchmarkExact(b *testing.B, c trial) {
	line := c.line()
	b.ReportAllocs()
	for b.Loop() {
		testkit.Must(line.Envelope(line.Moving(NewTrain(c.vehicle))))
	}
}

// BenchmarkEnvelope finds moments, shears and reactions in both directions, on a prepared line.
func BenchmarkEnvelope(b *testing.B) {
	c := trial{spans: continuous(80, 100, 80), vehicle: reference.Vehicle(b, "wsdot-ol2")}
	b.Run("exact", func(b *testing.B) { benchmarkExact(b, c) })
	b.Run("stepped-0.1ft", func(b *testing.B) {
		baseline, stations := newStepper(c.spans, nil), c.envelope().places()
		for b.Loop() {
			baseline.envelope(c.vehicle, stations, 0.1)
		}
	})
}

func BenchmarkGrowth(b *testing.B) {
	ol2 := reference.Vehicle(b, "wsdot-ol2")
	for _, times := range []int{1, 10, 100} {
		b.Run(fmt.Sprint("spans-", 3*times), func(b *testing.B) {
			benchmarkExact(b, trial{spans: slices.Repeat(continuous(80, 100, 80), times), vehicle: ol2})
		})
	}
	for _, times := range []int{1, 10, 100} {
		long := vehicle.Vehicle{Axles: slices.Repeat(ol2.Axles, times)}
		for i := 1; i < times; i++ {
			long.Axles[10*i].SpacingFt = 9
		}
		b.Run(fmt.Sprint("axles-", 10*times),
			func(b *testing.B) { benchmarkExact(b, trial{spans: continuous(80, 100, 80), vehicle: long}) })
	}
}
