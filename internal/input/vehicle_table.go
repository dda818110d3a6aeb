package input

import (
	"cmp"
	"errors"
	"fmt"
	"math"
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
	spacingAhead = &topic{"spacing axle_spacing distance spacing_from_previous spacing_from_previous_axle spacing_from_axle_ahead " +
		"distance_from_previous distance_from_previous_axle distance_from_axle_ahead", measure.Foot}
	spacingBehind = &topic{"spacing_to_next spacing_to_next_axle distance_to_next distance_to_next_axle", measure.Foot}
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
		if _, err := t.readLabelled(row); err != nil {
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

var totalLabel = regexp.MustCompile(`^(grand_)?(totals?|sum|gross|gvw)(_|$)`)

func (t *axleTable) readRow(row table.Row) error {
	filled := row.Filled()
	label := text.Key(filled[0])
	inWeightColumn := row.Cell(t.column(weightColumn).at)
	if c, _ := vehicleWords.recognise(filled[0]); c.topic != grossColumn || c.unit != "" || inWeightColumn == "" {
		if labelled, err := t.readLabelled(row); labelled {
			return err
		}
	}
	c := t.read(row)
	switch {
	case totalLabel.MatchString(label) || totalLabel.MatchString(text.Key(c.text(axleColumn))):
		t.readTotal(c)
	case isRemark(row):
		return nil
	default:
		t.readAxle(c)
	}
	return c.err
}

// isRemark reports whether a row is a sentence or a comment, rather than an axle that lacks its weight.
func isRemark(row table.Row) bool {
	const fewestWords = 4
	filled := row.Filled()
	return table.IsComment(row) && !slices.ContainsFunc(filled[1:], startsWithDigit) ||
		len(filled) == 1 && !startsWithDigit(filled[0]) && len(strings.Fields(filled[0])) >= fewestWords
}

func startsWithDigit(cell string) bool { return cell != "" && cell[0] >= '0' && cell[0] <= '9' }

// readLabelled takes the facts from a row above or below the axles, such as: Height, 14' 6".
func (t *axleTable) readLabelled(row table.Row) (labelled bool, err error) {
	var parts []string
	for _, cell := range row.Filled() {
		label, value, _ := strings.Cut(cell, ":")
		if parts = append(parts, label); text.Trim(value) != "" {
			parts = append(parts, text.Trim(value))
		}
	}
	c := &cells{sheet: t.sheet, row: row}
	for len(parts) >= 2 {
		col, known := vehicleWords.recognise(parts[0])
		if text.Key(parts[0]) == "name" {
			col.topic, known = nameColumn, true
		}
		if !known || !slices.Contains(wholeVehicle, col.topic) {
			break
		}
		value := parts[1]
		if parts, labelled = parts[2:], true; len(parts) > 0 && isUnit(text.Key(parts[0])) {
			value, parts = value+" "+parts[0], parts[1:]
		} else if len(parts) > 0 && startsWithDigit(parts[0]) {
			c.fail(col, errors.New("its value is spread over several cells"))
		}
		t.readFact(c, col, value)
	}
	return labelled, c.err
}

var wholeVehicle = []*topic{nameColumn, heightColumn, widthColumn, lengthColumn, grossColumn}

// readFact takes something that holds for the whole vehicle. It may be repeated, but not contradicted.
func (t *axleTable) readFact(c *cells, col column, cell string) {
	switch {
	case isBlank(cell):
	case col.topic == nameColumn:
		if t.vehicle.Name != "" && t.vehicle.Name != cell {
			c.fail(col, fmt.Errorf("%.40q is a second vehicle after %.40q; a file holds one", cell, t.vehicle.Name))
		}
		t.vehicle.Name = cell
	case col.topic == grossColumn:
		col.unit = cmp.Or(col.unit, t.column(weightColumn).unit)
		t.expectGross(c, col, c.value(col, cell))
	default:
		v := &t.vehicle
		held := map[*topic]*float64{heightColumn: &v.HeightFt, widthColumn: &v.WidthFt, lengthColumn: &v.LengthFt}[col.topic]
		value := c.value(col, cell)
		if *held != 0 && *held != value {
			c.fail(col, fmt.Errorf("%s ft differs from the %s ft given above", figure(value), figure(*held)))
		}
		*held = value
	}
}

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
	numberedAxle = regexp.MustCompile(`(?i)^(?:axle)? *#? *(\d+)(?:[.,]0*)?$`)
	axleGroup    = regexp.MustCompile(`(?i)\d *(-|–|,|&|\+|/|to|and) *[1-9]|^\D*(tandem|tridem|quad|group)\D*$`)
)

// checkLabel uses the axle column to notice a row that is lost, out of order, or a whole group.
func (t *axleTable) checkLabel(label string) error {
	if axleGroup.MatchString(label) {
		return fmt.Errorf("%.40q is a group of axles; give each axle a row of its own", label)
	}
	if match := numberedAxle.FindStringSubmatch(label); match != nil && strings.TrimLeft(match[1], "0") != strconv.Itoa(len(t.rows)+1) {
		return fmt.Errorf("this is axle %.10s, but axle %d comes next; a row is missing or out of order", match[1], len(t.rows)+1)
	}
	return nil
}

func (t *axleTable) readTotal(c *cells) {
	weights, spacings := t.column(weightColumn), t.column(t.spacingColumn())
	switch filled := c.row.Filled(); {
	case startsWithDigit(c.text(weightColumn)):
		t.expectGross(c, weights, c.quantity(weightColumn))
	case len(filled) > 1 && c.text(weightColumn) != "" && c.text(spacings.topic) == filled[1]:
		// The label has the weight's cell, so the figure beside it may be either total.
		if gross, err := t.Notation.Quantity(filled[1], unitOf(weights), measure.Kip); err == nil && !t.isWheelbase(spacings, filled[1]) {
			t.expectGross(c, weights, gross)
		}
		return
	}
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

func unitOf(c column) measure.Unit {
	unit, _ := c.topic.unit.Kind.Unit(c.unit)
	return unit
}

func (t *axleTable) isWheelbase(spacings column, cell string) bool {
	feet, err := t.Notation.Quantity(cell, unitOf(spacings), measure.Foot)
	return err == nil && agrees(feet, t.vehicle.WheelbaseFt())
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
