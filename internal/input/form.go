package input

import (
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

// documentOrSheets reads a file that may be either a document or tables, and returns one of the two.
// noTable is the error for a file that is neither.
func (v vocabulary) documentOrSheets(f File, maxBytes, maxRows int, isHeader func([]string) bool, noTable error) (document.Node, []sheet, error) {
	if err := f.within(maxBytes); err != nil {
		return document.Node{}, nil, err
	}
	var head []byte
	if !text.IsZip(f.Data) {
		data, err := text.Decode(f.Data)
		if err != nil {
			return document.Node{}, nil, err
		}
		head = data[:min(len(data), 64<<10)]
	}
	if !beginsAsJSON.Match(head) {
		sheets, err := v.sheets(f, maxBytes, maxRows, isHeader)
		if !errors.Is(err, table.ErrNoHeader) {
			return document.Node{}, sheets, err
		}
		if text.IsZip(f.Data) || !beginsAsYAML.Match(head) {
			return document.Node{}, nil, noTable
		}
	}
	root, err := document.Parse(f.Data)
	return root, nil, err
}
