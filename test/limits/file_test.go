package limits

import (
	"fmt"
	"net/url"
	"slices"
	"strings"
	"testing"

	"github.com/spanpass/spanpass/engine/bridge"
	"github.com/spanpass/spanpass/internal/input"
	"github.com/spanpass/spanpass/internal/input/inputtest"
	"github.com/spanpass/spanpass/internal/testkit"
	county "github.com/spanpass/spanpass/internal/testkit/testcounty"
	"github.com/spanpass/spanpass/internal/testkit/testfiles"
)

const restrictionHeading = "bridge,from,closed,reason"

func closing(bridge, reason string) string {
	return fmt.Sprintf("%s,%s,yes,%s", bridge, county.Day(0), reason)
}

func (s site) girder(id string) bridge.Model {
	model := testkit.Must(input.Model(testkit.Must(input.ReadFile(testfiles.Reference(s, "bridges/girder-120.json")))))
	model.ID = id
	return model
}

// loadAndCross imports a model, and wants an application over it answered.
func (s site) loadAndCross(model bridge.Model) reply {
	r := s.load(encode(model))
	if r.status < 300 {
		s.submit(encode(county.Over(model.ID, model.ID))).ok()
	}
	return r
}

func TestTheLimitsOfAFile(t *testing.T) {
	s := start(t, county.Inventory(append(county.Mapped(), county.Numbered(2)...)...), county.Roads(county.Open))
	s.reach(
		limit{"policy", 64 * kiB, "64 KiB", func(s site, n int) reply {
			return s.call("PUT", "/policy?reason=test", padded([]byte("office: Made up\n"), n, "#"))
		}},
		limit{
			"model", 8 * miB, "8 MiB", func(s site, n int) reply { return s.load(padded(encode(s.girder("large")), n, " ")) },
		},
		limit{"vehicle", 8 * miB, "8 MiB", func(s site, n int) reply {
			truck := county.Truck()
			truck.Name = "large"
			return s.load(padded(encode(truck), n, " "))
		}},
		limit{"YAML", miB, "1 MiB", func(s site, n int) reply {
			return s.load(padded([]byte("id: yaml\nspans_ft: [50]\n"), n, "#"))
		}},
		limit{"spans", 500, "500", func(s site, n int) reply {
			model := s.girder("spans")
			model.SpansFt, model.Segments = slices.Repeat(model.SpansFt, n), nil
			return s.loadAndCross(model)
		}},
		limit{"columns", 1000, "1000 columns", func(s site, n int) reply {
			return s.load([]byte(restrictionHeading + strings.Repeat(",notes", n-4) + "\n" + closing("B2", "wide")))
		}},
		limit{"rows above the header", 50, "is not a", func(s site, n int) reply {
			return s.load([]byte(strings.Repeat("A title\n", n) + restrictionHeading + "\n" + closing("B2", "titled")))
		}},
		limit{"files in a zip", 1000, "1000 files", func(s site, n int) reply {
			files := []string{"inventory.txt", string(county.Inventory(county.Bridge{ID: "ZIPPED"}).Data)}
			for i := range n - 1 {
				files = append(files, fmt.Sprint("note-", i, ".md"), "A note.")
			}
			return s.load(inputtest.Zip(s, files...))
		}},
	)
	s.run("route line", routeLine)
	s.run("restrictions", restrictions)
}

// shapes tries the limits that no sound file comes near. At the limit such a file is refused for its content instead.
func shapes(s site) {
	nested := func(n int) string { return strings.Repeat("[", n-1) + strings.Repeat("]", n-1) }
	for _, l := range []struct {
		most    int
		refusal string
		file    func(n int) string
	}{
		{32, "32 levels", func(n int) string { return `{"spans_ft": ` + nested(n) + "}" }},
		{32, "32 levels", func(n int) string { return "spans_ft: " + nested(n) }},
		{2_000_000, "2000000 values", func(n int) string { return `{"spans_ft": [1` + strings.Repeat(",1", n-3) + "]}" }},
		{25_000 - 2, "50000 words", func(n int) string { return "spans_ft: [1" + strings.Repeat(",1", n-1) + "]" }},
		{1000, "1000 keys", func(n int) string {
			return string(lines("spans_ft: [1]", n-1, func(i int) string { return fmt.Sprintf("key%d: 1", i) }))
		}},
		{100, "100000 values", func(n int) string {
			return "spans_ft: &a [1" + strings.Repeat(",1", 998) + "]\nid: [*a" + strings.Repeat(", *a", n-1) + "]"
		}},
	} {
		if within := s.load([]byte(l.file(l.most))); within.status/100 != 4 || strings.Contains(within.body, l.refusal) {
			s.Errorf("within %s: got %d: %.300s", l.refusal, within.status, within.body)
		}
		s.load([]byte(l.file(l.most + 1))).refused(l.refusal)
	}
}

// restrictions wants the last of a full table to count at once, and to go on counting after a restart.
func restrictions(s site) {
	const most = 50_000
	s.load(county.Inventory(county.Numbered(most + 1)...).Data).ok()
	table := func(n int) []byte {
		return lines(restrictionHeading, n, func(i int) string { return closing(fmt.Sprint("B", i+1), "Made-up repairs") })
	}
	last := s.submit(encode(county.Over("last", fmt.Sprint("B", most)))).ok().report().ID
	beyond := s.submit(encode(county.Over("beyond", fmt.Sprint("B", most+1)))).ok().report().ID
	s.load(table(most + 1)).refused("50000 rows")
	s.call("POST", "/imports?preview=true", table(most)).ok()
	testkit.Equal(s, true, s.valid(last))
	s.load(table(most)).ok()
	testkit.Equal(s, []bool{false, true}, []bool{s.valid(last), s.valid(beyond)})
	s.server.Stop()
	s.server.Restart()
	testkit.Equal(s, []bool{false, true}, []bool{s.valid(last), s.valid(beyond)})
	s.send("GET", "/restrictions", "", nil).ok()
}

// routeLine sends the form nothing but the file, so it comes back either way: with the line, or with its fault.
func routeLine(s site) {
	send := func(size int) reply {
		return s.upload("/apply", "line_file", url.Values{"route": {"line"}}, padded(encode(alongMainStreet(1000)), size, " "))
	}
	send(8 * miB).refused("1,000 points of")
	send(8*miB + 1).refused("8 MiB")
}
