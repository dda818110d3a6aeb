package assess_test

import (
	"testing"

	"github.com/spanpass/spanpass/engine/rating"
	"github.com/spanpass/spanpass/internal/permit"
	"github.com/spanpass/spanpass/internal/testkit"
)

func TestARecordMayBarRoutinePermitsAlone(t *testing.T) {
	for _, test := range []struct {
		code string
		kind permit.Kind
		want rating.Verdict
	}{
		{"C", permit.Routine, rating.Fail}, {"C", permit.MultiTrip, rating.Fail}, {"B", permit.Routine, rating.Refer},
		{"C", permit.SingleTrip, rating.Pass}, {"", permit.Routine, rating.Pass},
	} {
		structure := sound()
		structure.Record.RoutinePermits = test.code
		c := caseOf(t, "wsdot-ol1", permit.Stop{Structure: structure})
		c.Application.Permit = test.kind
		testkit.Equal(t, test.want, analyze(t, c).Bridges[0].Verdict)
	}
}

func TestALoadHasTheClearanceOfItsOwnRoad(t *testing.T) {
	for _, test := range []struct {
		driven, lowRoad string
		want            rating.Verdict
	}{
		{"Main Street", "Depot Rd", rating.Pass},
		{"North Main Street;US 60", "Depot Rd", rating.Pass},
		{"Depot Road", "Depot Rd", rating.Fail},
		{"", "Depot Rd", rating.Fail},
		{"Mill Lane", "Depot Rd", rating.Fail},
		{"Main Street Frontage Road", "Depot Rd", rating.Fail},
		{"Main Street", "MAIN ST SB", rating.Fail},
		{"Main Street;US 60", "US-60 WB", rating.Fail},
		{"Main Street", "", rating.Fail},
	} {
		structure := sound()
		structure.UnderClearanceFt, structure.UnderBestLaneFt = 14, 14.2
		structure.RoadsBeneath = []permit.RoadBeneath{{Name: "MAIN ST", ClearanceFt: 17}, {Name: test.lowRoad, ClearanceFt: 14}}
		c := caseOf(t, "wsdot-ol1", permit.Stop{
			Place: permit.Place{Key: "DE:B1", Under: true}, Structure: structure, RoadNames: test.driven,
		})
		c.Application.Vehicle.HeightFt = 15
		if got := analyze(t, c).Bridges[0]; got.Verdict != test.want {
			t.Errorf("on %q, beside %q: %s: %s", test.driven, test.lowRoad, got.Verdict, got.Reason)
		}
	}
}
