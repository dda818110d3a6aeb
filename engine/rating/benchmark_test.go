package rating_test

import (
	"encoding/json"
	"fmt"
	"slices"
	"testing"

	"github.com/spanpass/spanpass/engine/internal/reference"
	"github.com/spanpass/spanpass/engine/rating"
	"github.com/spanpass/spanpass/internal/testkit"
)

func BenchmarkPrepare(b *testing.B) {
	for b.Loop() {
		testkit.Must(rating.Prepare(reference.ThreeSpan()))
	}
}

// BenchmarkRate makes every check at every crossing of a prepared three-span bridge.
func BenchmarkRate(b *testing.B) {
	prepared := testkit.Must(rating.Prepare(reference.ThreeSpan()))
	for _, name := range []string{"wsdot-ol2", "wide-312", "dual-500"} {
		v := reference.Vehicle(b, name)
		b.Run(name, func(b *testing.B) {
			b.ReportAllocs()
			for b.Loop() {
				testkit.Must(prepared.Rate(v, rating.Options{}))
			}
		})
	}
}

// BenchmarkParts runs the same checks one span at a time and encodes them, as a cache would.
func BenchmarkParts(b *testing.B) {
	prepared, v := testkit.Must(rating.Prepare(reference.ThreeSpan())), reference.Vehicle(b, "wsdot-ol2")
	var o rating.Options
	var size int
	for b.Loop() {
		checks := append(testkit.Must(prepared.DeckPunching(v, o)), testkit.Must(prepared.DeckFlexure(v, o))...)
		for span := range 3 {
			checks = append(checks, testkit.Must(prepared.Girders(span+1, v, o))...)
		}
		size = len(testkit.Must(json.Marshal(checks)))
		rating.Conclude(checks, o)
	}
	b.ReportMetric(float64(size), "JSON-bytes")
}

func BenchmarkManySpans(b *testing.B) {
	v := reference.Vehicle(b, "wsdot-ol2")
	for _, spans := range []int{3, 30, 300} {
		m := reference.ThreeSpan()
		m.SpansFt, m.Segments = slices.Repeat(m.SpansFt, spans/3), nil
		delete(m.Sections, "field")
		prepared := testkit.Must(rating.Prepare(m))
		b.Run(fmt.Sprint(spans), func(b *testing.B) {
			for b.Loop() {
				testkit.Must(prepared.Rate(v, rating.Options{}))
			}
		})
	}
}
