//go:build linux

package faults

import (
	"encoding/json"
	"flag"
	"math/rand/v2"
	"net/http"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/spanpass/spanpass/internal/permit"
	"github.com/spanpass/spanpass/internal/testkit"
	"github.com/spanpass/spanpass/internal/testkit/testfiles"
	"github.com/spanpass/spanpass/internal/testkit/testserver"
	"github.com/spanpass/spanpass/test/internal/drill"
)

var kills = flag.Int("kills", 6, "how many times the single process is killed")

// killsPerCheck is how often a long run stops to check the applications since the last check.
const killsPerCheck = 50

func TestKillsAtRandomMomentsLoseNothing(t *testing.T) {
	if *kills > killsPerCheck {
		// A long run is left alone for hours, on a machine that may have other work. It runs before any parallel test.
		defer func(usual time.Duration) { testserver.Patience = usual }(testserver.Patience)
		testserver.Patience = 30 * time.Minute
	} else {
		t.Parallel()
	}
	server, tr, random := testserver.Start(t, "--log-format", "json"), &drill.Traffic{TB: t}, drill.NewRandom()
	drill.SiteOf(t, server).ImportBridges()
	var starts []time.Duration
	checked, lacking := 0, 0
	for kill := 1; kill <= *kills && !t.Failed(); kill++ {
		killUnderLoad(t, server, tr, random)
		if kill == 1 {
			damage(t, filepath.Join(server.Data, "cache", "views.db"), 0)
			damage(t, filepath.Join(server.Data, "cache", "results.db"), 2*os.Getpagesize())
		}
		// Every fifth kill strikes while it recovers from the one before.
		if kill%5 == 4 && kill < *kills {
			server.Launch()
			time.Sleep(time.Duration(random.Float64() * float64(starts[len(starts)-1])))
			server.Kill()
			kill++
		}
		began := time.Now()
		server.Restart()
		starts = append(starts, time.Since(began))
		if kill%killsPerCheck == 0 {
			trips := tr.Trips()
			lacking += drill.SiteOf(t, server).CheckDecided(trips[checked:])
			checked = len(trips)
			t.Logf("checked after %d kills and %d applications; the last start took %.1f s",
				kill, checked, starts[len(starts)-1].Seconds())
		}
	}
	slices.Sort(starts)
	t.Logf("a start took %.1f s at the median, and %.1f s at worst", starts[len(starts)/2].Seconds(), slices.Max(starts).Seconds())
	s := drill.SiteOf(t, server)
	lacking += s.CheckAllDecided(tr.Trips())
	if lacking > 0 {
		t.Errorf("%d bundles lack their history", lacking)
	}
	if count := strings.Count(server.Output(), "rebuilding a bbolt file"); count != 2 {
		t.Errorf("%d bbolt files were rebuilt, want 2", count)
	}
	checkLogNames(t, server.Output(), s.Applications("")[0].ID)
	server.Stop()
}

// killUnderLoad kills while applications come in, and while a ruling is under way if there is anything to rule on.
func killUnderLoad(t *testing.T, server *testserver.Server, tr *drill.Traffic, random *rand.Rand) {
	s := drill.SiteOf(t, server)
	var waiting []permit.Report
	if inReview := s.Applications("status=in_review"); len(inReview) > 0 {
		waiting = append(waiting, drill.Ask[permit.Report](s, http.MethodGet, "/applications/"+inReview[0].ID, ""))
	}
	var rulings sync.WaitGroup
	defer rulings.Wait()
	tr.During(1+random.IntN(4), func() {
		for _, report := range waiting {
			rulings.Go(func() { s.TryToApprove(report) })
		}
		time.Sleep(time.Duration(random.IntN(80)) * time.Millisecond)
		server.Kill()
	}, waysInto(t, server)...)
}

// damage overwrites a file from an offset to its end.
func damage(t *testing.T, path string, from int) {
	data := testfiles.Read(t, path)
	for i := from; i < len(data); i++ {
		data[i] = byte(i * 31)
	}
	testkit.NoError(t, os.WriteFile(path, data, 0o600))
}

func checkLogNames(t *testing.T, log, id string) {
	for line := range strings.Lines(log) {
		var entry struct{ Application string }
		if json.Unmarshal([]byte(line), &entry) == nil && entry.Application == id {
			return
		}
	}
	t.Errorf("no line of the log is about %s", id)
}
