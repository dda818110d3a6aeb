package screening_test

import (
	"encoding/json"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/spanpass/spanpass/engine/internal/reference"
	"github.com/spanpass/spanpass/engine/rating"
	"github.com/spanpass/spanpass/engine/screening"
	"github.com/spanpass/spanpass/internal/testkit"
)

func TestRealRecordsInAnyOrder(t *testing.T) {
	v, records := reference.Vehicle(t, "wsdot-ol2"), publicRecords(t, "MD07.txt")
	results := testkit.Must(screening.New(v, screening.Options{})).ScreenAll(records)
	testkit.Must(json.Marshal(results))
	backwards := testkit.Must(screening.New(v, screening.Options{}))
	for i := len(records) - 1; i >= 0; i -= 7 {
		if diff := cmp.Diff(results[i], backwards.Screen(records[i])); diff != "" {
			t.Fatalf("record %d depends on those before it: %s", i, diff)
		}
	}
	for i, r := range records {
		if passes := results[i].Verdict == rating.Pass || results[i].Verdict == rating.Conditional; passes &&
			(r.Status != "A" || r.Posting != "5" || r.RatingMethod == "5" || *results[i].RatingFactor < 1) {
			t.Errorf("%+v passes", r)
		}
	}
}
