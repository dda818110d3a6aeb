package screening

import (
	"math"
	"strings"
	"testing"

	"github.com/spanpass/spanpass/engine/formula"
	"github.com/spanpass/spanpass/engine/internal/reference"
	"github.com/spanpass/spanpass/engine/rating"
	"github.com/spanpass/spanpass/engine/vehicle"
	"github.com/spanpass/spanpass/internal/testkit"
)

// sound is a made-up record of one 60 ft steel span that is rated at twice HS20.
func sound(changes ...func(*Record)) Record {
	r := Record{
		DesignLoad: "5", Status: "A", MainMaterial: "3", MainType: "2", ApproachMaterial: "0", ApproachType: "0", MainSpans: 1,
		LongestSpanFt: 60, ClearWidthFt: 30, RoadwayWidthFt: 30, BestLaneClearanceFt: 328, DeckClearanceFt: 328,
		DeckCondition: "7", SuperstructureCondition: "7", SubstructureCondition: "7", CulvertCondition: "N",
		RatingMethod: "1", OperatingRatingTons: 64.8, Posting: "5",
	}
	for _, change := range changes {
		change(&r)
	}
	return r
}

func screener(v vehicle.Vehicle) *Screener {
	return testkit.Must(New(v, Options{ClearanceMarginFt: 0.25}))
}

func axles(first float64, gaps ...float64) vehicle.Vehicle {
	return vehicle.Vehicle{Axles: []vehicle.Axle{{WeightKip: first, WheelGapsFt: gaps}}}
}

func TestVerdicts(t *testing.T) {
	s := screener(reference.Vehicle(t, "wsdot-ol1"))
	for _, c := range []struct {
		want   rating.Verdict
		words  string
		change func(*Record)
	}{
		{rating.Pass, "at least", func(*Record) {}},
		{rating.Pass, "at least", func(r *Record) { r.OnFill, r.RoadwayWidthFt, r.ClearWidthFt = true, 0, 0 }},
		{rating.Pass, "at least", func(r *Record) { r.DeckClearanceFt, r.BestLaneClearanceFt = 13.75, 0 }},
		{rating.Conditional, "5 mph", func(r *Record) { r.OperatingRatingTons = 36 }},
		{rating.Refer, "wheels of axle 2", func(r *Record) { r.DesignLoad = "1" }},
		{rating.Refer, "only 0.", func(r *Record) { r.OperatingRatingTons = 2.7 }},
		{rating.Refer, "only 0.", func(r *Record) { r.OperatingRatingTons, r.MainMaterial = 36, "7" }},
		{rating.Refer, "only 0.", func(r *Record) { r.OperatingRatingTons, r.MainType = 36, "19" }},
		{rating.Refer, "type", func(r *Record) { r.MainType = "10" }},
		{rating.Refer, "type", func(r *Record) { r.ApproachSpans = 2 }},
		{rating.Refer, "type", func(r *Record) { r.ApproachType = "3" }},
		{rating.Refer, "material", func(r *Record) { r.MainMaterial = "" }},
		{rating.Refer, "pedestrians", func(r *Record) { r.DesignLoad = "7" }},
		{rating.Refer, "300 ft", func(r *Record) { r.LongestSpanFt = 300.1 }},
		{rating.Refer, "its span", func(r *Record) { r.LongestSpanFt = math.NaN() }},
		{rating.Refer, "analysis", func(r *Record) { r.RatingMethod = "5" }},
		{rating.Refer, "analysis", func(r *Record) { r.RatingMethod = "0" }},
		{rating.Refer, "analysis", func(r *Record) { r.RatingMethod = "" }},
		{rating.Refer, "operating rating", func(r *Record) { r.OperatingRatingTons = 0 }},
		{rating.Refer, "operating rating", func(r *Record) { r.OperatingRatingTons = 648 }},
		{rating.Refer, "substructure is in poor", func(r *Record) { r.SubstructureCondition = "4" }},
		{rating.Refer, "its condition", func(r *Record) { r.SuperstructureCondition = "N" }},
		{rating.Refer, "its condition", func(r *Record) { r.DeckCondition = "" }},
		{rating.Refer, "its condition", func(r *Record) { r.CulvertCondition = "X" }},
		{rating.Refer, "posted", func(r *Record) { r.Status = "P" }},
		{rating.Refer, "that it is open", func(r *Record) { r.Status = "" }},
		{rating.Refer, "all legal loads", func(r *Record) { r.Posting = "4" }},
		{rating.Refer, "carries legal loads", func(r *Record) { r.Posting = "" }},
		{rating.Refer, "item 64", func(r *Record) { r.Defects = []string{"item 64"} }},
		{rating.Refer, "vertical clearance", func(r *Record) { r.DeckClearanceFt = 0 }},
		{rating.Refer, "width is not", func(r *Record) { r.RoadwayWidthFt, r.ClearWidthFt = 0, 0 }},
		{rating.Refer, "too small to be right", func(r *Record) { r.ClearWidthFt = 3 }},
		{rating.Fail, "closed", func(r *Record) { *r = Record{Status: "K"} }},
		{rating.Fail, "not yet open", func(r *Record) { r.Status = "G" }},
		{
			rating.Fail, "13.75 ft of vertical clearance, and the bridge has 13.74 ft",
			func(r *Record) { r.DeckClearanceFt, r.Status = 13.749, "P" },
		},
		{rating.Fail, "too tall", func(r *Record) { r.DeckClearanceFt, r.BestLaneClearanceFt = 0, 12 }},
		{rating.Fail, "too wide", func(r *Record) { r.RoadwayWidthFt, r.DeckClearanceFt = 8, 0 }},
	} {
		if got := s.Screen(sound(c.change)); got.Verdict != c.want || !strings.Contains(got.Reason, c.words) {
			t.Errorf("want %s with %q, got %s: %s", c.want, c.words, got.Verdict, got.Reason)
		}
	}
	if got := s.Screen(Record{}); got.Verdict != rating.Refer {
		t.Errorf("an empty record gives %s", got.Verdict)
	}
}

func TestBoundByHand(t *testing.T) {
	// On 10 ft one axle governs each load, but for the 25 kip tandem of HL-93.
	for _, c := range []struct {
		method string
		tons   float64
		want   float64
	}{
		{"1", 32.4, 32.0 / 25},
		{"2", 22, 22 / 32.4 * 32 / 25 * 1.3},
		{"8", 32.4, (1.33*80 + 8) / (1.33 * 62.5)},
	} {
		got := screener(axles(25)).Screen(sound(func(r *Record) {
			r.LongestSpanFt, r.RatingMethod, r.OperatingRatingTons = 10, c.method, c.tons
		}))
		if math.Abs(*got.RatingFactor-c.want) > 1e-4 {
			t.Errorf("method %s gives %g, want %g", c.method, *got.RatingFactor, c.want)
		}
	}
	hs20 := reference.Vehicle(t, "hs20")
	if got := screener(hs20).Screen(sound(func(r *Record) {
		r.OperatingRatingTons, r.DesignLoad = 32.4, "9"
	})); got.Verdict != rating.Pass || *got.RatingFactor != 1 {
		t.Errorf("HS20 against itself: %s", got.Reason)
	}
}

func TestWheels(t *testing.T) {
	culvert := sound(func(r *Record) { r.MainType = "19" })
	for name, c := range map[string]struct {
		v        vehicle.Vehicle
		r        Record
		want     rating.Verdict
		crossing rating.Crossing
	}{
		"punches at any speed":    {axles(50), sound(), rating.Refer, rating.Crawl},
		"culverts do not punch":   {axles(50), culvert, rating.Pass, rating.Normal},
		"narrow":                  {axles(22, 5.9), sound(), rating.Refer, rating.Normal},
		"two lanes wide":          {axles(22, 14), sound(), rating.Conditional, rating.Alone},
		"wheels wider than roads": {axles(22, 29), sound(), rating.Fail, rating.Normal},
	} {
		if got := screener(c.v).Screen(c.r); got.Verdict != c.want || got.Crossing != c.crossing {
			t.Errorf("%s: %s at %s: %s", name, got.Verdict, got.Crossing, got.Reason)
		}
	}
}

func TestLegalVehicle(t *testing.T) {
	s := screener(reference.Vehicle(t, "type3s2"))
	truss := sound(func(r *Record) { r.MainType, r.RatingMethod, r.DeckCondition = "10", "5", "4" })
	if got := s.Screen(truss); got.Verdict != rating.Pass || !strings.Contains(got.Reason, "clearances are unchecked") {
		t.Errorf("unposted: %s: %s", got.Verdict, got.Reason)
	}
	truss.Posting = "4"
	if s.Screen(truss).Verdict != rating.Refer {
		t.Error("a legal vehicle passes a posted bridge")
	}
	heavy := vehicle.Vehicle{Axles: []vehicle.Axle{{WeightKip: 60}, {WeightKip: 5, SpacingFt: 40}}}
	if got := testkit.Must(New(heavy, Options{Formula: formula.Ghosn})).Screen(sound()); got.Check != rating.DeckPunching {
		t.Errorf("an axle that no formula limits: %s", got.Reason)
	}
}

func TestStandingIgnoresTheRating(t *testing.T) {
	s := screener(reference.Vehicle(t, "wsdot-ol2"))
	if got := s.Standing(sound(func(r *Record) { r.RatingMethod, r.MainType = "5", "10" })); got.Verdict != rating.Pass {
		t.Error(got.Reason)
	}
	if got := s.Standing(sound(func(r *Record) { r.DeckCondition = "3" })); got.Verdict != rating.Refer {
		t.Error(got.Reason)
	}
	if got := screener(axles(9)).Headroom(20); got.Verdict != rating.Refer {
		t.Errorf("a vehicle of unknown height: %s", got.Verdict)
	}
}

// On short continuous spans a long vehicle's axles offset each other, so a shorter, lighter one can do more.
func TestPrecedents(t *testing.T) {
	cleared := reference.Vehicle(t, "wide-312")
	changed := func(change func(v *vehicle.Vehicle)) vehicle.Vehicle {
		v := cleared.Scaled(1)
		v.WidthFt, v.LengthFt = 0, 0
		change(&v)
		return v
	}
	for name, c := range map[string]struct {
		v    vehicle.Vehicle
		want bool
	}{
		"the same":          {cleared, true},
		"lighter":           {cleared.Scaled(0.99), true},
		"a shorter trailer": {changed(func(v *vehicle.Vehicle) { v.Axles = v.Axles[:6] }).Scaled(0.6), false},
		"a lighter truck":   {reference.Vehicle(t, "type3"), false},
		"an empty truck":    {reference.Vehicle(t, "type3").Scaled(0.4), true},
		"heavier":           {cleared.Scaled(1.001), false},
		"another axle":      {changed(func(v *vehicle.Vehicle) { v.Axles = append(v.Axles, v.Axles[10]) }), false},
		"closer axles":      {changed(func(v *vehicle.Vehicle) { v.Axles[3].SpacingFt = 12 }), false},
		"narrower wheels":   {changed(func(v *vehicle.Vehicle) { v.Axles[5].WheelGapsFt = nil }), false},
		"a wider track":     {changed(func(v *vehicle.Vehicle) { v.Axles[5].WheelGapsFt = []float64{10} }), false},
	} {
		if got := screener(c.v).CoveredBy(cleared, 150); got != c.want {
			t.Errorf("%s: covered is %t, at a severity of %.2f", name, got,
				screener(c.v).Severity(cleared, Record{LongestSpanFt: 150}, nil))
		}
	}
	if screener(cleared).CoveredBy(cleared, 0) {
		t.Error("a bridge of unknown span is covered")
	}
}
