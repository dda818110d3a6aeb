package screening_test

import (
	"slices"
	"testing"
	"time"

	"github.com/spanpass/spanpass/engine/internal/reference"
	"github.com/spanpass/spanpass/engine/screening"
	"github.com/spanpass/spanpass/internal/input"
	"github.com/spanpass/spanpass/internal/testkit"
	"github.com/spanpass/spanpass/internal/testkit/testfiles"
)

func publicRecords(tb testing.TB, name string) []screening.Record {
	var records []screening.Record
	for _, s := range testkit.Must(input.Inventory(testkit.Must(input.ReadFile(testfiles.Public(tb, name))))).Structures {
		if s.Record != nil {
			records = append(records, *s.Record)
		}
	}
	return records
}

// BenchmarkScreen starts each round with a new vehicle's table. A process works out the rating loads' envelopes only
// once, so the round that does so is reported apart, as first-ms.
func BenchmarkScreen(b *testing.B) {
	arizona, v := publicRecords(b, "AZ19.txt"), reference.Vehicle(b, "wsdot-ol2")
	var route []screening.Record
	for i := range 40 {
		route = append(route, arizona[i*len(arizona)/40])
	}
	for _, c := range []struct {
		name    string
		records []screening.Record
	}{{"route-of-40", route}, {"arizona", arizona}, {"ten-arizonas", slices.Repeat(arizona, 10)}} {
		b.Run(c.name, func(b *testing.B) {
			screen := func() { testkit.Must(screening.New(v, screening.Options{})).ScreenAll(c.records) }
			began := time.Now()
			screen()
			first := time.Since(began)
			b.ReportAllocs()
			for b.Loop() {
				screen()
			}
			b.ReportMetric(float64(first.Milliseconds()), "first-ms")
		})
	}
}
