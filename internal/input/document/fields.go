package document

import (
	"cmp"
	"fmt"
	"reflect"
	"slices"
	"strings"
	"sync"

	"github.com/spanpass/spanpass/internal/input/measure"
	"github.com/spanpass/spanpass/internal/input/text"
)

// field is a struct's field under its JSON key.
type field struct {
	key   string
	index []int
	// stem is the key without its unit, where it has one.
	stem string
	unit measure.Unit
	// neverNull is set on an optional number, which is left out rather than written as null.
	neverNull bool
}

// units are the one in which a key gives its numbers, and the one in which the field holds them.
type units struct{ given, held measure.Unit }

type fields []field

var fieldCache sync.Map // reflect.Type to fields

func fieldsOf(t reflect.Type) fields {
	if cached, ok := fieldCache.Load(t); ok {
		return cached.(fields)
	}
	all := collect(t, nil)
	// As in encoding/json, a field hides one of the same key that is embedded more deeply.
	slices.SortStableFunc(all, func(a, b field) int { return len(a.index) - len(b.index) })
	fieldCache.Store(t, all)
	return all
}

func collect(t reflect.Type, prefix []int) fields {
	var all fields
	for i := range t.NumField() {
		declared := t.Field(i)
		tag := declared.Tag.Get("json")
		name, options, _ := strings.Cut(tag, ",")
		index := append(slices.Clone(prefix), i)
		inner := declared.Type
		if inner.Kind() == reflect.Pointer {
			inner = inner.Elem()
		}
		switch {
		case tag == "-":
		case declared.Anonymous && name == "" && inner.Kind() == reflect.Struct:
			all = append(all, collect(inner, index)...)
		case declared.IsExported():
			f := field{key: cmp.Or(name, declared.Name), index: index}
			if holdsNumbers(declared.Type) {
				f.stem, f.unit, _ = measure.SplitKey(f.key)
				f.neverNull = declared.Type.Kind() == reflect.Pointer && strings.Contains(options, "omit")
			}
			all = append(all, f)
		}
	}
	return all
}

func holdsNumbers(t reflect.Type) bool {
	switch t.Kind() {
	case reflect.Pointer, reflect.Slice, reflect.Array, reflect.Map:
		return t.Elem() != t && holdsNumbers(t.Elem())
	default:
		return t.Kind() >= reflect.Int && t.Kind() <= reflect.Float64
	}
}

// find returns the position of the field that a key names.
func (all fields) find(key string) (int, units, error) {
	for i := range all {
		if f := &all[i]; f.key == key {
			return i, units{f.unit, f.unit}, nil
		}
	}
	tidied := text.Key(key)
	if i := slices.IndexFunc(all, func(f field) bool { return text.Key(f.key) == tidied }); i >= 0 {
		return i, units{all[i].unit, all[i].unit}, nil
	}
	for i, f := range all {
		if f.unit.Kind == nil {
			continue
		}
		if tidied == f.stem {
			return i, units{held: f.unit}, nil // the value must then carry the unit
		}
		if ending, ok := strings.CutPrefix(tidied, f.stem+"_"); ok {
			if unit, ok := f.unit.Kind.Unit(ending); ok {
				return i, units{unit, f.unit}, nil
			}
			if f.unit.Kind == measure.Weight && measure.IsTon(ending) {
				return 0, units{}, fmt.Errorf("%.60q %w", key, measure.ErrTon)
			}
		}
	}
	return 0, units{}, all.unknown(key, tidied)
}

func (all fields) unknown(key, tidied string) error {
	var known []string
	ending := tidied[strings.LastIndex(tidied, "_")+1:]
	for _, f := range all {
		known = append(known, f.key)
		if f.unit.Kind != nil {
			// Suggesting weight_kip for wieght_lb would invite a wrong unit.
			if _, ok := f.unit.Kind.Unit(ending); ok {
				known[len(known)-1] = f.stem + "_" + ending
			}
		}
	}
	nearest, edits := text.Nearest(tidied, known)
	// A further word, as in weight_per_side_kip, changes the meaning: to drop it would give a wrong value.
	if edits > 2 && strings.Count(tidied, "_") > strings.Count(nearest, "_") && strings.Contains(nearest, "_") {
		return fmt.Errorf("unknown key %.60q; the nearest is %q, which may mean something else, of: %s",
			key, nearest, strings.Join(known, ", "))
	}
	if edits > max(2, len(tidied)/2) {
		return fmt.Errorf("unknown key %.60q; the nearest is %q, of: %s", key, nearest, strings.Join(known, ", "))
	}
	return fmt.Errorf("unknown key %.60q; did you mean %q?", key, nearest)
}

// Knows reports whether a key names a field of the struct T.
func Knows[T any](key string) bool {
	_, _, err := fieldsOf(reflect.TypeFor[T]()).find(key)
	return err == nil
}
