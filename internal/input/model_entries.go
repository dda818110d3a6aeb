package input

import (
	"encoding/json"
	"errors"
	"slices"
	"strconv"

	"github.com/spanpass/spanpass/engine/bridge"
	"github.com/spanpass/spanpass/internal/input/document"
)

// Step is one step down into a document: to the member of an object with a key, or to a numbered item of a list.
type Step struct {
	Key  string
	Item bool
}

// Entry is one value of a model, as a form holds it.
type Entry struct {
	Path []Step
	// Text may carry a unit, as in a file. If it is empty, the entry is an object with nothing in it.
	Text string
}

// ModelEntries lists the values of a model, which must be one that was read.
func ModelEntries(m bridge.Model) []Entry {
	data, _ := json.Marshal(m)             // what was read has no NaN
	root, _ := document.ParseJSON(data, 1) // and is no deeper than its type
	var entries []Entry
	var visit func(n document.Node, path []Step)
	visit = func(n document.Node, path []Step) {
		if n.Scalar() != "" || n.Kind == document.Object && len(n.Items) == 0 {
			entries = append(entries, Entry{slices.Clone(path), n.Scalar()})
		}
		for i, item := range n.Items {
			step := Step{Key: item.Key}
			if n.Kind == document.List {
				step = Step{Key: strconv.Itoa(i), Item: true}
			}
			visit(item, append(path, step))
		}
	}
	visit(root, nil)
	return entries
}

// ModelOfEntries reads a model from its values, without validating it. An entry that cannot be read is left
// out, and its fault is given under its index. Items stand in the order in which they first come.
func ModelOfEntries(entries []Entry) (bridge.Model, map[int]error) {
	faults := map[int]error{}
	var root document.Node
	for i, entry := range entries {
		var alone document.Node
		entry.addTo(&alone)
		if _, err := bindModel(alone); err != nil {
			// The cause is without the line, which a form does not have.
			faults[i] = errors.Unwrap(err)
			continue
		}
		entry.addTo(&root)
	}
	m, _ := bindModel(root) // each entry has been bound once
	return m, faults
}

func (e Entry) addTo(n *document.Node) {
	for _, step := range e.Path {
		n.Kind = document.Object
		if step.Item {
			n.Kind = document.List
		}
		i := slices.IndexFunc(n.Items, func(item document.Node) bool { return item.Key == step.Key })
		if i < 0 {
			i, n.Items = len(n.Items), append(n.Items, document.Node{Key: step.Key, Kind: document.Object})
		}
		n = &n.Items[i]
	}
	if e.Text != "" {
		n.Kind, n.Text = document.Bare, e.Text
	}
}
