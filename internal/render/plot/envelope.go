package plot

import (
	"fmt"
	"slices"

	"github.com/spanpass/spanpass/engine/beam"
	"github.com/spanpass/spanpass/engine/rating"
	"github.com/spanpass/spanpass/engine/vehicle"
)

// Envelopes draws the factored moment and shear of the girder that governs, against its capacities.
// It is empty if the model lacks the loads or their distribution, or the vehicle may not cross that way.
func Envelopes(b *rating.Bridge, v vehicle.Vehicle, o rating.Options, crossing rating.Crossing) (string, error) {
	result, err := b.RateAt(v, o, crossing)
	if err != nil {
		return "", err
	}
	var tried []rating.Girder
	for _, check := range result.Checks {
		if check.Girder == "" || slices.Contains(tried, check.Girder) {
			continue
		}
		tried = append(tried, check.Girder)
		points, err := b.Profile(v, o, crossing, check.Girder)
		if err != nil {
			return "", err
		}
		if len(points) > 0 {
			return factored(points,
				fmt.Sprintf("%s girder, %s crossing", capitalised(string(check.Girder)), crossing), b.Model().ID), nil
		}
	}
	return "", nil
}

func factored(points []rating.Point, heading, id string) string {
	var moments, shears []sample
	for _, p := range points {
		moments = append(moments, sample{p.XFt, p.Moment.Max, p.Moment.Min, p.Moment.MaxCapacity, p.Moment.MinCapacity})
		shears = append(shears, sample{p.XFt, p.Shear.Max, p.Shear.Min, p.Shear.MaxCapacity, p.Shear.MinCapacity})
	}
	var c canvas
	c.text(ink, start, point{margin / 2, 20}, heading)
	c.key(point{margin / 2, 42}, forcePen(), "Factored dead and live load")
	c.key(point{width/2 + 30, 42}, capacityPen(), "Capacity, where known")
	return c.both(70, moments, shears, "Factored moment and shear against capacity on bridge "+id+". "+heading)
}

func (c *canvas) both(y float64, moments, shears []sample, title string) string {
	c.chart(y, "Moment, kip-ft", moments)
	c.chart(y+chartPitch, "Shear, kip", shears)
	c.text(faint, middle, point{(chartLeft + width - margin) / 2, y + 2*chartPitch - 8},
		"Distance from the start of the bridge, ft")
	return c.svg(title, y+2*chartPitch+2)
}

// Envelope draws the moments and shears that a load of the line causes by itself.
func Envelope(line *beam.Line, load beam.Load, heading string) string {
	const stepsPerSpan = 50
	var moments, shears []sample
	for span := range line.Spans() {
		from, to := line.SupportFt(span), line.SupportFt(span+1)
		for step := range stepsPerSpan + 1 {
			x := from + (to-from)*float64(step)/stepsPerSpan
			moment, shear := load.Moments(span, x), load.Shears(span, x)
			moments = append(moments, sample{x: x, max: moment.Max.Value, min: moment.Min.Value})
			shears = append(shears, sample{x: x, max: shear.Max.Value, min: shear.Min.Value})
		}
	}
	var c canvas
	c.text(ink, start, point{margin / 2, 20}, shortened(heading, 62))
	return c.both(48, moments, shears, "Moment and shear envelopes: "+heading)
}
