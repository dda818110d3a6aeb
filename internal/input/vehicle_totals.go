package input

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"regexp"
	"strconv"
	"strings"

	"github.com/spanpass/spanpass/engine/vehicle"
	"github.com/spanpass/spanpass/internal/input/measure"
)

var totalLabel = regexp.MustCompile(`^(sum|gross|gvw)(_|$)|^([a-z]+_)?(sub)?totals?(_|$)`)

// readTotal notes the checks that a total row allows. Its label may give the unit of weight.
func (t *axleTable) readTotal(c *cells, unit string) {
	weights, spacings := t.column(weightColumn), t.column(t.spacingColumn())
	weights.unit = cmp.Or(unit, weights.unit)
	if !startsWithDigit(c.text(weightColumn)) {
		t.expectEither(c, weights, spacings)
		return
	}
	t.expectGross(c, weights, c.value(weights, c.text(weightColumn)))
	if startsWithDigit(c.text(spacings.topic)) {
		wheelbase := c.quantity(spacings.topic)
		t.totals = append(t.totals, func() error {
			if sum := t.vehicle.WheelbaseFt(); !agrees(wheelbase, sum) {
				c.fail(spacings, fmt.Errorf("the total is %s ft, but the spacings add up to %s ft", figure(wheelbase), figure(sum)))
			}
			return c.err
		})
	}
}

// expectEither serves a total that is not under the weights, as when its label has that cell.
// Its first figure must be the gross weight, the wheelbase or the count of axles.
func (t *axleTable) expectEither(c *cells, weights, spacings column) {
	for _, cell := range c.row.Cells {
		start := strings.IndexAny(cell, "0123456789")
		if start < 0 {
			continue
		}
		gross, grossErr := t.Notation.Quantity(cell[start:], weights.assumedUnit(), measure.Kip)
		wheelbase, wheelbaseErr := t.Notation.Quantity(cell[start:], spacings.assumedUnit(), measure.Foot)
		t.totals = append(t.totals, func() error {
			isCount := strings.Fields(cell[start:])[0] == strconv.Itoa(len(t.rows))
			if !isCount && (wheelbaseErr != nil || !agrees(wheelbase, t.vehicle.WheelbaseFt())) {
				c.failRow(cmp.Or(grossErr, checkGross(gross, t.vehicle)))
			}
			return c.err
		})
		return
	}
}

func (t *axleTable) expectGross(c *cells, col column, grossKip float64) {
	t.totals = append(t.totals, func() error {
		c.fail(col, checkGross(grossKip, t.vehicle))
		return c.err
	})
}

func checkGross(grossKip float64, v vehicle.Vehicle) error {
	if !agrees(grossKip, v.GrossKip()) {
		return fmt.Errorf("the total is %s lb, but the axles add up to %s lb", figure(1000*grossKip), figure(1000*v.GrossKip()))
	}
	return nil
}

// agrees allows a total the rounding of its parts.
func agrees(total, sum float64) bool { return math.Abs(total-sum) <= 0.001*sum }

// refuseBareTotal catches a last row that sums the others without saying so.
func (t *axleTable) refuseBareTotal() error {
	last := len(t.rows) - 1
	c, axle, above := t.rows[last], t.vehicle.Axles[last], vehicle.Vehicle{Axles: t.vehicle.Axles[:last]}
	noSpacing := axle.SpacingFt == 0 && !t.has(spacingBehind)
	if last >= 2 && c.text(axleColumn) == "" && agrees(axle.WeightKip, above.GrossKip()) &&
		(noSpacing || (last >= 3 || t.has(axleColumn)) && agrees(axle.SpacingFt, above.WheelbaseFt())) {
		c.failRow(errors.New(`this row is the sum of those above; label it "Total", or number it if it is an axle`))
	}
	return c.err
}
