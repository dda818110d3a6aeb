package input

import (
	"errors"
	"fmt"
	"math"
)

// alignSpacings makes each row's spacing the distance from the axle ahead, and requires it of all but the first.
func (t *axleTable) alignSpacings() error {
	col, last := t.spacings(), len(t.entries)-1
	switch {
	case last > 0 && col.at < 0:
		return fmt.Errorf("%s: the header has no column of spacings, such as spacing_ft", t.Place(t.Header))
	case col.topic == fromFrontColumn:
		return t.takeDifferences()
	}
	// Across the columns, a spacing is as often written under the axle before it as under the one after.
	toNext := col.topic == spacingBehind ||
		col.topic == spacingColumn && t.Header.Across && t.entries[0].spacingFt != 0 && t.entries[last].spacingFt == 0
	lone := 0 // the axle that has no neighbor to measure to
	if toNext {
		lone = last
	}
	for i, e := range t.entries {
		switch {
		case i == lone && e.spacingFt != 0 && !toNext:
			e.fail(col, errors.New("a spacing is the distance from the axle ahead, so the first axle has none; "+
				`if these are distances to the next axle, head the column "Spacing to next"`))
		case i == lone && e.spacingFt != 0:
			e.fail(col, errors.New("the last axle has no next one"))
		case i != lone && e.spacingFt == 0:
			e.fail(col, errors.New("the spacing is missing or zero, but two axles cannot be in one place"))
		}
		if e.err != nil {
			return e.err
		}
	}
	for i := lone; i > 0; i-- {
		t.entries[i].spacingFt, t.entries[i-1].spacingFt = t.entries[i-1].spacingFt, 0
	}
	if t.has(fromFrontColumn) {
		return t.checkDistances()
	}
	if col.topic == spacingColumn && t.looksCumulative() {
		return fmt.Errorf(`%s: each figure under %.60q is larger than the one before, as distances from the front are; `+
			`head the column "Distance from front axle" or "Spacing from axle ahead", with its unit`, t.Place(t.Header),
			col.heading)
	}
	return nil
}

// takeDifferences turns distances from the front into spacings.
func (t *axleTable) takeDifferences() error {
	for i := len(t.entries) - 1; i > 0; i-- {
		e := t.entries[i]
		e.spacingFt = math.Round((e.spacingFt-t.entries[i-1].spacingFt)*1e9) / 1e9
	}
	t.entries[0].spacingFt = 0
	for _, e := range t.entries[1:] {
		if e.spacingFt <= 0 {
			e.fail(t.spacings(), errors.New("a distance from the front must be larger than the one before it"))
			return e.err
		}
	}
	return nil
}

// checkDistances compares the spacings with a column of distances from the front.
func (t *axleTable) checkDistances() error {
	const toleranceFt = 0.1
	sum := t.entries[0].quantity(fromFrontColumn)
	for _, e := range t.entries {
		sum += e.spacingFt
		if given := e.quantity(fromFrontColumn); math.Abs(given-sum) > toleranceFt {
			e.fail(t.column(fromFrontColumn), fmt.Errorf("it is %s ft, but the spacings add up to %s ft", figure(given),
				figure(sum)))
		}
		if e.err != nil {
			return e.err
		}
	}
	return nil
}

// looksCumulative reports whether the spacings rise all the way, somewhere by no more than a tandem's spread.
// Read as spacings, such distances would stretch the vehicle and lighten it on every span.
func (t *axleTable) looksCumulative() bool {
	const fewestAxles, shortestWheelbaseFt, closestAxlesFt, tandemFt = 4, 16, 3, 6
	if len(t.entries) < fewestAxles || t.entries[len(t.entries)-1].spacingFt < shortestWheelbaseFt {
		return false
	}
	hasTandem := false
	for i := 1; i < len(t.entries); i++ {
		step := t.entries[i].spacingFt - t.entries[i-1].spacingFt
		if step < closestAxlesFt {
			return false
		}
		hasTandem = hasTandem || step <= tandemFt
	}
	return hasTandem
}
