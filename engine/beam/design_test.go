package beam

import (
	"math"
	"testing"

	"github.com/spanpass/spanpass/engine/internal/reference"
	"github.com/spanpass/spanpass/internal/testkit"
)

// steppedDesign tries every place and every free spacing, on ordinates a step apart.
func steppedDesign(f Influence, lengthFt float64, side Side) (truck, twoTrucks float64) {
	const perFt = 10
	ordinates := make([]float64, int(lengthFt*perFt)+1)
	for i := range ordinates {
		ordinates[i] = max(0, float64(side)*f.At(float64(i)/perFt))
	}
	at := func(i int) float64 {
		if i < 0 || i >= len(ordinates) {
			return 0
		}
		return ordinates[i]
	}
	for _, way := range []int{1, -1} {
		var behind float64
		whole := func(i int) float64 { return 8*at(i) + 32*at(i-way*14*perFt) + 32*at(i-way*28*perFt) }
		for step := range len(ordinates) + 110*perFt {
			i := step
			if way < 0 {
				i = len(ordinates) - 1 - step
			}
			for rear := 14 * perFt; rear <= 30*perFt; rear++ {
				truck = max(truck, 8*at(i)+32*at(i-way*14*perFt)+32*at(i-way*(14*perFt+rear)))
			}
			behind = max(behind, whole(i-way*78*perFt))
			twoTrucks = max(twoTrucks, whole(i)+behind)
		}
	}
	return truck, twoTrucks
}

func TestDesignTrucksMatchStepping(t *testing.T) {
	trials(t, 40, func(t *testing.T, c trial, r reference.Random) {
		line, span := c.line(), r.IntN(len(c.spans))
		inside := math.Round(r.Between(line.SupportFt(span)+1, line.SupportFt(span+1)-1))
		for _, f := range []Influence{line.Moment(span, inside), line.Moment(span, line.SupportFt(span))} {
			positive, negative := f.Areas()
			for side, lane := range map[Side]float64{Greatest: 0.64 * positive, Least: -0.64 * negative} {
				truck, two := steppedDesign(f, line.LengthFt(), side)
				for stepped, exact := range map[float64]float64{truck: f.HS20(side).Value,
					0.9 * (1.33*two + lane): f.HL93(TwoTrucks, side).Value} {
					exact *= float64(side)
					if exact < stepped-1e-6 || exact > 1.002*stepped+1e-6 {
						t.Errorf("exact is %g, and stepped %g", exact, stepped)
					}
				}
			}
		}
	})
}

func TestDesignPeaks(t *testing.T) {
	trials(t, 25, func(t *testing.T, c trial, _ reference.Random) {
		line := c.line()
		for _, load := range []Load{line.HS20(), line.HL93()} {
			peak, fine := load.Moment(0, load.PeakFt(0, line.Whole(0)), Greatest).Value, 0.0
			for i := range 200 {
				fine = max(fine, load.Moment(0, line.SupportFt(1)*float64(i)/200, Greatest).Value)
			}
			if peak < fine*(1-1e-4) {
				t.Errorf("the peak is %g, but a station has %g", peak, fine)
			}
		}
	})
}

func TestTandemGovernsAShortSpan(t *testing.T) {
	line := testkit.Must(New(continuous(20), nil))
	testkit.Near(t, "the midspan moment", line.HL93().Moment(0, 10, Greatest).Value, 1.33*25*(5+3)+0.64*50, 1e-9)
}

func TestNoEstimateOutOfRange(t *testing.T) {
	for _, c := range []struct {
		spans  int
		spanFt float64
	}{{1, 19}, {1, 263}, {2, 39}, {3, 100}, {1, math.NaN()}} {
		if got := EstimateHL93(c.spans, c.spanFt); got != nil {
			t.Errorf("%v gives %v", c, got)
		}
	}
}
