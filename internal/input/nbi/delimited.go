package nbi

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/spanpass/spanpass/internal/input/table"
	"github.com/spanpass/spanpass/internal/input/text"
)

func (c *collector) readTable(t table.Table) error {
	if !isHeader(t.Header.Cells) {
		return c.readSNBITable(t)
	}
	h, err := c.newHeader(t, t.Header)
	if err != nil {
		return err
	}
	for source, err := range t.Rows {
		if err != nil {
			return err
		}
		if h.isUnitsRow(source) {
			if err := h.takeUnits(source); err != nil {
				return fmt.Errorf("%s: %w", t.Place(source), err)
			}
			continue
		}
		if h.isRepeated(source) { // files were joined end to end
			if err := h.sizes.judge(h.layout); err != nil {
				return err
			}
			if h, err = c.newHeader(t, source); err != nil {
				return err
			}
			continue
		}
		if err := c.add(h.row(source)); err != nil {
			return err
		}
	}
	return cmp.Or(h.checkTitles(t.Titles), h.sizes.judge(h.layout))
}

type header struct {
	table table.Table
	*layout
	sizes tally
	// reused holds each row in turn, which spares a national file most of its garbage.
	reused row
	// named counts the columns up to the last that has a heading; all counts the blank ones too.
	named, all int
}

func (c *collector) newHeader(t table.Table, source table.Row) (*header, error) {
	columns, err := layoutOf(source.Cells)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", t.Place(source), err)
	}
	c.noteAbsent(columns)
	return &header{table: t, layout: columns, named: len(withoutPadding(source.Cells, 0)), all: len(source.Cells)}, nil
}

func withoutPadding(cells []string, keep int) []string {
	for len(cells) > keep && cells[len(cells)-1] == "" {
		cells = cells[:len(cells)-1]
	}
	return cells
}

func (h *header) isRepeated(source table.Row) bool {
	return len(source.Cell(h.columns[recordType])) > 3 && isHeader(source.Cells)
}

func (h *header) row(source table.Row) *row {
	workbook := h.table.Sheet != ""
	// A spreadsheet pads its rows, so there a split cell does not show in the count.
	if len(source.Cells) != h.named || h.all != h.named {
		source.Cells = rejoin(source.Cells)
	}
	r := &h.reused
	*r = row{notation: h.table.Notation, sheet: h.table.Sheet, line: source.Number, layout: h.layout, tally: &h.sizes}
	count := len(withoutPadding(source.Cells, h.named))
	// Blank cells beyond the header may also be the row's own, pushed along by a stray delimiter.
	if count > h.named || !workbook && (count < h.named || len(source.Cells) > h.all+1) {
		r.broken = fmt.Sprintf("its row has %d cells, not %d", len(source.Cells), h.named)
	}
	r.take(source.Cells)
	if workbook {
		r.cells[structureNumber] = allDigits(r.cells[structureNumber])
	}
	return r
}

// take picks the items out of a row's cells.
func (r *row) take(cells []string) {
	for i, column := range r.layout.columns {
		r.cells[i] = item(i).coded(table.Row{Cells: cells}.Cell(column))
	}
	for _, i := range []item{stateCode, structureNumber, routeNumber, crosses, carries, location} {
		r.cells[i] = unwrap(r.cells[i])
	}
}

// rejoin mends text that held a comma. FHWA wraps text in apostrophes, and escapes nothing.
func rejoin(cells []string) []string {
	const maxParts = 6
	for i := 0; i < len(cells); i++ {
		if !strings.HasPrefix(cells[i], "'") || len(cells[i]) > 1 && strings.HasSuffix(cells[i], "'") {
			continue
		}
		for end := i + 1; end < min(len(cells), i+maxParts); end++ {
			if len(cells[end]) > 1 && strings.HasPrefix(cells[end], "'") {
				break
			}
			if strings.HasSuffix(cells[end], "'") {
				cells = slices.Replace(cells, i, end+1, strings.Join(cells[i:end+1], ", "))
				break
			}
		}
	}
	return cells
}

// unwrap drops FHWA's apostrophes, of which a spreadsheet may have taken the first, and the
// ="…" that keeps a spreadsheet from dropping zeros.
func unwrap(cell string) string {
	if inner, ok := strings.CutPrefix(cell, `="`); ok {
		return text.Trim(strings.TrimSuffix(inner, `"`))
	}
	return text.Trim(strings.TrimSuffix(strings.TrimPrefix(cell, "'"), "'"))
}

// scientific matches what a spreadsheet makes of a long number, or of one such as 1279E003.
var scientific = regexp.MustCompile(`^\d([.,]\d+)?[Ee]\+\d+$`)

// allDigits writes out a workbook's number, which is exact up to 15 digits.
func allDigits(cell string) string {
	if value, err := strconv.ParseFloat(cell, 64); err == nil && value < 1e15 && scientific.MatchString(cell) {
		return strconv.FormatFloat(value, 'f', -1, 64)
	}
	return cell
}
