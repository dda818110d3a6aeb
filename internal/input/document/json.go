package document

import (
	"encoding/json"
	"errors"
	"fmt"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/spanpass/spanpass/internal/input/text"
)

// ParseJSON reads one JSON value from UTF-8 that begins on the given line of its file.
// The standard library checks the syntax. The tree is built here because it must keep what the
// library drops: line numbers, repeated keys and the spelling of numbers.
func ParseJSON(data []byte, firstLine int) (Node, error) {
	if !json.Valid(data) {
		return Node{}, syntaxError(data, firstLine)
	}
	w := walker{source: string(data), line: firstLine, pending: make([]Node, 0, 32)}
	return w.value(0)
}

func syntaxError(data []byte, firstLine int) error {
	err := json.Unmarshal(data, new(json.RawMessage))
	syntax, ok := errors.AsType[*json.SyntaxError](err)
	if !ok {
		return err
	}
	line, column := firstLine, 1
	for number, content := range text.Lines(data[:syntax.Offset]) {
		line, column = firstLine+number-1, max(1, utf8.RuneCount(content))
	}
	cause := syntax.Error()
	before := strings.TrimSpace(string(data[:max(0, syntax.Offset-1)]))
	switch {
	case strings.Contains(cause, "max depth"):
		cause = errTooDeep.Error()
	case strings.Contains(cause, "after top-level value"):
		cause = "more follows the end of the document"
	case strings.Contains(cause, "unexpected end"):
		cause = "it ends too soon; the file may be cut short"
	case strings.HasSuffix(before, ",") && (strings.Contains(cause, "'}'") || strings.Contains(cause, "']'")):
		cause = "a comma comes before the closing bracket"
	case strings.Contains(cause, "'/'"):
		cause = "JSON has no comments; YAML does"
	}
	return fmt.Errorf("line %d, column %d: not valid JSON: %s", line, column, cause)
}

// walker steps through JSON that is known to be valid.
type walker struct {
	source           string
	at, line, values int
	// pending stacks the items of open containers, so that each gets one slice of the right size.
	pending []Node
}

// peek skips spaces and separators, and returns the byte that follows them.
func (w *walker) peek() byte {
	for ; ; w.at++ {
		switch c := w.source[w.at]; c {
		case '\n':
			w.line++
		case '\r':
			if w.source[w.at+1] != '\n' {
				w.line++
			}
		case ' ', '\t', ',', ':':
		default:
			return c
		}
	}
}

func (w *walker) value(depth int) (Node, error) {
	w.values++
	if w.values > MaxJSONValues {
		return Node{}, fmt.Errorf("line %d: the document holds more than %d values", w.line, MaxJSONValues)
	}
	switch w.peek() {
	case '{':
		return w.container(Object, '}', depth+1)
	case '[':
		return w.container(List, ']', depth+1)
	case '"':
		return Node{Kind: Quoted, Line: w.line, Text: w.quoted()}, nil
	}
	word := w.source[w.at:]
	if end := strings.IndexAny(word, ",]} \t\r\n"); end >= 0 {
		word = word[:end]
	}
	w.at += len(word)
	if word == "null" {
		return Node{Kind: Null, Line: w.line}, nil
	}
	return Node{Kind: Bare, Line: w.line, Text: word}, nil
}

func (w *walker) container(kind Kind, closer byte, depth int) (Node, error) {
	if depth > MaxDepth {
		return Node{}, fmt.Errorf("line %d: %w", w.line, errTooDeep)
	}
	line, start, base := w.line, w.at, len(w.pending)
	for w.at++; w.peek() != closer; {
		var key string
		if kind == Object {
			key = w.quoted()
		}
		item, err := w.value(depth)
		if err != nil {
			return Node{}, err
		}
		item.Key = key
		w.pending = append(w.pending, item)
	}
	w.at++
	items := slices.Clone(w.pending[base:])
	w.pending = w.pending[:base]
	return Node{Kind: kind, Line: line, Text: w.source[start:w.at], Items: items}, nil
}

func (w *walker) quoted() string {
	start, escaped := w.at, false
	for w.at++; w.source[w.at] != '"'; w.at++ {
		if w.source[w.at] == '\\' {
			escaped = true
			w.at++
		}
	}
	w.at++
	if !escaped {
		return w.source[start+1 : w.at-1]
	}
	var content string
	_ = json.Unmarshal([]byte(w.source[start:w.at]), &content) // the syntax has been checked
	return content
}
