package examples_test

import (
	"slices"
	"testing"
	"time"

	"github.com/spanpass/spanpass/engine/rating"
	"github.com/spanpass/spanpass/internal/assess"
	"github.com/spanpass/spanpass/internal/input"
	"github.com/spanpass/spanpass/internal/inventory"
	"github.com/spanpass/spanpass/internal/permit"
	"github.com/spanpass/spanpass/internal/roads"
	"github.com/spanpass/spanpass/internal/testkit"
)

func TestAPermitForAllRoadsExceptsWhatOnlyTheMapShows(t *testing.T) {
	application := testkit.Must(input.Application(files(t, "applications/5-routine.json")[0]))
	snapshot, assessor := county(t), assess.New(nil)
	request := assess.Request{Application: application, At: time.Date(2027, 2, 1, 0, 0, 0, 0, time.UTC)}
	analysis := testkit.Must(assessor.Analyze(t.Context(), testkit.Must(assessor.Draw(t.Context(), snapshot, request))))
	if !slices.ContainsFunc(analysis.Bridges, func(b permit.BridgeResult) bool {
		return b.Name == "Farm Lane" && !b.Passes()
	}) {
		t.Error("the bridge with no record is not excepted")
	}
	// The map alone shows what crosses over these roads once the inventory is one bridge.
	only, _ := inventory.Empty().WithStructures(snapshot.Inventory.Lookup("1001"))
	network := testkit.Must(snapshot.Map()).Network
	bare := testkit.Must(assess.NewSnapshot(snapshot.Registry, only, func() (*roads.Map, error) {
		return roads.Match(network, only.All(), nil), nil
	}))
	for heightFt, want := range map[float64]bool{13.5: false, 14: true} {
		request.Application.Vehicle.HeightFt = heightFt
		analysis = testkit.Must(assessor.Analyze(t.Context(), testkit.Must(assessor.Draw(t.Context(), bare, request))))
		unknown := func(b permit.BridgeResult) bool { return b.Under && b.Verdict == rating.Refer }
		if slices.ContainsFunc(analysis.Bridges, unknown) != want {
			t.Errorf("at %g ft, whether an unknown clearance is excepted should be %t", heightFt, want)
		}
	}
}
