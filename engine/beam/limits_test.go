package beam_test

import (
	"testing"

	"github.com/spanpass/spanpass/engine/beam"
	"github.com/spanpass/spanpass/engine/girder"
	"github.com/spanpass/spanpass/engine/internal/reference"
	"github.com/spanpass/spanpass/internal/testkit"
)

func TestLimitsAreTheValuesOfTheRanges(t *testing.T) {
	for seed := range uint64(40) {
		r := reference.Seeded(seed)
		line := testkit.Must(girder.Interior(r.Bridge())).Line()
		load := line.Moving(beam.NewTrain(r.Truck()))
		for span := range line.Spans() {
			for _, x := range line.TenthPoints(nil, span) {
				moment, shear := load.Limits(span, x)
				for got, want := range map[*beam.Limits]beam.Range{
					&moment: load.Moments(span, x), &shear: load.Shears(span, x),
				} {
					testkit.Near(t, "the greatest", got.Max, want.Max.Value, 1e-6)
					testkit.Near(t, "the least", got.Min, want.Min.Value, 1e-6)
				}
			}
		}
	}
}
