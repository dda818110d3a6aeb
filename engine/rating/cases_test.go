package rating_test

import (
	"strings"
	"testing"

	"github.com/spanpass/spanpass/engine/bridge"
	"github.com/spanpass/spanpass/engine/rating"
	"github.com/spanpass/spanpass/engine/vehicle"
	"github.com/spanpass/spanpass/internal/input"
	"github.com/spanpass/spanpass/internal/testkit"
	"github.com/spanpass/spanpass/internal/testkit/testfiles"
)

func safetyCase(t *testing.T, modelFile, vehicleFile string) (bridge.Model, vehicle.Vehicle) {
	read := func(name string) input.File {
		return testkit.Must(input.ReadFile(testfiles.Repo(t, "testdata/cases/safety/"+name)))
	}
	return testkit.Must(input.Model(read(modelFile))), testkit.Must(input.Vehicle(read(vehicleFile)))
}

func wantReferral(t *testing.T, m bridge.Model, v vehicle.Vehicle, key string) {
	t.Helper()
	if r := testkit.Must(testkit.Must(rating.Prepare(m)).Rate(v, rating.Options{})); r.Verdict != rating.Refer ||
		!strings.Contains(r.Reason, key) {
		t.Errorf("want a referral that names %s, got %s: %s", key, r.Verdict, r.Reason)
	}
}

func flexureAt(t *testing.T, m bridge.Model, v vehicle.Vehicle, crossing rating.Crossing) float64 {
	t.Helper()
	for _, c := range testkit.Must(testkit.Must(rating.Prepare(m)).RateAt(v, rating.Options{}, crossing)).Checks {
		if c.Kind == rating.Flexure && c.RatingFactor != nil {
			return *c.RatingFactor
		}
	}
	t.Fatal("flexure was not rated")
	return 0
}

func TestALaterDeadLoadMustBeStated(t *testing.T) {
	m, crane := safetyCase(t, "no-dead-loads.json", "crane9-238.json")
	wantReferral(t, m, crane, "klf")
	m.NoDC2 = true
	wantReferral(t, m, crane, "dw_klf")
	m.NoDW = true
	testkit.Near(t, "with both stated as 0", flexureAt(t, m, crane, rating.Crawl), 1.01, 0.01)
	m, _ = safetyCase(t, "model-held.json", "crane9-238.json")
	testkit.Near(t, "with both given", flexureAt(t, m, crane, rating.Crawl), 0.86, 0.01)
}

func TestATopFlangeThatNoDeckHoldsBuckles(t *testing.T) {
	m, crane := safetyCase(t, "unbraced.yaml", "crane6-159.json")
	testkit.Near(t, "at 27 ksi", flexureAt(t, m, crane, rating.Normal), 0.53, 0.01)
	s := m.Sections["s"]
	s.CompressionLimitKsi = 0
	m.Sections["s"] = s
	wantReferral(t, m, crane.Scaled(0.5), "top_flange_held")
	s.TopFlangeHeld = true
	m.Sections["s"] = s
	testkit.Near(t, "held", flexureAt(t, m, crane, rating.Normal), 1.06, 0.01)
}

func TestGirdersMadeContinuousCarryDC1OnSimpleSpans(t *testing.T) {
	m, crane := safetyCase(t, "made-continuous.json", "crane9-238.json")
	wantReferral(t, m, crane, "made_continuous")
	m.MadeContinuous = new(false)
	testkit.Near(t, "cast in one", flexureAt(t, m, crane, rating.Crawl), 1.26, 0.01)
	m.MadeContinuous = new(true)
	testkit.Near(t, "made continuous", flexureAt(t, m, crane, rating.Crawl), 0.93, 0.02)
}
