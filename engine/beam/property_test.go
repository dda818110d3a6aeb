package beam

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"github.com/spanpass/spanpass/engine/internal/reference"
	"github.com/spanpass/spanpass/engine/vehicle"
	"github.com/spanpass/spanpass/internal/testkit"
)

type trial struct {
	spans   []Span
	steps   []Step
	vehicle vehicle.Vehicle
}

func trials(t *testing.T, count uint64, test func(*testing.T, trial, reference.Random)) {
	for seed := range count {
		r := reference.Seeded(seed)
		c := trial{vehicle: r.Truck()}
		var length float64
		for i := range 1 + r.IntN(5) {
			c.spans = append(c.spans, Span{r.Between(12, 90), r.IntN(5) > 0})
			length += c.spans[i].LengthFt
		}
		for to := 0.0; to < length; {
			to = min(to+math.Round(r.Between(5, 120)), length)
			c.steps = append(c.steps, Step{to, r.Between(1, 4)})
		}
		t.Run(fmt.Sprint("seed ", seed), func(t *testing.T) { test(t, c, r) })
	}
}

func (c trial) line() *Line { return testkit.Must(New(c.spans, c.steps)) }

func (c trial) envelope(alsoFt ...float64) Envelope {
	line := c.line()
	return testkit.Must(line.Envelope(line.Moving(NewTrain(c.vehicle)), alsoFt...))
}

func (e Envelope) places() []float64 {
	var places []float64
	for _, s := range e.Stations {
		places = append(places, s.XFt)
	}
	return places
}

// matchesStepping requires the exact range to hold the stepped one, and to exceed it by 0.1% of scale at most.
func matchesStepping(t *testing.T, what string, exact, stepped Range, scale float64) {
	t.Helper()
	for _, side := range []Side{Greatest, Least} {
		if over := float64(side) * (exact.On(side).Value - stepped.On(side).Value); !(over >= -1e-7*scale &&
			over <= 1e-3*scale) {
			t.Errorf("%s is %.10g, but stepping gives %.10g", what, exact.On(side).Value, stepped.On(side).Value)
		}
	}
}

func (c trial) matchesStepping(t *testing.T, stepFt float64, alsoFt ...float64) Envelope {
	t.Helper()
	exact := c.envelope(alsoFt...)
	stepped := newStepper(c.spans, c.steps).envelope(c.vehicle, exact.places(), stepFt)
	moment, shear := exact.MaxMoment.Moment.Magnitude(), exact.MaxShear.Shear.Magnitude()
	for i, s := range exact.Stations {
		matchesStepping(t, fmt.Sprintf("the moment at %g ft", s.XFt), s.Moment, stepped.Stations[i].Moment, moment)
		matchesStepping(t, fmt.Sprintf("the shear at %g ft", s.XFt), s.Shear, stepped.Stations[i].Shear, shear)
	}
	for i, reaction := range exact.Reactions {
		matchesStepping(t, fmt.Sprint("reaction ", i), reaction, stepped.Reactions[i], shear)
	}
	return exact
}

func TestExactIsNeverBelowSteppingAndCloseToIt(t *testing.T) {
	trials(t, 30, func(t *testing.T, c trial, r reference.Random) {
		c.matchesStepping(t, 0.01, r.Between(0, c.line().LengthFt()))
	})
}

// This is cheap enough for many seeds, and catches an extreme that no real position gives.
func TestEachExtremeOccursAtItsPosition(t *testing.T) {
	trials(t, 400, func(t *testing.T, c trial, _ reference.Random) {
		oracle := newStepper(c.spans, c.steps)
		for _, s := range c.envelope().Stations {
			for _, side := range []Side{Greatest, Least} {
				if e := s.Moment.On(side); e.Value != 0 {
					loads := oracle.place(nil, c.vehicle, e.Position)
					oracle.solve(loads)
					moment, _, _ := oracle.forces(loads, s.XFt)
					testkit.Near(t, fmt.Sprintf("the moment at %g ft", s.XFt), e.Value, moment, 1e-3)
				}
			}
		}
	})
}

func TestSweepAgreesWithInfluenceLines(t *testing.T) {
	trials(t, 400, func(t *testing.T, c trial, r reference.Random) {
		line, train := c.line(), NewTrain(c.vehicle)
		load := line.Moving(train)
		for span := range c.spans {
			for _, x := range []float64{line.SupportFt(span), r.Between(line.SupportFt(span), line.SupportFt(span+1)),
				line.SupportFt(span + 1)} {
				for _, side := range []Side{Greatest, Least} {
					testkit.Near(t, "moment", load.Moment(span, x, side).Value,
						line.Moment(span, x).Extremes(train).On(side).Value, 1e-6)
					testkit.Near(t, "shear", load.Shear(span, x, side).Value,
						line.Shear(span, x).Extremes(train).On(side).Value, 1e-6)
				}
			}
		}
	})
}

func TestNoStationExceedsTheTruePeak(t *testing.T) {
	trials(t, 60, func(t *testing.T, c trial, _ reference.Random) {
		var fine []float64
		for x, length := 0.0, c.line().LengthFt(); x < length; x += 0.13 {
			fine = append(fine, x)
		}
		testkit.Near(t, "the peak", c.envelope().MaxMoment.Moment.Max.Value,
			c.envelope(fine...).MaxMoment.Moment.Max.Value, 1e-6)
	})
}

func TestReactionsSumToTheLoad(t *testing.T) {
	trials(t, 100, func(t *testing.T, c trial, r reference.Random) {
		line := c.line()
		x, uniform := r.Float64()*line.LengthFt(), line.Distributed(func(float64) float64 { return 2 })
		var point, spread float64
		for support := range len(c.spans) + 1 {
			f := line.Reaction(support)
			positive, negative := f.Areas()
			testkit.Near(t, "a reaction to uniform load", uniform.Reaction(support), 2*(positive+negative), 1e-7)
			point, spread = point+f.At(x), spread+uniform.Reaction(support)
		}
		testkit.Near(t, "the reactions to a unit load", point, 1, 1e-9)
		testkit.Near(t, "the reactions to uniform load", spread, 2*line.LengthFt(), 1e-7)
	})
}

// sameEnvelope compares got, at the places that place gives, with factor times want.
func sameEnvelope(t *testing.T, got trial, want Envelope, factor float64, place func(float64) float64) {
	t.Helper()
	places := want.places()
	for i, x := range places {
		places[i] = place(x)
	}
	e := got.envelope(places...)
	testkit.Near(t, "the peak", e.MaxMoment.Moment.Max.Value, factor*want.MaxMoment.Moment.Max.Value, 1e-5)
	for i, s := range want.Stations {
		testkit.Near(t, "the greatest moment", e.At(places[i]).Moment.Max.Value, factor*s.Moment.Max.Value, 1e-5)
		testkit.Near(t, "the least moment", e.At(places[i]).Moment.Min.Value, factor*s.Moment.Min.Value, 1e-5)
		testkit.Near(t, "the shear", e.At(places[i]).Shear.Magnitude(), factor*s.Shear.Magnitude(), 1e-5)
	}
}

func samePlace(x float64) float64 { return x }

func TestMirroringChangesNothing(t *testing.T) {
	trials(t, 100, func(t *testing.T, c trial, _ reference.Random) {
		length, mirror := c.line().LengthFt(), trial{vehicle: c.vehicle}
		for i, s := range slices.Backward(c.spans) {
			mirror.spans = append(mirror.spans, Span{s.LengthFt, i > 0 && c.spans[i-1].Continuous})
		}
		for i, s := range slices.Backward(c.steps) {
			s.ToFt = length
			if i > 0 {
				s.ToFt -= c.steps[i-1].ToFt
			}
			mirror.steps = append(mirror.steps, s)
		}
		sameEnvelope(t, mirror, c.envelope(), 1, func(x float64) float64 { return length - x })
	})
}

func TestSplittingAStepChangesNothing(t *testing.T) {
	trials(t, 100, func(t *testing.T, c trial, r reference.Random) {
		split := c
		split.steps = slices.Insert(slices.Clone(c.steps), 0, Step{c.steps[0].ToFt * r.Between(0.1, 0.9), c.steps[0].Inertia})
		sameEnvelope(t, split, c.envelope(), 1, samePlace)
	})
}

func TestScalingTheAxlesScalesTheEffects(t *testing.T) {
	trials(t, 100, func(t *testing.T, c trial, r reference.Random) {
		factor, scaled := r.Between(0.1, 5), c
		scaled.vehicle = c.vehicle.Scaled(factor)
		sameEnvelope(t, scaled, c.envelope(), factor, samePlace)
	})
}
