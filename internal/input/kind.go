package input

import (
	"bytes"
	"regexp"
	"strings"

	"github.com/spanpass/spanpass/internal/input/document"
	"github.com/spanpass/spanpass/internal/input/nbi"
	"github.com/spanpass/spanpass/internal/input/table"
	"github.com/spanpass/spanpass/internal/input/text"
	"github.com/spanpass/spanpass/internal/permit"
)

// Kind says what an office's file is for.
type Kind string

// The kinds of file that an office imports.
const (
	KindUnknown      Kind = "unknown"
	KindInventory    Kind = "inventory"
	KindModel        Kind = "model"
	KindRoads        Kind = "roads"
	KindRestrictions Kind = "restrictions"
	KindPolicy       Kind = "policy"
)

// KindOf tells a file's kind by its content. A faulty file still has its kind, so that the reader
// for that kind can say what is wrong.
func KindOf(f File) Kind {
	const headerType = "\x0a\x09OSMHeader" // follows the four bytes of its block's length
	if len(f.Data) > 4 && bytes.HasPrefix(f.Data[4:], []byte(headerType)) {
		return KindRoads
	}
	if nbi.Detect(f.Data) {
		return KindInventory
	}
	if f.within(MaxBatchBytes) != nil {
		return KindUnknown
	}
	data, _ := text.Decode(f.Data) // a workbook has no keys to find
	if !beginsAsJSON.Match(data) {
		isHeader := func(cells []string) bool { return isRestrictionHeader(cells) && !isBatchHeader(cells) }
		if _, err := table.Find(f.Data, MaxBatchBytes, isHeader); err == nil {
			return KindRestrictions
		}
	}
	return kindByKeys(data)
}

// anyKey finds keys in JSON and YAML without parsing, which a faulty file would not survive.
var anyKey = regexp.MustCompile(`(?m)(?:^|[{,\r])[ \t-]*["']?(\w+)["']?[ \t]*:`)

func kindByKeys(data []byte) Kind {
	const keysTried = 5000
	keys, ofPolicy := map[string]bool{}, false
	for _, match := range anyKey.FindAllSubmatch(data[:min(len(data), document.MaxYAMLBytes)], keysTried) {
		key := text.Key(string(match[1]))
		if !keys[key] {
			ofPolicy = ofPolicy || document.Knows[permit.Policy](key)
			keys[key] = true
		}
		if strings.HasPrefix(key, "spans_") {
			keys["spans"] = true
		}
	}
	switch {
	case keys["reference"] || keys["vehicle"]:
		return KindUnknown
	case keys["spans"] || keys["sections"] || keys["girders"]:
		return KindModel
	case keys["bridge"] || keys["restrictions"]:
		return KindRestrictions
	case ofPolicy:
		return KindPolicy
	case keys["id"]:
		return KindModel
	default:
		return KindUnknown
	}
}
