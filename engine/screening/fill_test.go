package screening

import (
	"testing"

	"github.com/spanpass/spanpass/engine/internal/reference"
)

func TestSpreadLoadsFindTheirPeaks(t *testing.T) {
	layouts := continuousSpans.list()
	for seed := range seeds(40) {
		r := reference.Seeded(seed)
		on := trial{layouts[r.IntN(len(layouts))], r.Between(4, 40), r.Between(1, 6)}
		load := spread(r.Truck().Axles, on)
		for i, f := range on.layout.influences() {
			if f.whole == nil {
				continue
			}
			var stepped float64
			for _, patches := range load {
				for start := -patches[len(patches)-1].to; start < float64(len(f.whole.sums)); start += 0.25 {
					stepped = max(stepped, f.whole.at(patches, start))
				}
			}
			if share := f.whole.greatest(load) / stepped; share < curvedShare || share > 1.01 {
				t.Errorf("seed %d, %s: the search finds %g of what stepping does", seed, place{on, i}, share)
			}
		}
	}
}
