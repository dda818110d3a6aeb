package document

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/goccy/go-yaml"
	"github.com/goccy/go-yaml/ast"
	"github.com/goccy/go-yaml/lexer"
	"github.com/goccy/go-yaml/parser"
	"github.com/goccy/go-yaml/token"

	"github.com/spanpass/spanpass/internal/input/text"
)

var (
	noBreakSpace = []byte("\u00a0")
	throughKey   = regexp.MustCompile(`^[ \x{a0}-]*(\w+[ \x{a0}]*:[ \x{a0}]*)?`)
)

func parseYAML(data []byte) (root Node, err error) {
	if len(data) > MaxYAMLBytes {
		return Node{}, fmt.Errorf("YAML may be at most %d MiB; use JSON", MaxYAMLBytes>>20)
	}
	defer func() {
		if recover() != nil { // a fault in the library must not let one file stop the server
			root, err = Node{}, errors.New("not valid YAML")
		}
	}()
	var source strings.Builder
	for _, line := range text.Lines(data) {
		if bytes.Contains(line, noBreakSpace) { // pasted from a web page or a letter
			line = throughKey.ReplaceAllFunc(line, func(lead []byte) []byte {
				return bytes.ReplaceAll(lead, noBreakSpace, []byte(" "))
			})
		}
		source.Write(line)
		source.WriteByte('\n')
	}
	tokens := lexer.Tokenize(source.String())
	if err := cmp.Or(checkShape(tokens), checkSingle(tokens)); err != nil {
		return Node{}, err
	}
	file, err := parser.Parse(tokens, 0, parser.AllowDuplicateMapKey())
	if syntax, ok := errors.AsType[yaml.Error](err); ok && syntax.GetToken() != nil {
		place := syntax.GetToken().Position
		return Node{}, fmt.Errorf("line %d, column %d: not valid YAML: %.200s", place.Line, place.Column, syntax.GetMessage())
	} else if err != nil {
		return Node{}, fmt.Errorf("not valid YAML: %w", err)
	}
	for _, doc := range file.Docs {
		if _, directive := doc.Body.(*ast.DirectiveNode); !directive && doc.Body != nil {
			c := converter{anchors: map[string]anchor{}}
			return c.convert(doc.Body, 0)
		}
	}
	return Node{}, nil
}

type anchor struct {
	node Node
	size int
}

// converter counts nodes as if aliases were written out, though they share memory.
type converter struct {
	anchors        map[string]anchor
	nodes, aliased int
}

func (c *converter) convert(source ast.Node, depth int) (Node, error) {
	c.nodes++
	line := source.GetToken().Position.Line
	if depth > 2*MaxDepth { // an anchor or tag is a level of its own here
		return Node{}, fmt.Errorf("line %d: %w", line, errTooDeep)
	}
	switch n := source.(type) {
	case *ast.MappingNode:
		return c.mapping(n.Values, line, depth+1)
	case *ast.MappingValueNode:
		return c.mapping([]*ast.MappingValueNode{n}, line, depth+1)
	case *ast.SequenceNode:
		return c.sequence(n.Values, line, depth+1)
	case *ast.AnchorNode:
		before := c.nodes
		node, err := c.convert(n.Value, depth+1)
		c.anchors[n.Name.GetToken().Value] = anchor{node, c.nodes - before}
		return node, err
	case *ast.AliasNode:
		return c.alias(n.Value.GetToken().Value, line)
	case *ast.TagNode:
		if !slices.Contains([]string{"!!str", "!!int", "!!float", "!!bool", "!!seq", "!!map", "!!timestamp"}, n.Start.Value) {
			return Node{}, fmt.Errorf("line %d: the YAML tag %.40q is not supported", line, n.Start.Value)
		}
		return c.convert(n.Value, depth+1)
	case *ast.LiteralNode:
		return Node{Kind: Quoted, Line: line, Text: n.Value.Value}, nil
	case ast.ScalarNode:
		return scalar(n.GetToken(), line), nil
	}
	return Node{}, fmt.Errorf("line %d: this form of YAML is not supported", line)
}

func scalar(t *token.Token, line int) Node {
	switch t.Type {
	case token.ImplicitNullType:
		return Node{Kind: Empty, Line: line}
	case token.NullType:
		return Node{Kind: Null, Line: line}
	case token.SingleQuoteType, token.DoubleQuoteType:
		return Node{Kind: Quoted, Line: line, Text: t.Value}
	default:
		return Node{Kind: Bare, Line: line, Text: t.Value}
	}
}

func (c *converter) alias(name string, line int) (Node, error) {
	target, ok := c.anchors[name]
	if !ok {
		return Node{}, fmt.Errorf("line %d: the alias %.40q has no anchor before it", line, name)
	}
	c.nodes += target.size
	c.aliased += target.size
	if c.aliased > MaxAliasedNodes {
		return Node{}, fmt.Errorf("line %d: aliases stand for more than %d values", line, MaxAliasedNodes)
	}
	target.node.Line = line
	return target.node, nil
}

func (c *converter) sequence(values []ast.Node, line, depth int) (Node, error) {
	list := Node{Kind: List, Line: line, Items: make([]Node, len(values))}
	for i, value := range values {
		var err error
		if list.Items[i], err = c.convert(value, depth); err != nil {
			return Node{}, err
		}
	}
	return list, nil
}

func (c *converter) mapping(pairs []*ast.MappingValueNode, line, depth int) (Node, error) {
	object := Node{Kind: Object, Line: line}
	var merged []Node
	for _, pair := range pairs {
		key, err := c.convert(pair.Key, depth)
		if err != nil {
			return Node{}, err
		}
		value, err := c.convert(pair.Value, depth)
		switch {
		case err != nil:
			return Node{}, err
		case !pair.Key.IsMergeKey():
			value.Key, value.Line = key.Scalar(), key.Line
			object.Items = append(object.Items, value)
		case value.Kind == List:
			merged = append(merged, value.Items...)
		default:
			merged = append(merged, value)
		}
	}
	return merge(object, merged)
}

// merge adds the members that "<<" brings in, unless the object or an earlier source has the key.
func merge(object Node, sources []Node) (Node, error) {
	if len(sources) == 0 {
		return object, nil
	}
	held := map[string]bool{}
	for _, member := range object.Items {
		held[member.Key] = true
	}
	for _, source := range sources {
		if source.Kind != Object {
			return Node{}, fmt.Errorf("line %d: << needs keys and values, not %s", source.Line, source.describe())
		}
		for _, member := range source.Items {
			if !held[member.Key] {
				held[member.Key] = true
				object.Items = append(object.Items, member)
			}
		}
	}
	return object, nil
}
