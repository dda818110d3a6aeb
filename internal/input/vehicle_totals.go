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
	weights, spacings := t.weights(), t.spacings()
	weights.unit = cmp.Or(unit, weights.unit)
	weighed := false
	for _, about := range weightTopics {
		if col, cell := t.column(about), c.text(about); startsWithDigit(cell) {
			col.unit, weighed = cmp.Or(unit, col.unit), true
			t.expectGross(c, col, c.value(col, cell))
		}
	}
	if !weighed {
		t.expectEither(c, weights, spacings)
		return
	}
	if cell := c.text(countColumn); startsWithDigit(cell) {
		t.expectAxleCount(c, t.column(countColumn), cell)
	}
	if startsWithDigit(c.text(spacings.topic)) {
		t.expectWheelbase(c, spacings, c.quantity(spacings.topic))
	}
}

func (t *axleTable) expectWheelbase(c *cells, col column, wheelbaseFt float64) {
	t.totals = append(t.totals, func() error {
		var betweenRowsFt float64 // what a column adds up to, where groups have their own spacings
		for _, e := range t.entries {
			betweenRowsFt += e.spacingFt
		}
		sum := t.vehicle.WheelbaseFt()
		if !agrees(wheelbaseFt, sum) && (col.topic == wheelbase || !agrees(wheelbaseFt, betweenRowsFt)) {
			c.fail(col, fmt.Errorf("the total is %s ft, but the spacings add up to %s ft", figure(wheelbaseFt), figure(sum)))
		}
		return c.err
	})
}

func (t *axleTable) expectAxleCount(c *cells, col column, cell string) {
	stated, err := strconv.Atoi(cell)
	if err != nil {
		stated = max(axlesIn(cell), axlesIn(cell+" axles"))
	}
	if stated == 0 {
		c.fail(col, fmt.Errorf("%.40q is not a count of axles", cell))
	}
	t.totals = append(t.totals, func() error {
		c.fail(col, t.checkAxleCount(stated))
		return c.err
	})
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
		wheelbaseFt, wheelbaseErr := t.Notation.Quantity(cell[start:], spacings.assumedUnit(), measure.Foot)
		t.totals = append(t.totals, func() error {
			isCount := strings.Fields(cell[start:])[0] == strconv.Itoa(len(t.vehicle.Axles))
			if !isCount && (wheelbaseErr != nil || !agrees(wheelbaseFt, t.vehicle.WheelbaseFt())) {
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
	last := len(t.entries) - 1
	var aboveKip, aboveFt float64
	for _, e := range t.entries[:last] {
		aboveKip, aboveFt = aboveKip+cmp.Or(e.axleKip(), e.groupKip), aboveFt+e.spacingFt
	}
	e := t.entries[last]
	noSpacing := e.spacingFt == 0 && !t.has(spacingBehind)
	if last >= 2 && e.text(axleColumn) == "" && agrees(cmp.Or(e.axleKip(), e.groupKip), aboveKip) &&
		(noSpacing || (last >= 3 || t.has(axleColumn)) && agrees(e.spacingFt, aboveFt)) {
		e.failRow(errors.New(`this row is the sum of those above; label it "Total", or number it if it is an axle`))
	}
	return e.err
}
