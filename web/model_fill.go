package web

import (
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/spanpass/spanpass/engine/bridge"
	"github.com/spanpass/spanpass/internal/input"
)

// fillWith puts a model into the editor.
func (f *form) fillWith(m bridge.Model) {
	names := slices.Sorted(maps.Keys(m.Sections))
	for _, entry := range input.ModelEntries(m) {
		keys := make([]string, len(entry.Path))
		for i, step := range entry.Path {
			keys[i] = step.Key
		}
		if keys[0] == sectionsKey {
			keys[1] = strconv.Itoa(slices.Index(names, keys[1]))
		}
		if len(keys) == 2 && entry.Path[1].Item {
			f.set(keys[0], strings.TrimPrefix(f.get(keys[0])+", "+entry.Text, ", "))
		} else if entry.Text != "" {
			f.set(strings.Join(keys, "."), entry.Text)
		}
	}
	if m.SlabBridge != nil {
		f.set("layout", asSlab)
	}
	for i, name := range names {
		s, prefix := m.Sections[name], fmt.Sprintf("%s.%d.", sectionsKey, i)
		f.set(prefix+"name", name)
		f.set(prefix+"kind", sectionKind(s))
		if s.Plates != nil && s.Plates.Rolled != nil {
			f.set(prefix+"plates.rolled", "yes")
		}
		if s.Slab != nil {
			// Without a value, a slab that takes everything from the deck would be lost.
			f.suggest(prefix+"slab.haunch_in", "0")
		}
	}
}

func sectionKind(s bridge.Section) string {
	switch {
	case s.Plates != nil:
		return ofSteel
	case s.Strands != nil:
		return ofPretensioned
	case s.Concrete != nil:
		return ofReinforced
	default:
		return ofCapacities
	}
}
