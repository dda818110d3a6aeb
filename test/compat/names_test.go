package compat

import (
	"fmt"
	"go/types"
	"reflect"
	"regexp"
	"strings"
	"testing"

	"golang.org/x/tools/go/packages"

	"github.com/spanpass/spanpass/internal/testkit"
	"github.com/spanpass/spanpass/internal/testkit/testfiles"
)

const module = "github.com/spanpass/spanpass/"

func TestExportedNames(t *testing.T) {
	if testing.Short() {
		t.Skip("loads every package")
	}
	loaded, err := packages.Load(&packages.Config{Mode: packages.NeedName | packages.NeedTypes, Dir: testfiles.Repo(t, ".")},
		"./engine/...", "./activities", "./workflows", "./web/...", "./examples")
	testkit.NoError(t, err)
	var lines []string
	for _, p := range loaded {
		if len(p.Errors) > 0 {
			t.Fatal(p.Errors)
		}
		if strings.Contains(p.PkgPath, "/internal/") {
			continue
		}
		for _, name := range p.Types.Scope().Names() {
			if object := p.Types.Scope().Lookup(name); object.Exported() {
				lines = append(lines, describe(strings.TrimPrefix(p.PkgPath, module)+"."+name, object)...)
			}
		}
	}
	stillOffered(t, "go-names.txt", lines)
}

// describe gives a line for each thing about an object that another program could rely on.
func describe(name string, object types.Object) []string {
	switch object := object.(type) {
	case *types.Const:
		if name == "engine.Version" {
			return []string{name + " const"}
		}
		return []string{fmt.Sprintf("%s const %s = %s", name, typeText(object.Type()), object.Val())}
	case *types.TypeName:
		return describeType(name, object.Type())
	default:
		return []string{name + " " + typeText(object.Type())}
	}
}

func describeType(name string, named types.Type) []string {
	var lines []string
	if types.Comparable(named) {
		lines = append(lines, name+" is comparable")
	}
	for pointer, methods := range map[bool]types.Type{false: named, true: types.NewPointer(named)} {
		receiver := ""
		if pointer {
			receiver = "(pointer) "
		}
		for method := range types.NewMethodSet(methods).Methods() {
			if m := method.Obj(); m.Exported() {
				lines = append(lines, fmt.Sprintf("%s.%s %s%s", name, m.Name(), receiver, typeText(m.Type())))
			}
		}
	}
	structure, ok := named.Underlying().(*types.Struct)
	if !ok {
		return append(lines, name+" type "+typeText(named.Underlying()))
	}
	for i := range structure.NumFields() {
		if field := structure.Field(i); field.Exported() {
			key, _, _ := strings.Cut(reflect.StructTag(structure.Tag(i)).Get("json"), ",")
			lines = append(lines,
				strings.TrimSpace(fmt.Sprintf("%s.%s %s %s", name, field.Name(), typeText(field.Type()), key)))
		}
	}
	return append(lines, name+" type struct")
}

// internalType matches a type that no other module can name, and that may therefore be renamed.
var internalType = regexp.MustCompile(regexp.QuoteMeta(module) + `internal/[\w/]+\.\w+`)

// typeText leaves out the names of parameters, which no caller sees.
func typeText(t types.Type) string {
	signature, ok := t.(*types.Signature)
	if !ok {
		return strings.ReplaceAll(internalType.ReplaceAllString(types.TypeString(t, nil), "internal"), module, "")
	}
	text := "func" + tupleText(signature.Params()) + " " + tupleText(signature.Results())
	if signature.Variadic() {
		text += " variadic"
	}
	return text
}

func tupleText(tuple *types.Tuple) string {
	var texts []string
	for v := range tuple.Variables() {
		texts = append(texts, typeText(v.Type()))
	}
	return "(" + strings.Join(texts, ", ") + ")"
}
