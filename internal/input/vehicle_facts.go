package input

import (
	"cmp"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/spanpass/spanpass/internal/input/table"
	"github.com/spanpass/spanpass/internal/input/text"
)

// factOf recognises the label of something that holds for the whole vehicle.
func factOf(label string) (column, bool) {
	if text.Key(label) == "name" {
		return column{heading: label, topic: nameColumn}, true
	}
	col, known := vehicleWords.recognise(label)
	if !known || !slices.Contains(wholeVehicle, col.topic) {
		return column{}, false
	}
	return col, true
}

var aboutClearance = regexp.MustCompile(`(^|_)(height|width)(_|$)`)

// readLabelled takes the facts from cells above, below or beside the axles, such as: Height, 14' 6".
func (t *axleTable) readLabelled(row table.Row) error {
	var parts []string
	for _, cell := range row.Filled() {
		label, value, _ := strings.Cut(cell, ":")
		if parts = append(parts, label); text.Trim(value) != "" {
			parts = append(parts, text.Trim(value))
		}
	}
	c := &cells{sheet: t.sheet, row: row}
	for len(parts) >= 2 {
		label, value := parts[0], parts[1]
		col, isFact := factOf(label)
		if !isFact {
			if key := text.Key(label); aboutClearance.MatchString(key) && !aboutTires.MatchString(key) && startsWithDigit(value) {
				c.failRow(fmt.Errorf(`unknown label %.60q; the vehicle's own size is labelled "Height" or "Width"`, label))
			}
			parts = parts[1:]
			continue
		}
		if parts = parts[2:]; len(parts) > 0 && isUnit(text.Key(parts[0])) {
			value, parts = value+" "+parts[0], parts[1:]
		}
		if len(parts) > 0 && startsWithDigit(parts[0]) && col.topic != nameColumn {
			c.fail(col, errors.New("its value is spread over several cells"))
		}
		t.readFact(c, col, value)
	}
	return c.err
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
