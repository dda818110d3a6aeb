package input

import (
	"cmp"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/spanpass/spanpass/internal/input/table"
	"github.com/spanpass/spanpass/internal/input/text"
)

// factOf recognizes the label of something that holds for the whole vehicle.
func factOf(label string) (column, bool) {
	if text.Key(label) == "name" {
		return column{heading: label, topic: nameColumn}, true
	}
	col, known := vehicleWords.recognise(label)
	if col.topic == countColumn {
		col.topic = totalAxles
	}
	if !known || !slices.Contains(wholeVehicle, col.topic) {
		return column{}, false
	}
	return col, true
}

func isFact(label string) bool {
	_, is := factOf(label)
	return is
}

var afterLabel = regexp.MustCompile(`^([^:=]*[^\d:=])[:=](.*)$`)

// cutLabel parts a cell such as "Height: 14 ft" or "Height 14 ft".
func cutLabel(cell string) (label, value string) {
	if parts := afterLabel.FindStringSubmatch(cell); parts != nil {
		return text.Trim(parts[1]), text.Trim(parts[2])
	}
	if at := strings.IndexAny(cell, "0123456789"); at > 0 {
		if col, is := factOf(cell[:at]); is && col.topic != nameColumn && col.topic != totalAxles {
			return text.Trim(cell[:at]), cell[at:]
		}
	}
	return cell, ""
}

// readTitles reads the rows above the header. A row of labels may have its values in the row below.
func (t *axleTable) readTitles() error {
	for i := 0; i < len(t.Titles); i++ {
		row := t.Titles[i]
		labels := slices.DeleteFunc(row.Filled(), func(cell string) bool { return !isFact(cell) })
		if len(labels) >= 2 && i+1 < len(t.Titles) && !slices.ContainsFunc(row.Cells, startsWithDigit) &&
			!slices.ContainsFunc(t.Titles[i+1].Cells, isFact) {
			i++
			if err := t.readStacked(row, t.Titles[i]); err != nil {
				return err
			}
		} else if err := t.readLabelled(row); err != nil {
			return err
		}
	}
	return nil
}

func (t *axleTable) readStacked(labels, values table.Row) error {
	for at := range max(len(labels.Cells), len(values.Cells)) {
		pair := table.Row{Number: values.Number, Cells: []string{labels.Cell(at), values.Cell(at)}}
		if err := t.readLabelled(pair); err != nil {
			return err
		}
	}
	return nil
}

// readLabelled takes the facts from cells above, below or beside the axles, such as: Height, 14' 6".
func (t *axleTable) readLabelled(row table.Row) error {
	var parts []string
	for _, cell := range row.Filled() {
		label, value := cutLabel(cell)
		parts = append(parts, label)
		if value != "" {
			parts = append(parts, value)
		}
	}
	c := &cells{sheet: t.sheet, row: row}
	for len(parts) > 0 {
		label, value := parts[0], ""
		parts = parts[1:]
		if len(parts) > 0 && (!isFact(parts[0]) || isFact(label) && len(parts) == 1) {
			value, parts = parts[0], parts[1:]
		}
		for len(parts) > 0 && isUnit(text.Key(parts[0])) {
			value, parts = value+" "+parts[0], parts[1:]
		}
		col, known := factOf(label)
		if !known {
			t.ignoreLabelled(c, label, value)
			continue
		}
		if len(parts) > 0 && startsWithDigit(parts[0]) && col.topic != nameColumn {
			c.fail(col, errors.New("its value is spread over several cells"))
		}
		t.readFact(c, col, value)
	}
	return c.err
}

var aboutTrip = regexp.MustCompile(`^(route|origin|destination|from|to)$`)

// ignoreLabelled refuses a label that is not known, or a title, unless it cannot describe a load.
func (t *axleTable) ignoreLabelled(c *cells, label, value string) {
	whole := strings.TrimSpace(label + " " + value)
	t.ignoredText = append(t.ignoredText, whole)
	about := subjectOf(label)
	if aboutTrip.MatchString(keyOf(label)) {
		about = paperwork
	}
	switch {
	case about != unfamiliar && value != "":
		c.failRow(t.checkValue(about, t.expectAxlesIn(c, value)))
	case !isPlain(value) && (startsWithDigit(value) || onlyFigure.MatchString(value) || weighty.MatchString(keyOf(label))):
		c.failRow(fmt.Errorf("unknown label %.60q, which is not safe to ignore: it could describe the load. "+
			"The labels that are read are Height, Width, Length, Gross, Wheelbase, Number of axles and Vehicle, "+
			"each for the whole vehicle with its load", label))
	default:
		c.failRow(t.checkRemark(t.expectAxlesIn(c, whole)))
	}
}

var statedAxles = regexp.MustCompile(`(?i)\b(\d{1,4}|` + numberWords + `)[ -]*axles?\b`)

// axlesIn adds up the counts in words such as "3-axle tractor, four-axle lowboy".
func axlesIn(words string) (sum int) {
	for _, match := range statedAxles.FindAllStringSubmatch(words, -1) {
		count, _ := strconv.Atoi(match[1]) // a name is looked up instead
		sum += max(count, sizeNames[strings.ToLower(match[1])])
	}
	return sum
}

// expectAxlesIn notes the check that a title such as "7-axle lowboy" allows, and returns its other words.
func (t *axleTable) expectAxlesIn(c *cells, title string) string {
	stated := axlesIn(title)
	if stated == 0 {
		return title
	}
	t.totals = append(t.totals, func() error {
		c.failRow(t.checkAxleCount(stated))
		return c.err
	})
	return statedAxles.ReplaceAllString(title, "")
}

func (t *axleTable) checkAxleCount(stated int) error {
	if listed := len(t.vehicle.Axles); listed != stated {
		return fmt.Errorf("it says that there are %d axles, but the table lists %d", stated, listed)
	}
	return nil
}

// readFact takes something that holds for the whole vehicle. It may be repeated, but not contradicted.
func (t *axleTable) readFact(c *cells, col column, cell string) {
	switch {
	case isBlank(cell):
	case col.topic == nameColumn:
		t.readName(c, col, cell)
	case col.topic == grossColumn:
		col.unit = cmp.Or(col.unit, t.weights().unit)
		t.expectGross(c, col, c.value(col, cell))
	case col.topic == wheelbase:
		t.expectWheelbase(c, col, c.value(col, cell))
	case col.topic == totalAxles:
		t.expectAxleCount(c, col, cell)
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

func (t *axleTable) readName(c *cells, col column, name string) {
	if t.vehicle.Name != "" && t.vehicle.Name != name {
		c.fail(col, fmt.Errorf("%.40q is a second vehicle after %.40q; a file holds one", name, t.vehicle.Name))
	}
	t.vehicle.Name = name
	t.totals = append(t.totals, func() error {
		// A name may count the axles of its trailer alone.
		if stated := axlesIn(name); stated > len(t.vehicle.Axles) {
			c.fail(col, t.checkAxleCount(stated))
		}
		return c.err
	})
}
