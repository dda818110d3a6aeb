package assess_test

import (
	"bytes"
	"compress/gzip"
	"encoding/json"
	"testing"

	"github.com/google/go-cmp/cmp/cmpopts"

	"github.com/spanpass/spanpass/engine/rating"
	"github.com/spanpass/spanpass/internal/assess"
	"github.com/spanpass/spanpass/internal/permit"
	"github.com/spanpass/spanpass/internal/testkit"
	"github.com/spanpass/spanpass/internal/testkit/testfiles"
)

// The fixture holds made-up cases with the first release's own analyses, less their wording. It is never
// written again: if this fails, a change has altered what an audit finds in that release's bundles.
func TestFirstReleaseResultsAreRepeated(t *testing.T) {
	var kept []struct {
		Case     permit.Case     `json:"case"`
		Analysis permit.Analysis `json:"analysis"`
	}
	packed := bytes.NewReader(testfiles.Read(t, "testdata/release1.json.gz"))
	testkit.NoError(t, json.NewDecoder(testkit.Must(gzip.NewReader(packed))).Decode(&kept))
	if testing.Short() {
		kept = kept[:3]
	}
	for _, k := range kept {
		job := testkit.Must(assess.New(nil).OpenFirstRelease(k.Case))
		got := testkit.Must(job.Conclude(job.Results(job.Whole())))
		for i := range got.Bridges {
			for j, c := range got.Bridges[i].Checks {
				got.Bridges[i].Checks[j] = rating.Check{
					Kind: c.Kind, Crossing: c.Crossing, Girder: c.Girder, Effect: c.Effect, Span: c.Span,
					RatingFactor: c.RatingFactor,
				}
			}
		}
		const lastDigit = 1.1e-4
		testkit.Equal(t, k.Analysis, got, cmpopts.EquateEmpty(), cmpopts.EquateApprox(0, lastDigit),
			cmpopts.IgnoreFields(permit.BridgeVerdict{}, "Reason", "Headroom"))
	}
}
