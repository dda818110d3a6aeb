package inventory

import (
	"encoding/json"
	"fmt"
	"maps"
	"slices"

	"github.com/spanpass/spanpass/engine/bridge"
)

// modelDifferences lists the values that a revised model changes, so that a slip of the hand shows in the preview.
func modelDifferences(before, after *bridge.Model) []Field {
	if before == nil || after == nil || before == after {
		return nil
	}
	was, is := modelValues(before), modelValues(after)
	paths := slices.AppendSeq(slices.Collect(maps.Keys(was)), maps.Keys(is))
	slices.Sort(paths)
	var fields []Field
	for _, path := range slices.Compact(paths) {
		if was[path] != is[path] {
			fields = append(fields, Field{Name: path, Before: was[path], After: is[path]})
		}
	}
	const most = 40
	return fields[:min(len(fields), most)]
}

// modelValues holds each value of a model under its path, such as "model.sections.pier.bars[2].area_in2".
func modelValues(m *bridge.Model) map[string]string {
	values := map[string]string{}
	var visit func(path string, value any)
	visit = func(path string, value any) {
		switch value := value.(type) {
		case map[string]any:
			for key, member := range value {
				visit(path+"."+key, member)
			}
		case []any:
			for i, item := range value {
				visit(fmt.Sprintf("%s[%d]", path, i+1), item)
			}
		default:
			values[path] = fmt.Sprint(value)
		}
	}
	var root any
	if data, err := json.Marshal(m); err == nil && json.Unmarshal(data, &root) == nil {
		visit("model", root)
	}
	return values
}
