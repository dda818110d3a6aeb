package input_test

import (
	"encoding/json"
	"maps"
	"reflect"
	"slices"
	"testing"
	"unicode/utf8"

	"github.com/spanpass/spanpass/internal/input"
	"github.com/spanpass/spanpass/internal/input/inputtest"
)

// fuzz checks that whatever a reader accepts reads the same once it is written as plain JSON.
func fuzz[T any](f *testing.F, read func(input.File) (T, error), seeds ...string) {
	for _, seed := range seeds {
		f.Add([]byte(seed))
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		first, err := read(file(data))
		if err != nil {
			return
		}
		written, err := json.Marshal(first)
		if err != nil {
			t.Fatalf("accepted what JSON cannot hold: %v", err)
		}
		second, err := read(file(written))
		rewritten, _ := json.Marshal(second)
		if err != nil || string(written) != string(rewritten) {
			t.Fatalf("%s reads back as %s, %v", written, rewritten, err)
		}
	})
}

func FuzzDecode(f *testing.F) {
	fuzz(f, func(source input.File) (sample, error) {
		var s sample
		err := input.Decode(source, &s)
		return s, err
	},
		slices.Concat(slices.Collect(maps.Keys(documents)), slices.Collect(maps.Keys(faultyDocuments)))...)
}

// FuzzJSON compares the tree that is built here with the standard library's reading.
func FuzzJSON(f *testing.F) {
	f.Add([]byte(`["a\"\u00e9\\", "", "x"]`))
	f.Fuzz(func(t *testing.T, data []byte) {
		var want, got []string
		if json.Unmarshal(data, &want) != nil || want == nil || !utf8.Valid(data) {
			return
		}
		if err := input.Decode(file(data), &got); err != nil || !reflect.DeepEqual(want, got) {
			t.Fatalf("got %q, %v; want %q", got, err, want)
		}
	})
}

func FuzzVehicle(f *testing.F) {
	fuzz(f, input.Vehicle, slices.Concat(slices.Collect(maps.Values(typedVehicles)), slices.Collect(maps.Keys(faultyVehicles)),
		[]string{string(input.Templates()[0].Data), string(inputtest.Texts(f, axleTable)["utf-16le"])})...)
}

func FuzzModel(f *testing.F) {
	fuzz(f, input.Model, metricModel, `{"id": "a", "spans_ft": [80, 100], "continuous": true}`)
}

func FuzzApplication(f *testing.F) { fuzz(f, input.Application, applicationJSON("a"), applicationYAML) }

func FuzzRestrictions(f *testing.F) {
	fuzz(f, input.Restrictions, restrictionTable, restrictionYAML, roadTable, roadYAML)
}

func FuzzLine(f *testing.F) { fuzz(f, input.Line, lines...) }

func FuzzBatch(f *testing.F) {
	for _, seed := range []string{batchTables["lists"], batchTables["numbered"], string(input.Templates()[1].Data),
		applicationJSON("a") + "\n" + applicationJSON("b"), "[" + applicationJSON("a") + "]"} {
		f.Add([]byte(seed))
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		input.KindOf(file(data))
		rows, _ := input.Batch(file(data))
		for _, row := range rows {
			if a, err := input.Application(file(row.Body)); row.Err == nil && (err != nil || a.Reference != row.Reference) {
				t.Fatalf("%s was accepted, but its body reads as %q, %v", row.Place, a.Reference, err)
			}
		}
	})
}

// FuzzWorksheet varies the XML inside a workbook, since varying the zip would only break its checksum.
func FuzzWorksheet(f *testing.F) {
	const schemas = "http://schemas.openxmlformats.org/"
	workbook := func(tb testing.TB, rows string) input.File {
		return file(inputtest.Zip(tb, "[Content_Types].xml", `<Types xmlns="`+schemas+`package/2006/content-types"/>`,
			"_rels/.rels", `<Relationships xmlns="`+schemas+`package/2006/relationships"><Relationship Id="a" Type="`+
				schemas+`officeDocument/2006/relationships/officeDocument" Target="xl/workbook.xml"/></Relationships>`,
			"xl/_rels/workbook.xml.rels", `<Relationships xmlns="`+schemas+
				`package/2006/relationships"><Relationship Id="a" Target="worksheets/sheet1.xml"/></Relationships>`,
			"xl/workbook.xml", `<workbook xmlns="`+schemas+`spreadsheetml/2006/main" xmlns:r="`+schemas+
				`officeDocument/2006/relationships"><sheets><sheet name="A" sheetId="1" r:id="a"/></sheets></workbook>`,
			"xl/worksheets/sheet1.xml", "<worksheet><sheetData>"+rows+"</sheetData></worksheet>"))
	}
	const seed = `<row r="1"><c r="A1" t="str"><v>weight_kip</v></c><c r="B1" t="inlineStr"><is><t>spacing_ft</t></is></c></row><row r="3"><c r="A3"><v>12</v></c></row>`
	if _, err := input.Vehicle(workbook(f, seed)); err != nil {
		f.Fatal(err)
	}
	f.Add(seed)
	f.Fuzz(func(t *testing.T, rows string) {
		if v, err := input.Vehicle(workbook(t, rows)); err == nil && v.Validate() != nil {
			t.Fatalf("accepted %+v", v)
		}
	})
}
