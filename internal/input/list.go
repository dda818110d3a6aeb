package input

import (
	"cmp"
	"errors"
	"fmt"

	"github.com/spanpass/spanpass/internal/input/document"
	"github.com/spanpass/spanpass/internal/render/words"
)

// recordList is what has been read of a file.
type recordList[T any] struct {
	records []T
	// unfilled counts the rows of a downloaded table that nobody has filled in yet.
	unfilled int
}

// listReader reads a table of one record a row, or a JSON or YAML list with the same keys.
type listReader[T any] struct {
	// plural names the records, and is the key that a document may hold its list under.
	plural   string
	words    vocabulary
	isHeader func([]string) bool
	// headings are those to name where no table is found.
	headings string
	dates    []*topic
	// answers are the columns that a download leaves for a person. A row with all of them blank is skipped.
	answers []*topic
	readRow func(*cells) T
	// check tidies a record, and reports its first fault.
	check func(*T) error
}

// read returns all of the records or none, so that none is left out unnoticed.
func (r listReader[T]) read(f File) ([]T, error) {
	noTable := fmt.Errorf("no %s were found: they must be JSON or YAML, or a table whose header row has the columns %s",
		r.plural, r.headings)
	root, sheets, err := r.words.documentOrSheets(f, MaxBatchBytes, MaxRows, r.isHeader, noTable)
	if err != nil {
		return nil, f.wrap(err)
	}
	var list recordList[T]
	var faults []error
	for i := range sheets {
		faults = append(faults, r.readSheet(&sheets[i], &list)...)
	}
	faults = append(faults, r.readDocument(root, &list)...)

	const mostShown = 10
	if more := len(faults) - mostShown; more > 0 {
		faults = append(faults[:mostShown], fmt.Errorf("and %d more", more))
	}
	switch {
	case len(faults) > 0:
		return nil, f.wrap(errors.Join(faults...))
	case list.unfilled > 0:
		f.warn(words.Count(list.unfilled, "row") + " skipped, which nobody has filled in.")
	case len(list.records) == 0:
		return nil, f.wrap(fmt.Errorf("it holds no %s", r.plural))
	}
	return list.records, nil
}

func (r listReader[T]) readSheet(s *sheet, list *recordList[T]) (faults []error) {
	s.noteDayFirst(r.dates...)
	for _, row := range s.rows {
		if isAside(row) {
			continue
		}
		c := s.read(row)
		if c.err == nil && r.unfilled(c) {
			list.unfilled++
			continue
		}
		record := r.readRow(c)
		c.failRow(r.check(&record))
		list.records = append(list.records, record)
		if c.err != nil {
			faults = append(faults, c.err)
		}
	}
	return faults
}

func (r listReader[T]) unfilled(c *cells) bool {
	for _, answer := range r.answers {
		if !isBlank(c.text(answer)) {
			return false
		}
	}
	return len(r.answers) > 0
}

func (r listReader[T]) readDocument(root document.Node, list *recordList[T]) (faults []error) {
	nodes := r.nodes(root)
	if len(nodes) > MaxRows {
		return []error{fmt.Errorf("it holds more than %d %s", MaxRows, r.plural)}
	}
	for _, node := range nodes {
		var record T
		err := document.Bind(node, &record)
		err = cmp.Or(err, at(fmt.Sprintf("line %d", node.Line), r.check(&record)))
		list.records = append(list.records, record)
		if err != nil {
			faults = append(faults, err)
		}
	}
	return faults
}

// nodes takes a list, a list under the one key that names the records, or a lone record.
func (r listReader[T]) nodes(root document.Node) []document.Node {
	if inner := root.Get(r.plural); inner.Kind == document.List && len(root.Items) == 1 {
		return inner.Items
	}
	switch root.Kind {
	case document.Empty:
		return nil
	case document.List:
		return root.Items
	default:
		return []document.Node{root}
	}
}

// parseCell reads a cell that holds no quantity. A blank cell is the zero value.
func parseCell[T any](c *cells, t *topic, parse func(string) (T, error)) (value T) {
	if cell := c.text(t); !isBlank(cell) {
		var err error
		value, err = parse(cell)
		c.fail(c.sheet.column(t), err)
	}
	return value
}

// remarkColumns are those that a downloaded list of obstacles has for its reader alone.
func remarkColumns() []*topic {
	return []*topic{{headings: "name"}, {headings: "road"}, {headings: "position"}, {headings: "trucks_a_day"},
		{headings: "miles_opened"}, {headings: "why"}}
}
