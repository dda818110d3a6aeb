package input

import (
	"cmp"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/spanpass/spanpass/engine/vehicle"
	"github.com/spanpass/spanpass/internal/input/measure"
	"github.com/spanpass/spanpass/internal/input/table"
	"github.com/spanpass/spanpass/internal/input/text"
)

var (
	axleColumn   = &topic{headings: "axle axle_no axle_number axle_num axle_id no number"}
	weightColumn = &topic{"weight axle_weight weight_per_axle load axle_load wt axle_wt mass axle_mass", measure.Kip}
	spacingAhead = &topic{"spacing axle_spacing " + phrases("spacing axle_spacing distance", "from to",
		"previous previous_axle prev prev_axle prior_axle preceding_axle axle_ahead"), measure.Foot}
	spacingBehind = &topic{phrases("spacing axle_spacing distance", "to", "next next_axle axle_behind"), measure.Foot}
	gapsColumn    = &topic{"wheel_gaps wheel_gap gauge gage axle_gauge track", measure.Foot}
	nameColumn    = &topic{headings: "vehicle vehicle_name truck"}
	heightColumn  = &topic{"height overall_height vehicle_height total_height", measure.Foot}
	widthColumn   = &topic{"width overall_width vehicle_width total_width", measure.Foot}
	lengthColumn  = &topic{"length overall_length vehicle_length total_length", measure.Foot}
	grossColumn   = &topic{"gross gross_weight gross_vehicle_weight total_weight gvw", measure.Kip}

	vehicleWords = newVocabulary(axleColumn, weightColumn, spacingAhead, spacingBehind, gapsColumn,
		nameColumn, heightColumn, widthColumn, lengthColumn, grossColumn)
	isAxleHeader = vehicleWords.header(weightColumn, spacingAhead, spacingBehind, axleColumn)
)

// axleTable is the state of reading a table of one axle a row.
type axleTable struct {
	*sheet
	vehicle vehicle.Vehicle
	// rows are the axles' own, and totals the checks to make once all have been read.
	rows   []*cells
	totals []func() error
}

func readAxleTable(s *sheet) (vehicle.Vehicle, error) {
	if s.has(spacingAhead) && s.has(spacingBehind) {
		return vehicle.Vehicle{}, fmt.Errorf("%s: there are two columns of spacings; keep one", s.Place(s.Header))
	}
	t := axleTable{sheet: s}
	for _, row := range s.Titles {
		if err := t.readLabelled(row); err != nil {
			return vehicle.Vehicle{}, err
		}
	}
	for _, row := range s.rows {
		if err := t.readRow(row); err != nil {
			return vehicle.Vehicle{}, err
		}
	}
	if err := t.finish(); err != nil {
		return vehicle.Vehicle{}, err
	}
	return t.vehicle, nil
}

func (t *axleTable) readRow(row table.Row) error {
	c := t.read(row)
	label, _, _ := strings.Cut(row.Filled()[0], ":")
	switch fact, isFact := factOf(label); {
	case fact.topic == nameColumn && startsWithDigit(c.text(weightColumn)): // "Truck" may also say whose axle it is
		t.readAxle(c)
	case isFact && fact.topic != grossColumn:
		return t.readLabelled(row)
	case totalLabel.MatchString(text.Key(label)) || totalLabel.MatchString(text.Key(c.text(axleColumn))):
		t.readTotal(c, fact.unit)
	case isRemark(row):
		return nil
	default:
		t.readAxle(c)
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
	return len(filled) == 1 && !startsWithDigit(filled[0]) && len(strings.Fields(filled[0])) >= fewestWords && !twoFigures.MatchString(filled[0])
}

func startsWithDigit(cell string) bool { return cell != "" && cell[0] >= '0' && cell[0] <= '9' }

func (t *axleTable) spacingColumn() *topic {
	if t.has(spacingBehind) {
		return spacingBehind
	}
	return spacingAhead
}

func (t *axleTable) readAxle(c *cells) {
	axle := vehicle.Axle{
		WeightKip:   c.quantity(weightColumn),
		SpacingFt:   c.quantity(t.spacingColumn()),
		WheelGapsFt: c.list(t.column(gapsColumn), c.text(gapsColumn)),
	}
	if axle.WeightKip == 0 {
		c.fail(t.column(weightColumn), errors.New("the weight is missing or zero"))
	}
	c.fail(t.column(axleColumn), t.checkLabel(c.text(axleColumn)))
	c.failRow(checkAxle(axle))
	for _, fact := range wholeVehicle {
		t.readFact(c, t.column(fact), c.text(fact))
	}
	t.vehicle.Axles, t.rows = append(t.vehicle.Axles, axle), append(t.rows, c)
}

var (
	numberedAxle = regexp.MustCompile(`(?i)^(?:axle)? *#? *(\d+)(?:[.,]0*)?(?: *[(:] *\pL.*| +\pL.*)?$`)
	axleGroup    = regexp.MustCompile(`(?i)\d *(-|–|,|&|\+|/|to|and) *[1-9]|^\D*(tandem|tridem|quad|group)\D*$`)
)

// checkLabel uses the axle column to notice a row that is lost, out of order, or a whole group.
func (t *axleTable) checkLabel(label string) error {
	if axleGroup.MatchString(label) {
		return fmt.Errorf("%.40q is a group of axles; give each axle a row of its own", label)
	}
	next := len(t.rows) + 1
	switch match := numberedAxle.FindStringSubmatch(label); {
	case match != nil && strings.TrimLeft(match[1], "0") != strconv.Itoa(next):
		return fmt.Errorf("this is axle %.10s, but axle %d comes next; a row is missing or out of order", match[1], next)
	case match == nil && next > 2 && numberedAxle.MatchString(t.rows[0].text(axleColumn)) && numberedAxle.MatchString(t.rows[next-2].text(axleColumn)):
		return fmt.Errorf(`the axles above are numbered, but this row is not; number it %d, or label it "Total"`, next)
	}
	return nil
}

func (t *axleTable) finish() error {
	axles := t.vehicle.Axles
	if len(axles) == 0 {
		return fmt.Errorf("%s: no axles follow the header", t.Place(t.Header))
	}
	if err := cmp.Or(t.refuseBareTotal(), t.alignSpacings()); err != nil {
		return err
	}
	for _, check := range t.totals {
		if err := check(); err != nil {
			return err
		}
	}
	return nil
}

// alignSpacings makes each spacing the distance from the axle ahead, and requires it of all but the first.
func (t *axleTable) alignSpacings() error {
	axles, col := t.vehicle.Axles, t.column(t.spacingColumn())
	last, lone := len(axles)-1, 0 // lone is the axle that has no neighbour to measure to
	if t.has(spacingBehind) {
		lone = last
	}
	for i, c := range t.rows {
		switch {
		case last > 0 && col.at < 0:
			return fmt.Errorf("%s: the header has no column of spacings, such as spacing_ft", t.Place(t.Header))
		case i == lone && axles[i].SpacingFt != 0 && lone == 0:
			c.fail(col, errors.New("a spacing is the distance from the axle ahead, so the first axle has none; "+
				`if these are distances to the next axle, head the column "Spacing to next"`))
		case i == lone && axles[i].SpacingFt != 0:
			c.fail(col, errors.New("the last axle has no next one"))
		case i != lone && axles[i].SpacingFt == 0:
			c.fail(col, errors.New("the spacing is missing or zero, but two axles cannot be in one place"))
		}
		if c.err != nil {
			return c.err
		}
	}
	for i := lone; i > 0; i-- {
		axles[i].SpacingFt, axles[i-1].SpacingFt = axles[i-1].SpacingFt, 0
	}
	return nil
}
