package document

import (
	"fmt"

	"github.com/goccy/go-yaml/token"
)

// checkShape refuses, before the parser meets them, the shapes on which its time or memory grows
// with the square of the input.
func checkShape(tokens token.Tokens) error {
	const maxTokens, maxKeys, maxKeyBytes = 50_000, 1000, 100
	if len(tokens) > maxTokens {
		return fmt.Errorf("YAML may hold at most %d words and marks; use JSON", maxTokens)
	}
	brackets := 0
	var blocks []block
	for _, t := range tokens {
		switch t.Type {
		case token.SequenceStartType, token.MappingStartType:
			brackets++
		case token.SequenceEndType, token.MappingEndType:
			brackets = max(0, brackets-1)
		case token.SequenceEntryType:
			blocks = enter(blocks, t.Position.Column, 0)
		case token.MappingKeyType:
			return fmt.Errorf("line %d: a YAML key that begins with ? is not supported", t.Position.Line)
		case token.MappingValueType:
			if t.Prev != nil && len(t.Prev.Value) > maxKeyBytes {
				return fmt.Errorf("line %d: a key is longer than %d characters", t.Position.Line, maxKeyBytes)
			}
			if t.Prev != nil && brackets == 0 {
				blocks = enter(blocks, t.Prev.Position.Column, 1)
				if blocks[len(blocks)-1].keys > maxKeys {
					return fmt.Errorf("line %d: more than %d keys are at one level; use JSON", t.Position.Line, maxKeys)
				}
			}
		}
		if brackets+len(blocks) > MaxDepth {
			return fmt.Errorf("line %d: %w", t.Position.Line, errTooDeep)
		}
	}
	return nil
}

// block is an open level of indentation.
type block struct{ column, keys int }

// enter closes the blocks beyond a column, and adds keys to the one there.
func enter(open []block, column, keys int) []block {
	for len(open) > 0 && open[len(open)-1].column > column {
		open = open[:len(open)-1]
	}
	if len(open) == 0 || open[len(open)-1].column < column {
		open = append(open, block{column: column})
	}
	open[len(open)-1].keys += keys
	return open
}

// checkSingle looks at the tokens, because the parser drops whatever follows an empty document.
func checkSingle(tokens token.Tokens) error {
	markers, content := 0, false
	for _, t := range tokens {
		switch {
		case t.Type == token.DocumentHeaderType || t.Type == token.DocumentEndType:
			markers++
			if content {
				markers++
			}
		case t.Type == token.CommentType || markers == 0 && tokens[0].Type == token.DirectiveType:
		case markers > 1:
			return fmt.Errorf("line %d: a second YAML document begins; a file holds one", t.Position.Line)
		default:
			content = true
		}
	}
	return nil
}
