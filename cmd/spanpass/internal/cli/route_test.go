package cli

import (
	"bytes"
	"encoding/json"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/spanpass/spanpass/internal/testkit/testfiles"
)

// routeInCounty runs the command for the made-up crane in the made-up county.
func routeInCounty(t *testing.T, args ...string) (status int, printed string) {
	t.Helper()
	example := func(name string) string { return testfiles.Repo(t, "examples/"+name) }
	var out bytes.Buffer
	status = Run(t.Context(), append([]string{
		"route", example("vehicles/crane.json"), "--roads", example("inventory/roads.osm.pbf"), "--inventory",
		example("inventory/county.txt"),
		"--inventory", example("inventory/model-1001.json"), "--inventory", example("inventory/model-1002.json"),
	}, args...), &out, &out)
	return status, out.String()
}

func routeAsJSON(t *testing.T, args ...string) (result routeResult) {
	t.Helper()
	status, printed := routeInCounty(t, append(args, "--json")...)
	if err := json.Unmarshal([]byte(printed), &result); err != nil || status != exitDone {
		t.Fatalf("status %d: %s", status, printed)
	}
	return result
}

func TestRouteFindsADetourAndFollowsItsLine(t *testing.T) {
	ends := []string{"--from", "40.0093,-100.0325", "--to", "40.012, -99.9574"}
	found := routeAsJSON(t, ends...)
	if !slices.Equal(found.Crosses, []string{"1001"}) || len(found.PassesUnder) != 0 ||
		found.Detour.Avoids[0].Key != "XX:1002" {
		t.Fatalf("%+v", found)
	}
	line, _ := json.Marshal(found.Line)
	path := filepath.Join(t.TempDir(), "line.geojson")
	if err := os.WriteFile(path, line, 0o600); err != nil {
		t.Fatal(err)
	}
	if traced := routeAsJSON(t, "--line", path); !slices.Equal(traced.Crosses, found.Crosses) || traced.Miles != found.Miles {
		t.Errorf("its line gives %+v", traced)
	}
	_, printed := routeInCounty(t, ends...)
	if !strings.Contains(printed, "Head east on Mill Road") || !strings.Contains(printed, "OpenStreetMap") {
		t.Error(printed)
	}
}

func TestRouteTakesPlacesToAvoidAndCountsEachCrossing(t *testing.T) {
	ends := []string{"--from", "40.0093,-100.0325", "--to", "40.012,-99.9574"}
	if around := routeAsJSON(t, append(ends, "--avoid", "1001")...); slices.Contains(around.Crosses, "1001") {
		t.Errorf("%+v", around)
	}
	if _, printed := routeInCounty(t, ends...); !strings.Contains(printed, "    At 1001 (") {
		t.Errorf("the crossing condition is not among the directions:\n%s", printed)
	}
	outAndBack := routeAsJSON(t, "--line", testfiles.Repo(t, "testdata/cases/files/out-and-back.gpx"))
	if !slices.Equal(outAndBack.Crosses, []string{"1002", "1002"}) {
		t.Errorf("out and back crosses %v", outAndBack.Crosses)
	}
}

func TestRouteGivesNoLineWhereThereIsNoWay(t *testing.T) {
	// The end is on the closed bridge.
	result := routeAsJSON(t, "--from", "40.0093,-100.0325", "--to", "39.97128,-100.00012")
	if result.Line != nil || len(result.Crosses) != 0 || len(result.BlockedBy) != 1 || result.BlockedBy[0].ID != "1004" {
		t.Errorf("%+v", result)
	}
}

func TestRouteRefusesBadInput(t *testing.T) {
	for words, args := range map[string]string{
		"swapped": "--from -100.0325,40.0093 --to 40.012,-99.9574", "far from any road": "--from 40.0093,-100.0325 --to 41,-99",
		`"Atlantis"`: "--from 40.0093,-100.0325 --to Atlantis", "missing [to]": "--from 40,-100", "[from line]": "",
		"no such file": "--line absent.gpx", "not an OpenStreetMap": "--from 40,-100 --to 40,-100 --roads route.go",
	} {
		status, printed := routeInCounty(t, strings.Fields(args)...)
		if status != exitBadInput || !strings.Contains(printed, words) {
			t.Errorf("%s: status %d: %s", args, status, printed)
		}
	}
}
