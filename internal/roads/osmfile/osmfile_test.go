package osmfile_test

import (
	"bytes"
	"compress/gzip"
	"context"
	"fmt"
	"html"
	"strings"
	"testing"

	"github.com/spanpass/spanpass/internal/input/inputtest"
	"github.com/spanpass/spanpass/internal/roads/osmfile"
	"github.com/spanpass/spanpass/internal/roads/pbf"
	"github.com/spanpass/spanpass/internal/testkit"
	"github.com/spanpass/spanpass/internal/testkit/testfiles"
)

// asXML writes out what a file holds, one element a line.
func asXML(ctx context.Context, data []byte) (string, error) {
	var out strings.Builder
	end := func(name string, tags pbf.Tags) {
		for _, tag := range tags {
			fmt.Fprintf(&out, `<tag k="%s" v="%s"/>`, html.EscapeString(tag.Key), html.EscapeString(tag.Value))
		}
		fmt.Fprintf(&out, "</%s>\n", name)
	}
	err := osmfile.Scan(ctx, data, pbf.Visitor{
		Node: func(n pbf.Node) {
			fmt.Fprintf(&out, `<node id="%d" lat="%.7f" lon="%.7f">`, n.ID, float64(n.Lat)/1e7, float64(n.Lon)/1e7)
			end("node", n.Tags)
		},
		Way: func(w pbf.Way) {
			fmt.Fprintf(&out, `<way id="%d">`, w.ID)
			for _, id := range w.Nodes {
				fmt.Fprintf(&out, `<nd ref="%d"/>`, id)
			}
			end("way", w.Tags)
		},
		Relation: func(r pbf.Relation) {
			fmt.Fprintf(&out, `<relation id="%d">`, r.ID)
			for _, m := range r.Members {
				fmt.Fprintf(&out, `<member type="%s" ref="%d" role="%s"/>`,
					[]string{"node", "way", "relation"}[m.Kind], m.ID, html.EscapeString(m.Role))
			}
			end("relation", r.Tags)
		},
	})
	return "<osm>\n" + out.String() + "</osm>\n", err
}

const tidy = `<osm>
<node id="1" lat="40.0000000" lon="-100.0200000"><tag k="barrier" v="height_restrictor"/></node>
<node id="-2" lat="40.0000001" lon="-100.0100000"></node>
<way id="11"><nd ref="1"/><nd ref="-2"/><tag k="name" v="Café &amp; Mill"/><tag k="maxheight" v="13&#39;6&#34;"/></way>
<relation id="5"><member type="way" ref="11" role="from"/><tag k="type" v="restriction"/></relation>
</osm>
`

func gzipped(text string) []byte {
	var out bytes.Buffer
	writer := gzip.NewWriter(&out)
	_, _ = writer.Write([]byte(text)) // a buffer takes every write
	_ = writer.Close()
	return out.Bytes()
}

func TestXMLHoweverSaved(t *testing.T) {
	edited := `<?xml version='1.0' encoding='UTF-8'?><!-- saved by an editor -->` + strings.Replace(tidy, "<osm>",
		`<osm version="0.6"><note>Made up</note><bounds minlat="1"/><node id="3" action="delete"/><way id="4" visible="false"/>`, 1)
	forms := inputtest.Texts(t, edited)
	forms["gzip"], forms["zip"] = gzipped(edited), inputtest.Zip(t, "roads.osm", edited)
	forms["bzip2"] = testfiles.Read(t, "testdata/tidy.osm.bz2")
	for form, data := range forms {
		t.Run(form, func(t *testing.T) {
			got, err := asXML(t.Context(), data)
			testkit.NoError(t, err)
			testkit.Equal(t, tidy, got)
		})
	}
}

func TestWaysThatHoldTheirPositions(t *testing.T) {
	const want = `<osm>
<node id="1" lat="40.0000000" lon="-100.0200000"></node>
<node id="2" lat="40.0010000" lon="-100.0100000"></node>
<way id="11"><nd ref="1"/><nd ref="2"/><nd ref="3"/><tag k="highway" v="primary"/></way>
</osm>
`
	for _, data := range [][]byte{
		testfiles.Read(t, "testdata/locations-on-ways.osm.pbf"),
		[]byte(`<osm><way id="11"><nd ref="1" lat="40" lon="-100.02"/><nd ref="2" lat="40.001" lon="-100.01"/><nd ref="3"/>` +
			`<tag k="highway" v="primary"/></way></osm>`),
	} {
		got, err := asXML(t.Context(), data)
		testkit.NoError(t, err)
		testkit.Equal(t, want, got)
	}
}

func TestPublishedExtractReadsTheSameAsXML(t *testing.T) {
	want, err := asXML(t.Context(), testfiles.Read(t, testfiles.Public(t, "baltimore.osm.pbf")))
	testkit.NoError(t, err)
	got, err := asXML(t.Context(), gzipped(want))
	testkit.NoError(t, err)
	if got != want {
		t.Errorf("%d bytes of XML read back as %d", len(want), len(got))
	}
}

func TestFaultyFilesAreRefused(t *testing.T) {
	packed := gzipped(tidy)
	faulty := map[string]string{
		"not an OpenStreetMap": "<gpx></gpx>", "list of changes": "<osmChange></osmChange>",
		"line 6: the file is cut short": strings.TrimSuffix(tidy, "</osm>\n"), "cut short": string(packed[:len(packed)-10]),
		`line 2: node 1 has the lat "NaN"`: strings.Replace(tidy, "40.0000000", "NaN", 1),
		"not a whole number":               strings.Replace(tidy, `ref="1"`, "", 1),
		"not valid XML":                    strings.Replace(tidy, "</way>", "</node>", 1),
		"may be incomplete":                strings.Replace(tidy, "</osm>", "<remark>runtime error</remark></osm>", 1),
		"levels deep":                      "<osm>" + strings.Repeat("<a>", 100),
	}
	if !testing.Short() {
		faulty["larger than 8 MiB"] = string(gzipped("<osm>" + strings.Repeat(" ", 9<<20)))
		faulty["200 times its size"] = string(gzipped("<osm>" + strings.Repeat("<a>"+strings.Repeat(" ", 1<<20)+"</a>", 40)))
	}
	for want, text := range faulty {
		_, err := asXML(t.Context(), []byte(text))
		inputtest.Refused(t, err, want)
	}
}

func FuzzScan(f *testing.F) {
	f.Add([]byte(tidy))
	f.Add(gzipped(tidy))
	f.Add(testfiles.Read(f, "testdata/locations-on-ways.osm.pbf"))
	f.Fuzz(func(t *testing.T, data []byte) {
		_ = osmfile.Scan(t.Context(), data, pbf.Visitor{ // a faulty file may fail, but must not give a place off the globe
			Node: func(n pbf.Node) {
				if max(n.Lat, -n.Lat) > 90*pbf.UnitsPerDegree || max(n.Lon, -n.Lon) > 180*pbf.UnitsPerDegree {
					t.Fatalf("node %+v is nowhere", n)
				}
			},
			Way: func(pbf.Way) {}, Relation: func(pbf.Relation) {},
		})
	})
}
