// Package document reads JSON and YAML into one kind of tree, and binds that strictly to Go types.
package document

import (
	"bytes"
	"encoding/json"
	"fmt"
	"strings"

	"github.com/spanpass/spanpass/internal/input/text"
)

// Limits on a document.
const (
	MaxDepth        = 32
	MaxJSONValues   = 2_000_000
	MaxYAMLBytes    = 1 << 20
	MaxAliasedNodes = 100_000
)

var errTooDeep = fmt.Errorf("nested more than %d levels deep", MaxDepth)

// Kind is the form of a node.
type Kind uint8

// The kinds of node.
const (
	// Empty is a YAML document or key with nothing in it.
	Empty Kind = iota
	Null
	// Quoted is text that was marked as such.
	Quoted
	// Bare is a number, a truth value or unquoted YAML text: its target decides which.
	Bare
	List
	Object
)

// Node is one value of a document.
type Node struct {
	Kind Kind
	Line int
	// Key names a member of an object.
	Key string
	// Text is a scalar's content, or the source of a JSON list or object.
	Text  string
	Items []Node
}

// Parse reads a JSON or YAML document in any common encoding.
func Parse(data []byte) (Node, error) {
	data, err := text.Decode(data)
	if err != nil {
		return Node{}, err
	}
	if looksLikeJSON(data) {
		return ParseJSON(data, 1)
	}
	return parseYAML(data)
}

// looksLikeJSON keeps broken JSON from being read as YAML, which would forgive a slip such as
// a missing comma by reading something else. YAML in braces begins with an unquoted key.
func looksLikeJSON(data []byte) bool {
	const spaces = " \t\r\n"
	data = bytes.TrimLeft(data, spaces)
	if len(data) == 0 || data[0] != '{' && data[0] != '[' {
		return bytes.HasPrefix(data, []byte("//")) || bytes.HasPrefix(data, []byte("/*"))
	}
	inner := bytes.TrimLeft(data, spaces+"{[")
	return len(inner) == 0 || inner[0]|0x20 < 'a' || inner[0]|0x20 > 'z' || json.Valid(data)
}

// Get returns an object's member whatever the case of its key, or an Empty node.
func (n Node) Get(key string) Node {
	if n.Kind == Object {
		for _, member := range n.Items {
			if strings.EqualFold(text.Trim(member.Key), key) {
				return member
			}
		}
	}
	return Node{}
}

// Scalar is the text of a scalar, and "" for any other node.
func (n Node) Scalar() string {
	if n.Kind == Quoted || n.Kind == Bare {
		return n.Text
	}
	return ""
}

// JSON is the node's source if that was a JSON list or object, and otherwise the same value as JSON.
func (n Node) JSON() []byte { return n.appendJSON(nil) }

func (n Node) appendJSON(out []byte) []byte {
	switch {
	case n.Kind == Empty || n.Kind == Null:
		return append(out, "null"...)
	case n.Kind == Quoted || n.Kind == Bare && !json.Valid([]byte(n.Text)):
		quoted, _ := json.Marshal(n.Text) // a string always marshals
		return append(out, quoted...)
	case n.Text != "":
		return append(out, n.Text...)
	}
	brackets := "[]"
	if n.Kind == Object {
		brackets = "{}"
	}
	out = append(out, brackets[0])
	for i, item := range n.Items {
		if i > 0 {
			out = append(out, ',')
		}
		if n.Kind == Object {
			out = append(Node{Kind: Quoted, Text: item.Key}.appendJSON(out), ':')
		}
		out = item.appendJSON(out)
	}
	return append(out, brackets[1])
}

func (n Node) describe() string {
	switch n.Kind {
	case Empty:
		return "nothing"
	case Null:
		return "null"
	case List:
		return "a list"
	case Object:
		return "keys and values"
	default:
		return fmt.Sprintf("%.40q", n.Text)
	}
}
