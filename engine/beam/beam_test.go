package beam

import (
	"math"
	"slices"
	"testing"

	"github.com/spanpass/spanpass/engine/internal/reference"
	"github.com/spanpass/spanpass/engine/vehicle"
	"github.com/spanpass/spanpass/internal/testkit"
)

func continuous(lengths ...float64) []Span {
	var spans []Span
	for _, length := range lengths {
		spans = append(spans, Span{length, true})
	}
	return spans
}

// truck takes a weight, then pairs of a spacing and a weight.
func truck(first float64, rest ...float64) vehicle.Vehicle {
	v := vehicle.Vehicle{Axles: []vehicle.Axle{{WeightKip: first}}}
	for pair := range slices.Chunk(rest, 2) {
		v.Axles = append(v.Axles, vehicle.Axle{SpacingFt: pair[0], WeightKip: pair[1]})
	}
	return v
}

func TestAxleOnABearingOrBeamEnd(t *testing.T) {
	// When one axle is on a support, so is the other.
	e := trial{spans: []Span{{20, false}, {20, false}}, vehicle: truck(10, 20, 30)}.matchesStepping(t, 0.005)
	testkit.Near(t, "the end shear", e.At(0).Shear.Max.Value, 30, 1e-9)
	testkit.Near(t, "the far end shear", e.At(40).Shear.Min.Value, -30, 1e-9)
	for _, reaction := range e.Reactions {
		testkit.Near(t, "a reaction", reaction.Max.Value, 30, 1e-9)
	}
	if e.At(20).Moment != (Range{}) {
		t.Errorf("a joint carries moment: %v", e.At(20).Moment)
	}
}

func TestStationOffAnyGrid(t *testing.T) {
	x := 10 * math.Pi
	s := trial{spans: continuous(100), vehicle: truck(10)}.envelope(x).At(x)
	testkit.Near(t, "the moment", s.Moment.Max.Value, 10*x*(100-x)/100, 1e-9)
	testkit.Near(t, "the shear", s.Shear.Min.Value, -10*x/100, 1e-9)
}

func TestSpansWhoseSumsRound(t *testing.T) {
	c := trial{continuous(10.1, 20.2, 30.3), []Step{{10.1, 1}, {30.3, 2}, {60.6, 3}}, truck(12, 10.1, 20, 20.2, 20)}
	e := c.matchesStepping(t, 0.002, 30.3, 60.6)
	if len(e.Stations) > 34 {
		t.Errorf("a support came twice among %v", e.places())
	}
	if pier := e.At(30.3).Shear; pier.Max.Value < 20 || pier.Min.Value > -20 {
		t.Errorf("the shear at the pier misses a side: %v", pier)
	}
}

func TestPeakInOneDirectionOnly(t *testing.T) {
	e := trial{spans: continuous(40), vehicle: truck(30, 10, 5)}.envelope()
	left, right := e.At(0).Shear.Max, e.At(40).Shear.Min
	testkit.Near(t, "the left shear", left.Value, 33.75, 1e-9)
	testkit.Near(t, "the right shear", right.Value, -33.75, 1e-9)
	if left.Position != (Position{0, Backward}) || right.Position != (Position{40, Forward}) {
		t.Errorf("the positions are %v and %v", left.Position, right.Position)
	}
}

func TestVehicleLongerThanTheBridge(t *testing.T) {
	trial{spans: continuous(12, 15), vehicle: reference.Vehicle(t, "dual-500")}.matchesStepping(t, 0.002)
	e := trial{spans: continuous(10), vehicle: truck(10, 500, 40, 500, 10)}.envelope()
	testkit.Near(t, "the peak", e.MaxMoment.Moment.Max.Value, 100, 1e-6)
}

func TestApproachThatEndsAtItsExtreme(t *testing.T) {
	trial{spans: continuous(48, 60, 48), vehicle: reference.Vehicle(t, "hs20-long")}.matchesStepping(t, 0.01)
}

func TestLongBridgeAndLongVehicleLoseNoAccuracy(t *testing.T) {
	long := vehicle.Vehicle{Axles: slices.Repeat([]vehicle.Axle{{WeightKip: 20, SpacingFt: 7.3}}, 150)}
	long.Axles[0].SpacingFt = 0
	c := trial{spans: continuous(slices.Repeat([]float64{30, 45}, 25)...), vehicle: long}
	oracle, peak := newStepper(c.spans, nil), c.envelope().MinMoment
	loads := oracle.place(nil, long, peak.Moment.Min.Position)
	oracle.solve(loads)
	moment, _, _ := oracle.forces(loads, peak.XFt)
	testkit.Near(t, "the least moment", peak.Moment.Min.Value, moment, 1e-5)
}

func TestTextbookValues(t *testing.T) {
	line := testkit.Must(New(continuous(100, 100), nil))
	moment, shear := line.Distributed(func(float64) float64 { return 1 }).At(0, 100)
	testkit.Near(t, "wL²/8", moment, -1250, 1e-9)
	testkit.Near(t, "5wL/8", shear, -62.5, 1e-9)
	_, least := line.Moment(0, 100).Ordinates()
	testkit.Near(t, "L/6√3", least, -100/(6*math.Sqrt(3)), 1e-9)

	peak := trial{spans: continuous(100), vehicle: reference.Vehicle(t, "hs20")}.envelope().MaxMoment
	testkit.Near(t, "HS20 on 100 ft", peak.Moment.Max.Value, 1523.92, 1e-9)
	testkit.Near(t, "its distance from midspan", math.Abs(peak.XFt-50), 7.0/3, 1e-6)
}

func TestCantilever(t *testing.T) {
	f := testkit.Must(New(continuous(10, 10), nil)).Moment(0, 10).Cantilevered(3)
	testkit.Near(t, "the moment carried over from the left", f.At(-2), 0.5, 1e-12)
	testkit.Near(t, "the moment carried over from the right", f.At(22), 0.5, 1e-12)
}

func TestBadLinesAndStations(t *testing.T) {
	for _, c := range []trial{{}, {spans: continuous(0)}, {spans: continuous(math.NaN())},
		{spans: continuous(9), steps: []Step{{9, 0}}}} {
		if _, err := New(c.spans, c.steps); err == nil {
			t.Errorf("%v makes a line", c)
		}
	}
	line := testkit.Must(New(continuous(50), nil))
	for _, x := range []float64{-1, 50.1, math.NaN()} {
		if _, err := line.Envelope(line.HS20(), x); err == nil {
			t.Errorf("station %g is accepted", x)
		}
	}
}

func TestQueriesAllocateNothing(t *testing.T) {
	line, train := testkit.Must(New(continuous(80, 100, 80), nil)), NewTrain(reference.Vehicle(t, "wsdot-ol2"))
	load := line.Moving(train)
	if allocations := testing.AllocsPerRun(5, func() {
		for span := range 3 {
			x := load.PeakFt(span, line.Whole(span))
			load.Moments(span, x)
			load.Shears(span, x)
		}
	}); allocations > 0 {
		t.Errorf("%g allocations", allocations)
	}
}
