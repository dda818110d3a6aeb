package input

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/spanpass/spanpass/internal/input/measure"
	"github.com/spanpass/spanpass/internal/input/table"
	"github.com/spanpass/spanpass/internal/input/text"
)

// sheet is a table whose columns have been recognized.
type sheet struct {
	table.Table
	words   vocabulary
	columns map[*topic][]column
	unread  []unreadColumn
	rows    []table.Row
	// ofAxles is set where each row is an axle or a group.
	ofAxles bool
	// dayFirst is a date in the table that can only be day/month/year.
	dayFirst string
	// ignoredText is the titles and remarks that were not read, and ignoredColumns the known columns that were not.
	ignoredText, ignoredColumns []string
}

// sheets finds the file's tables. It returns table.ErrNoHeader for a file of any other form.
func (v vocabulary) sheets(f File, maxBytes, maxRows int, isHeader func([]string) bool) ([]sheet, error) {
	tables, err := table.Find(f.Data, int64(maxBytes), isHeader)
	if err != nil {
		return nil, err
	}
	sheets := make([]sheet, len(tables))
	for i, t := range tables {
		rows, err := t.All(maxRows, maxBytes)
		if err != nil {
			return nil, err
		}
		if sheets[i], err = v.sheet(t, rows); err != nil {
			return nil, err
		}
		maxRows -= len(sheets[i].rows)
	}
	return sheets, nil
}

func (v vocabulary) sheet(t table.Table, rows []table.Row) (sheet, error) {
	s := sheet{Table: t, words: v, columns: map[*topic][]column{}}
	header := t.Header.Filled()
	s.rows = slices.DeleteFunc(rows, func(row table.Row) bool { return isRule(row) || slices.Equal(row.Filled(), header) })
	if err := s.readHeader(); err != nil {
		return s, fmt.Errorf("%s: %w", t.Place(t.Header), err)
	}
	return s, nil
}

// isRule reports whether a row is only a line of dashes or the like.
func isRule(row table.Row) bool {
	return !slices.ContainsFunc(row.Cells, func(cell string) bool { return strings.Trim(cell, "-–—=_`") != "" })
}

func (s *sheet) readHeader() error {
	units := s.takeUnitsRow()
	s.Header.Cells = append(s.Header.Cells, make([]string, max(0, len(units.Cells)-len(s.Header.Cells)))...)
	for at := range s.Header.Cells {
		if at > 0 && s.Header.Cells[at] == "" && isUnit(text.Key(units.Cell(at))) { // one heading over feet and inches
			s.Header.Cells[at] = s.Header.Cells[at-1]
		}
	}
	for at, heading := range s.Header.Cells[:s.width()] {
		var err error
		c, known := s.words.recognise(heading)
		switch c.at = at; {
		case !known:
			err = s.noteUnknown(at, strings.TrimSpace(heading+" "+units.Cell(at)))
		case c.topic.unit.Kind != nil:
			err = s.addQuantity(c, units.Cell(at))
		default:
			err = cmp.Or(s.checkRemark(units.Cell(at)), s.add(c))
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// addQuantity takes a column's unit from the cell below its heading, if that has one.
func (s *sheet) addQuantity(c column, below string) error {
	kind := c.topic.unit.Kind
	if unit := unitSpelling(text.Key(below)); unit != "" {
		_, known := kind.Unit(unit)
		if !known && unit != feetAndInches && !measure.IsTon(unit) ||
			c.unit != "" && c.unit != unit && !sameUnit(kind, c.unit, unit) {
			return fmt.Errorf("the column %.60q has the unit %.20q below it", c.heading, below)
		}
		c.unit = unit
	}
	for i, feet := range s.columns[c.topic] {
		if feet.at == c.at-1 && feet.number == c.number && sameUnit(kind, feet.unit, "ft") && sameUnit(kind, c.unit, "in") {
			s.columns[c.topic][i].inchesAt = c.at
			return nil
		}
	}
	return s.add(c)
}

func (s *sheet) add(c column) error {
	for _, other := range s.columns[c.topic] {
		if other.number == c.number {
			return twoColumns(other, c)
		}
	}
	s.columns[c.topic] = append(s.columns[c.topic], c)
	return nil
}

func twoColumns(a, b column) error {
	if a.topic == weightColumn || a.topic == eachWeightColumn {
		return fmt.Errorf("there are two columns of weights, %.60q and %.60q; keep only the one that holds the loaded weights, "+
			"with its unit", a.heading, b.heading)
	}
	return fmt.Errorf("the columns %.60q and %.60q give the same thing; keep one", a.heading, b.heading)
}

// inOrder lists the recognized columns from the left.
func (s *sheet) inOrder() []column {
	all := slices.Concat(slices.Collect(maps.Values(s.columns))...)
	slices.SortFunc(all, func(a, b column) int { return a.at - b.at })
	return all
}

func sameUnit(kind *measure.Kind, a, b string) bool {
	first, firstKnown := kind.Unit(a)
	second, secondKnown := kind.Unit(b)
	return firstKnown && secondKnown && first.To(second, 1) == 1
}

// takeUnitsRow removes and returns a row below the header that has no digit, and a unit for some quantity.
func (s *sheet) takeUnitsRow() table.Row {
	if len(s.rows) == 0 ||
		slices.ContainsFunc(s.rows[0].Cells, func(cell string) bool { return strings.ContainsAny(cell, "0123456789") }) {
		return table.Row{}
	}
	first := s.rows[0]
	for at, heading := range s.Header.Cells {
		if c, known := s.words.recognise(heading); known && c.topic.unit.Kind != nil && isUnit(text.Key(first.Cell(at))) {
			s.rows = s.rows[1:]
			return first
		}
	}
	return table.Row{}
}

// width counts the columns up to the last that has a heading.
func (s *sheet) width() int {
	last := len(s.Header.Cells)
	for last > 0 && s.Header.Cells[last-1] == "" {
		last--
	}
	return last
}

// beside returns the part of a row that lies beyond the last heading.
func (s *sheet) beside(row table.Row) table.Row {
	row.Cells = row.Cells[min(s.width(), len(row.Cells)):]
	return row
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
