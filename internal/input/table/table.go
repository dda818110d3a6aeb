// Package table finds a table, below whatever title it has, in delimited text or an xlsx workbook.
package table

import (
	"errors"
	"fmt"
	"iter"
	"slices"
	"strconv"
	"strings"

	"github.com/spanpass/spanpass/internal/input/measure"
	"github.com/spanpass/spanpass/internal/input/text"
)

// Limits on a table.
const (
	// MaxTitleRows is how far down the header may be.
	MaxTitleRows = 50
	MaxColumns   = 1000
)

// ErrNoHeader is returned where no row is the header sought.
var ErrNoHeader = errors.New("no header row was found")

// Row holds trimmed cells. Its number is the one that an editor or spreadsheet shows.
type Row struct {
	Number int
	Cells  []string
	// Across is set on a column that Turn has made into a row. Its number is then the column's.
	Across bool
}

// Cell is the cell in a column, and "" for a column that the row lacks.
func (r Row) Cell(column int) string {
	if column < 0 || column >= len(r.Cells) {
		return ""
	}
	return r.Cells[column]
}

// Filled lists the cells that are not blank.
func (r Row) Filled() []string {
	return slices.DeleteFunc(slices.Clone(r.Cells), func(cell string) bool { return cell == "" })
}

func (r Row) blank() bool {
	return !slices.ContainsFunc(r.Cells, func(cell string) bool { return cell != "" })
}

// Table is a header and the rows around it. Blank rows are left out.
type Table struct {
	// Sheet is the worksheet's name, and empty for delimited text.
	Sheet  string
	Titles []Row
	Header Row
	// Rows yields the rows below the header. Its cells are valid only until the next is asked for.
	Rows     iter.Seq2[Row, error]
	Notation measure.Notation
	// OtherSheets names the workbook's sheets that are hidden, or hold something but no such table.
	OtherSheets []string

	dates1904 bool
}

// Find returns the table of delimited text, or of each visible worksheet that has one.
// A workbook may unpack to at most maxUnpacked bytes.
func Find(data []byte, maxUnpacked int64, isHeader func(cells []string) bool) ([]Table, error) {
	if text.IsZip(data) {
		return findInWorkbook(data, maxUnpacked, isHeader)
	}
	data, err := text.DecodeWide(data)
	if err != nil {
		return nil, err
	}
	return findInText(data, isHeader)
}

// locate splits rows, which can be ranged over more than once, at the header.
func locate(rows iter.Seq2[Row, error], isHeader func([]string) bool) (Table, error) {
	var t Table
	for row, err := range rows {
		if err != nil {
			return t, err
		}
		row.Cells = slices.Clone(row.Cells)
		if !IsComment(row) && isHeader(row.Cells) {
			t.Header = row
			t.Rows = func(yield func(Row, error) bool) {
				for below, err := range rows {
					if (err != nil || below.Number > row.Number) && !yield(below, err) {
						return
					}
				}
			}
			return t, nil
		}
		t.Titles = append(t.Titles, row)
		if len(t.Titles) > MaxTitleRows {
			break
		}
	}
	return t, ErrNoHeader
}

// All returns the rows below the header. It limits their bytes as well as their count, because
// a small workbook can use one long text in every cell.
func (t Table) All(maxRows, maxBytes int) ([]Row, error) {
	const bytesPerCell = 4
	var rows []Row
	size := 0
	for row, err := range t.Rows {
		if err != nil {
			return nil, err
		}
		for _, cell := range row.Cells {
			size += len(cell) + bytesPerCell
		}
		switch {
		case len(rows) == maxRows:
			return nil, fmt.Errorf("%s: the table has more than %d rows", t.Place(row), maxRows)
		case size > maxBytes:
			return nil, fmt.Errorf("%s: the table holds more than %d MiB", t.Place(row), maxBytes>>20)
		}
		rows = append(rows, Row{Number: row.Number, Cells: slices.Clone(row.Cells)})
	}
	return rows, nil
}

// Place names a row for a message.
func (t Table) Place(row Row) string {
	place := "row " + strconv.Itoa(row.Number)
	if row.Across {
		place = "column " + strconv.Itoa(row.Number)
	}
	if t.Sheet == "" {
		return place
	}
	return fmt.Sprintf("sheet %q, %s", t.Sheet, place)
}

// Turn makes a row of each column that is not blank.
func Turn(rows []Row) []Row {
	var turned []Row
	for at, row := range rows {
		for column, cell := range row.Cells {
			if column == len(turned) {
				turned = append(turned, Row{Number: column + 1, Cells: make([]string, len(rows)), Across: true})
			}
			turned[column].Cells[at] = cell
		}
	}
	return slices.DeleteFunc(turned, Row.blank)
}

// IsComment reports whether a row is a remark that begins with "# ".
func IsComment(row Row) bool { return strings.HasPrefix(row.Cell(0), "# ") }
