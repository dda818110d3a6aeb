package input

import (
	"cmp"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/spanpass/spanpass/engine/vehicle"
	"github.com/spanpass/spanpass/internal/input/table"
	"github.com/spanpass/spanpass/internal/input/text"
)

// axleTable is the state of reading a table of one axle, or one group of axles, a row.
type axleTable struct {
	*sheet
	vehicle vehicle.Vehicle
	entries []*axleEntry
	// totals are the checks to make once all the axles are known.
	totals []func() error
}

// axleEntry is what one row says of its axle or group.
type axleEntry struct {
	*cells
	groupSize
	// weightKip is under a heading that does not say whether it is each axle's or the group's.
	weightKip, eachKip, groupKip float64
	spacingFt                    float64
	withinFt, wheelGapsFt        []float64
}

func readAxleTable(s *sheet) (vehicle.Vehicle, error) {
	s.ofAxles = true
	t := axleTable{sheet: s}
	if err := t.settleColumns(); err != nil {
		return vehicle.Vehicle{}, fmt.Errorf("%s: %w", s.Place(s.Header), err)
	}
	if err := t.readTitles(); err != nil {
		return vehicle.Vehicle{}, err
	}
	for _, row := range s.rows {
		if err := t.readRow(row); err != nil {
			return vehicle.Vehicle{}, err
		}
	}
	if t.has(notesColumn) {
		s.ignoredColumns = append(s.ignoredColumns, t.column(notesColumn).heading)
	}
	if len(t.entries) == 0 {
		return vehicle.Vehicle{}, fmt.Errorf("%s: no axles follow the header", t.Place(t.Header))
	}
	for _, step := range []func() error{t.refuseBareTotal, t.alignSpacings, t.layOutAxles, t.checkTotals} {
		if err := step(); err != nil {
			return vehicle.Vehicle{}, err
		}
	}
	return t.vehicle, nil
}

func (t *axleTable) checkTotals() error {
	for _, check := range t.totals {
		if err := check(); err != nil {
			return err
		}
	}
	return nil
}

func (t *axleTable) readRow(row table.Row) error {
	c := t.readColumns(row)
	filled := row.Filled()
	label, _ := cutLabel(filled[0])
	weighed := startsWithDigit(c.text(t.weights().topic))
	switch fact, isFact := factOf(label); {
	// "Truck" may also say whose axle it is, and "No. 3" which.
	case weighed && (fact.topic == nameColumn || subjectOf(label) == paperwork && numberedAxle.MatchString(label)):
		t.readEntry(c)
	case isFact && fact.topic != grossColumn,
		len(filled) <= 2 && (subjectOf(label) == paperwork || subjectOf(label) == runningGear),
		len(filled) <= 2 && subjectOf(label) != unfamiliar && !weighed && (len(filled) == 2 || label != filled[0]):
		return t.readLabelled(row)
	case totalLabel.MatchString(text.Key(label)) || totalLabel.MatchString(text.Key(c.text(axleColumn))):
		t.readTotal(c, fact.unit)
	case isRemark(row):
		return t.readLabelled(row)
	default:
		t.readEntry(c)
	}
	return cmp.Or(c.err, t.readLabelled(t.beside(row)))
}

var twoFigures = regexp.MustCompile(`\s\d[\d.,]*[\s,;|]+\d[\d.,]*(\s|$)`)

// isRemark reports whether a row is a sentence or a comment, rather than an axle that lacks its
// weight or was typed into one cell.
func isRemark(row table.Row) bool {
	const fewestWords = 4
	filled := row.Filled()
	if table.IsComment(row) {
		return !slices.ContainsFunc(filled[1:], startsWithDigit)
	}
	return len(filled) == 1 && !startsWithDigit(filled[0]) && len(strings.Fields(filled[0])) >= fewestWords &&
		!twoFigures.MatchString(filled[0])
}

func startsWithDigit(cell string) bool { return cell != "" && cell[0] >= '0' && cell[0] <= '9' }

func (t *axleTable) readEntry(c *cells) {
	e := &axleEntry{
		cells:     c,
		weightKip: c.quantity(weightColumn), eachKip: c.quantity(eachWeightColumn), groupKip: c.quantity(groupWeightColumn),
		spacingFt:   c.quantity(t.spacings().topic),
		withinFt:    c.list(t.column(withinColumn), c.text(withinColumn)),
		wheelGapsFt: c.list(t.column(gapsColumn), c.text(gapsColumn)),
	}
	e.withinFt = slices.DeleteFunc(e.withinFt, func(ft float64) bool { return ft == 0 && len(e.withinFt) == 1 })
	e.groupSize = t.readSize(c)
	if e.axleKip() == 0 && !t.has(groupWeightColumn) {
		c.fail(t.weights(), errNoWeight)
	}
	c.failRow(cmp.Or(axleWeight.check("a weight", e.axleKip()), checkAxle(vehicle.Axle{WheelGapsFt: e.wheelGapsFt})))
	if t.spacings().topic != fromFrontColumn {
		c.failRow(axleSpacing.check("a spacing", e.spacingFt))
	}
	for _, fact := range wholeVehicle {
		t.readFact(c, t.column(fact), c.text(fact))
	}
	t.entries = append(t.entries, e)
}

var errNoWeight = errors.New("the weight is missing or zero")

// axleKip is the row's weight from a column that is not headed as the group's.
func (e *axleEntry) axleKip() float64 { return cmp.Or(e.eachKip, e.weightKip) }

// addAxle appends an axle of the row to the vehicle.
func (t *axleTable) addAxle(e *axleEntry, weightKip, spacingFt float64) {
	axle := vehicle.Axle{WeightKip: weightKip, SpacingFt: spacingFt, WheelGapsFt: slices.Clone(e.wheelGapsFt)}
	if weightKip == 0 {
		e.fail(t.weights(), errNoWeight)
	}
	e.failRow(checkAxle(axle))
	t.vehicle.Axles = append(t.vehicle.Axles, axle)
}
