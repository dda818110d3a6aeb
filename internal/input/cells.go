package input

import (
	"fmt"
	"slices"
	"strings"

	"github.com/spanpass/spanpass/internal/input/measure"
	"github.com/spanpass/spanpass/internal/input/table"
	"github.com/spanpass/spanpass/internal/input/text"
	"github.com/spanpass/spanpass/internal/permit"
)

// cells reads one row by topic, and keeps the first fault, so that its user need check only once.
type cells struct {
	sheet *sheet
	row   table.Row
	err   error
}

func (s *sheet) read(row table.Row) *cells {
	c := &cells{sheet: s, row: row}
	for at, cell := range row.Cells {
		// A workbook's cells cannot slide, so there a remark beside the table does no harm.
		if cell != "" && s.Sheet == "" && at >= s.lastHeading() {
			c.failRow(fmt.Errorf("%.40q lies beyond the last column; a value that holds the separator, as 21,500 does, needs quotes", cell))
		}
	}
	return c
}

func (s *sheet) lastHeading() int {
	last := len(s.Header.Cells)
	for last > 0 && s.Header.Cells[last-1] == "" {
		last--
	}
	return last
}

// column returns the topic's column, which is at -1 if the table has none.
func (s *sheet) column(t *topic) column {
	if found := s.columns[t]; len(found) > 0 {
		return found[0]
	}
	return column{at: -1, topic: t}
}

func (s *sheet) has(t *topic) bool { return len(s.columns[t]) > 0 }

func (c *cells) fail(col column, err error) {
	if err != nil && c.err == nil {
		c.err = fmt.Errorf("%s, column %.60q: %w", c.sheet.Place(c.row), col.heading, err)
	}
}

func (c *cells) failRow(err error) {
	if err != nil && c.err == nil {
		c.err = fmt.Errorf("%s: %w", c.sheet.Place(c.row), err)
	}
}

func (c *cells) text(t *topic) string { return c.row.Cell(c.sheet.column(t).at) }

// isBlank takes the ways in which people write "nothing here".
func isBlank(cell string) bool {
	return slices.Contains([]string{"", "-", "--", "–", "—", "n/a", "na", "none"}, strings.ToLower(text.Trim(cell)))
}

// quantity is zero for a blank cell.
func (c *cells) quantity(t *topic) float64 { return c.value(c.sheet.column(t), c.text(t)) }

func (c *cells) value(col column, cell string) float64 {
	if isBlank(cell) {
		return 0
	}
	assumed, _ := col.topic.unit.Kind.Unit(col.unit)
	value, err := c.sheet.Notation.Quantity(cell, assumed, col.topic.unit)
	if _, bare := c.sheet.Notation.Number(cell); err != nil && bare == nil && measure.IsTon(col.unit) {
		err = fmt.Errorf("the heading %w", measure.ErrTon)
	}
	if cell == "0" { // the same in every unit
		return 0
	}
	c.fail(col, err)
	return value
}

// list reads a cell of several quantities.
func (c *cells) list(col column, cell string) []float64 {
	if isBlank(cell) {
		return nil
	}
	items := c.sheet.Notation.List(cell)
	values := make([]float64, len(items))
	for i, item := range items {
		values[i] = c.value(col, text.Trim(item))
	}
	return values
}

// date is empty for a blank cell.
func (c *cells) date(t *topic) permit.Date {
	cell := c.text(t)
	if isBlank(cell) {
		return ""
	}
	day, err := c.sheet.Date(cell)
	if other := c.sheet.dayFirst; other != "" && measure.Reversible(cell) {
		err = fmt.Errorf("%.40q may put the day first, as %.40q in this table does; write year-month-day", cell, other)
	}
	c.fail(c.sheet.column(t), err)
	return permit.Date(day)
}

// noteDayFirst looks for a date that casts doubt on the order of all the others.
func (s *sheet) noteDayFirst(dates ...*topic) {
	for _, row := range s.rows {
		for _, t := range dates {
			if cell := row.Cell(s.column(t).at); measure.DayFirst(cell) {
				s.dayFirst = cell
				return
			}
		}
	}
}

// flag reads yes or no, or the two words that say the same in this column.
func (c *cells) flag(t *topic, yes, no string) bool {
	switch cell := c.text(t); strings.ToLower(cell) {
	case yes, "yes", "y", "true", "1", "x":
		return true
	case no, "no", "n", "false", "0":
	default:
		if !isBlank(cell) {
			c.fail(c.sheet.column(t), fmt.Errorf("%.40q is neither yes nor no", cell))
		}
	}
	return false
}

// isAside reports whether a row of a list is a comment, or a total that names nothing else.
func isAside(row table.Row) bool {
	filled := row.Filled()
	if table.IsComment(row) && len(filled) <= 2 {
		return true
	}
	label := text.Key(filled[0])
	return (label == "total" || label == "totals" || label == "grand_total") &&
		!slices.ContainsFunc(filled[1:], func(cell string) bool { return strings.Trim(cell, "0123456789., ") != "" })
}
