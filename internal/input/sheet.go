package input

import (
	"fmt"
	"slices"
	"strings"

	"github.com/spanpass/spanpass/internal/input/measure"
	"github.com/spanpass/spanpass/internal/input/table"
	"github.com/spanpass/spanpass/internal/input/text"
)

// sheet is a table whose columns have been recognised.
type sheet struct {
	table.Table
	columns map[*topic][]column
	rows    []table.Row
	// dayFirst is a date in the table that can only be day/month/year.
	dayFirst string
}

// sheets finds the file's tables. It returns table.ErrNoHeader for a file of any other form.
func (v vocabulary) sheets(f File, maxBytes, maxRows int, isHeader func([]string) bool) ([]sheet, error) {
	tables, err := table.Find(f.Data, int64(maxBytes), isHeader)
	if err != nil {
		return nil, err
	}
	sheets := make([]sheet, len(tables))
	for i, t := range tables {
		s := sheet{Table: t, columns: map[*topic][]column{}}
		if s.rows, err = t.All(maxRows, maxBytes); err != nil {
			return nil, err
		}
		if err := s.readHeader(v); err != nil {
			return nil, fmt.Errorf("%s: %w", t.Place(t.Header), err)
		}
		s.rows = slices.DeleteFunc(s.rows, func(row table.Row) bool { return isRule(row) || slices.Equal(row.Filled(), t.Header.Filled()) })
		sheets[i], maxRows = s, maxRows-len(s.rows)
	}
	return sheets, nil
}

// isRule reports whether a row is only a line of dashes or the like.
func isRule(row table.Row) bool {
	return !slices.ContainsFunc(row.Cells, func(cell string) bool { return strings.Trim(cell, "-–—=_`") != "" })
}

func (s *sheet) readHeader(v vocabulary) error {
	units := s.takeUnitsRow(v)
	for at, heading := range s.Header.Cells {
		c, known := v.recognise(heading)
		if !known {
			if err := v.refuseUnknown(heading); err != nil {
				return err
			}
			continue
		}
		if below := text.Key(units.Cell(at)); below != "" && c.topic.unit.Kind != nil {
			if c.unit != "" && !sameUnit(c.topic.unit.Kind, c.unit, below) {
				return fmt.Errorf("the column %.60q has the unit %.20q below it", heading, units.Cell(at))
			}
			c.unit = below
		}
		if twin := slices.IndexFunc(s.columns[c.topic], func(other column) bool { return other.number == c.number }); twin >= 0 {
			return fmt.Errorf("the columns %.60q and %.60q give the same thing; keep one", s.columns[c.topic][twin].heading, heading)
		}
		c.at = at
		s.columns[c.topic] = append(s.columns[c.topic], c)
	}
	return nil
}

func sameUnit(kind *measure.Kind, a, b string) bool {
	first, firstKnown := kind.Unit(a)
	second, secondKnown := kind.Unit(b)
	return firstKnown && secondKnown && first.To(second, 1) == 1
}

// takeUnitsRow removes and returns a row below the header that has no digit, and a unit for some quantity.
func (s *sheet) takeUnitsRow(v vocabulary) table.Row {
	if len(s.rows) == 0 || slices.ContainsFunc(s.rows[0].Cells, func(cell string) bool { return strings.ContainsAny(cell, "0123456789") }) {
		return table.Row{}
	}
	first := s.rows[0]
	for at, heading := range s.Header.Cells {
		if c, known := v.recognise(heading); known && c.topic.unit.Kind != nil && isUnit(text.Key(first.Cell(at))) {
			s.rows = s.rows[1:]
			return first
		}
	}
	return table.Row{}
}

// beside returns the part of a row that lies beyond the last heading.
func (s *sheet) beside(row table.Row) table.Row {
	last := len(s.Header.Cells)
	for last > 0 && s.Header.Cells[last-1] == "" {
		last--
	}
	return table.Row{Number: row.Number, Cells: row.Cells[min(last, len(row.Cells)):]}
}

// column returns the topic's column, which is at -1 if the table has none.
func (s *sheet) column(t *topic) column {
	if found := s.columns[t]; len(found) > 0 {
		return found[0]
	}
	return column{at: -1, topic: t}
}

func (s *sheet) has(t *topic) bool { return len(s.columns[t]) > 0 }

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
