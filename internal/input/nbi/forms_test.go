package nbi_test

import (
	"encoding/json"
	"fmt"
	"strconv"
	"strings"
	"testing"

	"github.com/spanpass/spanpass/internal/input/inputtest"
	"github.com/spanpass/spanpass/internal/input/nbi"
	"github.com/spanpass/spanpass/internal/testkit"
	"github.com/spanpass/spanpass/internal/testkit/testfiles"
)

func caseFile(t *testing.T, name string) []byte {
	t.Helper()
	return testfiles.Read(t, testfiles.Repo(t, "testdata/cases/files/"+name))
}

func TestInventoryCases(t *testing.T) {
	want, _ := read(t, caseFile(t, "inventory-us-tons.metric-twin.csv"))
	got, _ := read(t, caseFile(t, "inventory-us-tons.csv"))
	testkit.Equal(t, want, got)
	for name, parts := range map[string][]string{
		"inventory-feet-values.csv": {"not metric"},
		"infobridge.csv":            {"item 10 ", "item 54B", "item 63", "item 70"},
		"snbi.csv":                  {"SNBI", "B.G.03 (longest span)", "B.PS.01", "B.H.13"},
	} {
		data := caseFile(t, name)
		testkit.Equal(t, true, nbi.Detect(data))
		_, _, err := nbi.Read(data)
		inputtest.Refused(t, err, parts...)
	}
}

// infoBridge is the made-up bridge under InfoBridge's kind of headings.
var infoBridge = [][2]string{
	{"1 - State Name", "Arizona"}, {"8 - Structure Number", "'A17 059'"}, {"5A - Record Type", "1"},
	{"3 - County Name", "Maricopa"},
	{"5B - Route Signing Prefix Code", "3"}, {"5D - Route Number", "'00087'"}, {"6A - Features Intersected", "'O'HARA 'A' RD'"},
	{"7 - Facility Carried By Structure", "'CAÑON ST'"}, {"9 - Location", `'BY 12" MAIN'`},
	{"22 - Owner Agency", "State Highway Agency"},
	{"10 - Inventory Route - Minimum Vertical Clearance (ft.)", "328.1"}, {"16 - Latitude (decimal)", "33.5"},
	{"17 - Longitude (decimal)", "-111.76"}, {"29 - Average Daily Traffic", "2000"}, {"31 - Design Load Descriptor", "HL 93"},
	{"41 - Structure Operational Status Code", "A"}, {"42B - Type Of Service Under Bridge Code", "1"},
	{"43A - Main Span Material", "Steel Continuous"}, {"43B - Main Span Design", "Stringer/Multi-beam or Girder"},
	{"44A - Approach Span Material", "Other"}, {"44B - Approach Span Design", "0 - Other"},
	{"45 - Number of Spans in Main Unit", "3"},
	{"46 - Number of Approach Spans", "0"}, {"47 - Inventory Route Total Horizontal Clearance (ft.)", "40.0262"},
	{"48 - Length of Maximum Span (ft.)", "125"}, {"49 - Structure Length (ft.)", "250"},
	{"51 - Bridge Roadway Width Curb to Curb (ft.)", "36.0892"},
	{"53 - Minimum Vertical Clearance Over Bridge Roadway (ft.)", "18.0118"},
	{"54A - Reference Feature", "Highway beneath structure"}, {"54B - Minimum Vertical Underclearance (ft.)", "16.0105"},
	{"58 - Deck Condition Rating", "7"}, {"59 - Superstructure Condition Rating", "Satisfactory"},
	{"60 - Substructure Condition Rating", "8"}, {"62 - Culverts Condition Rating", "N"},
	{"63 - Method Used to Determine Operating Rating", "Load Factor (LF)"}, {"64 - Operating Rating (US tons)", "53.6"},
	{"70 - Bridge Posting Code", "5"}, {"102 - Direction of Traffic Code", "1"},
	{"109 - Average Daily Truck Traffic (Percent ADT)", "12"},
}

func infoBridgeText(t *testing.T) string {
	t.Helper()
	rows := make([][]string, 2)
	for _, column := range infoBridge {
		rows[0], rows[1] = append(rows[0], column[0]), append(rows[1], column[1])
	}
	return string(inputtest.Delimited(t, rows, ','))
}

func TestInfoBridgeExport(t *testing.T) {
	want, _ := read(t, header()+row(nil))
	text := infoBridgeText(t)
	forms := inputtest.Tables(t, text)
	forms["a code beside its name"] = []byte("1 - State Code," + strings.Replace(text, "\n", "\n4,", 1))
	for form, data := range forms {
		t.Run(form, func(t *testing.T) {
			got, _ := read(t, data)
			testkit.Equal(t, want, got, toFourDigits)
		})
	}
	got, _ := read(t, strings.Replace(text, "Steel Continuous", "Steel, mostly", 1))
	testkit.Equal(t, 1, len(got[0].Record.Defects))
}

func TestUnitsInHeadings(t *testing.T) {
	for heading, want := range map[string]float64{
		"RATING_SHORT_TONS_064": 44.1, "RATING_KIPS_064": 22, "RATING_METRIC_TONS_064": 48.6,
	} {
		got, _ := read(t, strings.Replace(header(), "OPERATING_RATING_064", heading, 1)+row(nil))
		testkit.Equal(t, want, got[0].Record.OperatingRatingTons)
	}
	got, _ := read(t, strings.Replace(header(), "UND_054B", "UND_IN_054B", 1)+row(with{"054B": "174"}))
	testkit.Equal(t, 14.5, got[0].UnderClearanceFt)
	unitsRow := func(span string) string {
		return strings.Repeat(",", 22) + span + strings.Repeat(",", 11) + "US tons,,,\n"
	}
	got, _ = read(t, header()+unitsRow("m")+row(nil))
	testkit.Equal(t, "1 44.1", fmt.Sprint(len(got), got[0].Record.OperatingRatingTons))
	for want, text := range map[string]string{
		"two units": header() + unitsRow("ft") + row(nil), "speaks of US units": "Ratings in US tons\n" + header() + row(nil),
	} {
		_, _, err := nbi.Read([]byte(text))
		inputtest.Refused(t, err, want)
	}
	for heading, want := range map[string]string{
		"RATING_TONS_064": "US (2,000 lb) or metric", "RATING_FACTOR_064": "not in a unit",
		"RATING_ENGLISH_064": "not in a unit",
		"RATING_KIPS_KN_064": "two units",
	} {
		_, _, err := nbi.Read([]byte(strings.Replace(header(), "OPERATING_RATING_064", heading, 1) + row(nil)))
		inputtest.Refused(t, err, heading, want)
	}
}

// published returns the cells of a public file, in which no text holds a comma.
func published(t *testing.T, name string) (rows [][]string) {
	t.Helper()
	for line := range strings.Lines(string(testfiles.Read(t, testfiles.Public(t, name)))) {
		rows = append(rows, strings.Split(strings.TrimRight(line, "\r\n"), ","))
	}
	return rows
}

// inFeet converts the columns whose headings end as given, and leaves the headings.
func inFeet(rows [][]string, endings ...string) string {
	var out strings.Builder
	for i, cells := range rows {
		for at, cell := range cells {
			meters, err := strconv.ParseFloat(cell, 64)
			for _, ending := range endings {
				if i > 0 && err == nil && at < len(rows[0]) && strings.HasSuffix(rows[0][at], ending) && meters < 99.9 {
					cell = fmt.Sprintf("%.1f", meters/0.3048)
				}
			}
			out.WriteString(cell + ",")
		}
		out.WriteString("\n")
	}
	return out.String()
}

func TestPublishedFilesInFeetAreRefused(t *testing.T) {
	for _, name := range []string{"DE25.txt", "MD17.txt", "layouts/nbi_1992.txt", "layouts/nbi_2025.txt"} {
		rows := published(t, name)
		forms := [][]string{{"_010", "_047", "_048", "_049", "_051", "_053", "_054B"}, {"_047", "_051"}}
		if name != "layouts/nbi_1992.txt" { // which has three roads beneath
			forms = append(forms, []string{"_054B"})
		}
		for _, endings := range forms {
			t.Run(fmt.Sprint(name, endings), func(t *testing.T) {
				_, _, err := nbi.Read([]byte(inFeet(rows, endings...)))
				inputtest.Refused(t, err, "not metric")
			})
		}
	}
}

func TestAHeadingThatSpellsOutMetersIsBelieved(t *testing.T) {
	tall := row(with{"047": "30", "051": "30", "053": "99.99", "054B": "12"})
	_, _, err := nbi.Read([]byte(header() + tall))
	inputtest.Refused(t, err, "not metric", "METERS")
	got, _ := read(t, strings.Replace(header(), "UND_054B", "UND_METERS_054B", 1)+tall)
	testkit.Near(t, "headroom", got[0].UnderClearanceFt, 39.37, 0.01)
}

// asGeoJSON writes numbers as numbers, but for the structure's, and leaves blanks out.
func asGeoJSON(tb testing.TB, rows [][]string) string {
	tb.Helper()
	var features []string
	for _, cells := range rows[1:] {
		var properties []string
		for at, cell := range cells {
			value := string(testkit.Must(json.Marshal(cell)))
			_, err := strconv.ParseFloat(cell, 64)
			if err == nil && json.Valid([]byte(cell)) && !strings.HasSuffix(rows[0][at], "_008") {
				value = cell
			}
			if cell != "" {
				properties = append(properties, fmt.Sprintf("%q: %s", rows[0][at], value))
			}
		}
		features = append(features, `{"type": "Feature", "properties": {`+strings.Join(properties, ", ")+
			`}, "geometry": {"type": "Point", "coordinates": [-111.5, 33.25]}}`)
	}
	return `{"type": "FeatureCollection", "name": "bridges", "crs": {"type": "name"}, "features": [` + "\n" +
		strings.Join(features, ",\n") + "\n]}\n"
}

func TestGeoJSON(t *testing.T) {
	table := header() + row(with{"046": ""}) + row(with{"008": "B2", "041": "K"})
	want, _ := read(t, table)
	text := asGeoJSON(t, inputtest.Cells(t, table))
	forms := inputtest.Texts(t, text)
	forms["zip"], forms["arcgis"] = inputtest.Zip(t, "a.geojson",
		"\uFEFF"+text), []byte(strings.ReplaceAll(text, "properties", "attributes"))
	for form, data := range forms {
		t.Run(form, func(t *testing.T) {
			got, warnings := read(t, data)
			testkit.Equal(t, want, got)
			testkit.Equal(t, "", warnings)
			testkit.Equal(t, true, nbi.Detect(data))
		})
	}
	got, _ := read(t, strings.ReplaceAll(text, "33300000", "null"))
	testkit.Equal(t, 33.25, got[0].Position.Lat)
	for want, faulty := range map[string]string{
		"no column for item 70":    strings.ReplaceAll(text, "POSTING_EVAL_070", "POSTING"),
		"record 2: the JSON ends":  text[:len(text)-100],
		"record 1: not valid JSON": strings.Replace(text, `"Feature",`, `"Feature"`, 1),
		"more follows":             text + text,
		"larger than 2 MiB":        strings.Replace(text, "B2", strings.Repeat("2", 5<<20), 1),
	} {
		_, _, err := nbi.Read([]byte(faulty))
		inputtest.Refused(t, err, want)
	}
}

func TestPublishedFileAsGeoJSON(t *testing.T) {
	want, _ := read(t, testfiles.Read(t, testfiles.Public(t, "DE25.txt")))
	got, _ := read(t, asGeoJSON(t, published(t, "DE25.txt")))
	testkit.Equal(t, want, got)
}

func TestTooManyRecordsAreRefusedBeforeAnyIsHeld(t *testing.T) {
	if testing.Short() {
		t.Skip("it makes files of two million records")
	}
	const records = nbi.MaxRecords + 1
	for form, text := range map[string]string{
		"delimited": header() + strings.Repeat("04,1,1\n", records),
		"snbi":      "[" + strings.Repeat(`{"BL01":4,"BID01":"1"},`, records),
		"geojson":   `{"features":[` + strings.Repeat(`{"properties":{"A_008":"1"}},`, records),
	} {
		data := []byte(text)
		allocations := testing.AllocsPerRun(1, func() {
			_, _, err := nbi.Read(data)
			inputtest.Refused(t, err, "more than 2000000 records")
		})
		if allocations > records/20 {
			t.Errorf("refusing the %s file took %g allocations", form, allocations)
		}
	}
	_, _, err := nbi.Read(inputtest.Zip(t, "a.json", `[{"BL01":4,"BID01":"1"},`+strings.Repeat(" ", 64<<20)))
	inputtest.Refused(t, err, "200 times its size")
}
