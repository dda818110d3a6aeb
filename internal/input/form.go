package input

import (
	"cmp"
	"errors"
	"regexp"

	"github.com/spanpass/spanpass/internal/input/document"
	"github.com/spanpass/spanpass/internal/input/table"
	"github.com/spanpass/spanpass/internal/input/text"
)

var (
	beginsAsJSON = regexp.MustCompile(`\A\s*(\{|\[\s*[{\]"])`)
	beginsAsList = regexp.MustCompile(`\A\s*[\[-]`)
	// beginsAsYAML matches a file that is blank or has a key on some line.
	beginsAsYAML = regexp.MustCompile(`\A\s*\z|(?m:(^|\r)[ \[{-]*["']?\w+["']?:(\s|$))`)
)

// documentOrSheets reads a file that may be either a document or tables of one record a row, and
// returns one of the two. noTable is the error for a file that is neither.
func (v vocabulary) documentOrSheets(
	f File, maxBytes, maxRows int, isHeader func([]string) bool, noTable error,
) (document.Node, []sheet, error) {
	root, sheets, err := documentOr(f, maxBytes, noTable,
		func() ([]sheet, error) { return v.sheets(f, maxBytes, maxRows, isHeader) })
	for i := 0; i < len(sheets) && err == nil; i++ {
		err = sheets[i].ignoreTitles()
	}
	if err != nil {
		return document.Node{}, nil, err
	}
	f.reportIgnored(sheets)
	return root, sheets, nil
}

// documentOr is documentOrSheets with the caller's own way to find the tables.
func documentOr(f File, maxBytes int, noTable error, find func() ([]sheet, error)) (document.Node, []sheet, error) {
	if err := f.within(maxBytes); err != nil {
		return document.Node{}, nil, err
	}
	var data []byte
	if !text.IsZip(f.Data) {
		var err error
		if data, err = text.Decode(f.Data); err != nil {
			return document.Node{}, nil, err
		}
	}
	failure := noTable
	// A table's title can look like a key, so YAML counts only if the whole file is YAML.
	if head := data[:min(len(data), 16<<10)]; !text.IsZip(f.Data) && (beginsAsJSON.Match(head) || beginsAsYAML.Match(head)) {
		root, err := document.Parse(data)
		if beginsAsJSON.Match(head) || err == nil && root.Scalar() == "" {
			return root, nil, err
		}
		failure = cmp.Or(err, noTable)
	}
	sheets, err := find()
	if errors.Is(err, table.ErrNoHeader) {
		err = failure
	}
	return document.Node{}, sheets, err
}
