package nbi

import (
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strings"

	"github.com/spanpass/spanpass/internal/input/table"
)

func isSNBIHeader(cells []string) bool {
	found := map[snbiItem]bool{}
	for _, cell := range cells {
		if i, known := snbiItemOf(cell); known {
			found[i] = true
		}
	}
	return found["BID01"] && len(found) >= 2
}

var otherUnit = regexp.MustCompile(`(?i)\b(m|mt|met(er|re)s?|mm|cm|inch(es)?|tons?|tonnes?)\b|\(in\.?\)`)

// readSNBITable reads a table whose headings are the items. A bridge takes as many rows, one
// after another, as it has span sets, features or postings.
func (c *collector) readSNBITable(t table.Table) error {
	f := snbiFile{collector: c, seen: map[snbiItem]bool{}}
	columns, err := f.columnsOf(t.Header)
	if err != nil {
		return fmt.Errorf("%s: %w", t.Place(t.Header), err)
	}
	var b *snbiBridge
	for source, err := range t.Rows {
		if err != nil {
			return err
		}
		number, state := unwrap(source.Cell(columns["BID01"])), source.Cell(columns["BL01"])
		if b != nil && (number != "" && number != b.snbiValues["BID01"] || state != "" && state != b.snbiValues["BL01"]) {
			if err := f.addBridge(b); err != nil {
				return err
			}
			b = nil
		}
		if b == nil {
			b = &snbiBridge{snbiValues: snbiValues{}, notation: t.Notation, place: t.Place(source)}
		}
		named := len(t.Header.Cells)
		if len(withoutPadding(source.Cells, 0)) > named || t.Sheet == "" && len(source.Cells) != named {
			b.defect(fmt.Sprintf("its row has %d cells, not %d", len(source.Cells), named))
		}
		b.addRow(columns, source)
	}
	if b != nil {
		if err := f.addBridge(b); err != nil {
			return err
		}
	}
	return f.judgeUnits()
}

func (f *snbiFile) columnsOf(header table.Row) (map[snbiItem]int, error) {
	columns := map[snbiItem]int{}
	for at, heading := range header.Cells {
		switch i, known := snbiItemOf(heading); {
		case !known:
		case f.seen[i]:
			return nil, fmt.Errorf("the columns %.60q and %.60q both hold %s", header.Cells[columns[i]], heading, i)
		case otherUnit.MatchString(strings.ReplaceAll(heading, "_", " ")) && i != "BEP04":
			return nil, fmt.Errorf("the column %.60q is not in SNBI's units, which are feet and rating factors", heading)
		default:
			columns[i], f.seen[i] = at, true
		}
	}
	if missing := f.missing(); missing != "" {
		return nil, fmt.Errorf("this is an SNBI inventory, but no bridge can be checked safely, as the header has no "+
			"column for %s", missing)
	}
	return columns, nil
}

// addRow sorts a row's items into the bridge's own and those of its lists.
func (b *snbiBridge) addRow(columns map[snbiItem]int, source table.Row) {
	const maxEntries = 1000
	lists := map[string]*[]snbiValues{"BSP": &b.spanSets, "BF": &b.features, "BH": &b.features, "BRT": &b.features,
		"BPS": &b.statuses, "BEP": &b.evaluations}
	entries := map[*[]snbiValues]snbiValues{}
	for i, at := range columns {
		cell, list := unwrap(source.Cell(at)), lists[string(i[:len(i)-2])]
		switch {
		case cell == "":
		case list == nil && b.snbiValues[i] != "" && b.snbiValues[i] != cell:
			b.defect("its rows differ in what holds for the whole bridge")
		case list == nil:
			b.snbiValues[i] = cell
		case entries[list] == nil:
			entries[list] = snbiValues{i: cell}
		default:
			entries[list][i] = cell
		}
	}
	for list, entry := range entries {
		if len(*list) == maxEntries {
			b.defect("it has too many rows")
		} else if !slices.ContainsFunc(*list, entry.equal) {
			*list = append(*list, entry)
		}
	}
}

func (v snbiValues) equal(other snbiValues) bool { return maps.Equal(v, other) }
