//go:build linux

package faults

import (
	"encoding/json"
	"errors"
	"net/http"
	"os"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/spanpass/spanpass/internal/permit"
	"github.com/spanpass/spanpass/internal/testkit"
	"github.com/spanpass/spanpass/internal/testkit/testfiles"
	"github.com/spanpass/spanpass/internal/testkit/testserver"
	"github.com/spanpass/spanpass/test/internal/workload"
)

func waysInto(t *testing.T, server *testserver.Server) []way {
	return []way{siteOf(t, server).post, publishing(t, server.JetStream())}
}

func TestKillsAtRandomMomentsLoseNothing(t *testing.T) {
	t.Parallel()
	server, tr, random := testserver.Start(t, "--log-format", "json"), &traffic{T: t}, newRandom()
	siteOf(t, server).importBridges()
	for round := range 5 {
		tr.during(2+random.IntN(10), func() {
			// A ruling is under way too, if there is anything to rule on.
			s := siteOf(t, server)
			for _, summary := range s.applications() {
				if summary.Status == permit.InReview {
					go s.tryToApprove(ask[permit.Report](s, http.MethodGet, "/applications/"+summary.ID, ""))
					break
				}
			}
			time.Sleep(time.Duration(random.IntN(80)) * time.Millisecond)
			server.Kill()
		}, waysInto(t, server)...)
		if round == 3 {
			damage(t, filepath.Join(server.Data, "cache", "views.db"), 0)
			damage(t, filepath.Join(server.Data, "cache", "results.db"), 2*os.Getpagesize())
		}
		server.Restart()
	}
	s := siteOf(t, server)
	if lacking := s.checkAllDecided(tr.trips()); lacking > 0 {
		t.Errorf("%d bundles lack their history", lacking)
	}
	if count := strings.Count(server.Output(), "rebuilding a bbolt file"); count != 2 {
		t.Errorf("%d bbolt files were rebuilt, want 2", count)
	}
	checkLogNames(t, server.Output(), s.applications()[0].ID)
	server.Stop()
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

func TestAFullDiskRefusesSubmissions(t *testing.T) {
	t.Parallel()
	disk := t.TempDir()
	require(t, "the right to mount a small file system", syscall.Mount("tmpfs", disk, "tmpfs", 0, "size=64m"))
	t.Cleanup(func() { testkit.NoError(t, syscall.Unmount(disk, syscall.MNT_DETACH)) })
	server, tr := testserver.StartOn(t, filepath.Join(disk, "data")), &traffic{T: t}
	s, ballast := siteOf(t, server), filepath.Join(disk, "ballast")
	s.importBridges()
	ways := waysInto(t, server)
	tr.during(6, func() { fill(t, ballast) }, ways...)

	// A file's last page may have room for a few more, and those count as acknowledged.
	for _, by := range ways {
		testserver.Eventually(t, "a submission is refused", func() bool {
			fill(t, ballast)
			return !tr.send(by)
		})
	}
	s.awaitHealth("/readyz", http.StatusServiceUnavailable, "free some space, then restart")
	s.awaitHealth("/healthz", http.StatusServiceUnavailable, "restart")
	late := workload.Trip{Number: 1000, Bridges: bridges}
	if status, text := s.call(http.MethodPost, "/api/v1/applications", late.Application(t)); status != http.StatusServiceUnavailable {
		t.Errorf("a submission got %d %s", status, text)
	}

	testkit.NoError(t, os.Remove(ballast))
	server.Stop()
	server.Restart()
	s = siteOf(t, server)
	s.awaitReady()
	if !s.post(late) {
		t.Error("the refused application is refused again")
	}
	if lacking := s.checkAllDecided(append(tr.trips(), late)); lacking > 0 {
		t.Errorf("%d bundles lack their history", lacking)
	}
}

func fill(t *testing.T, path string) {
	file, err := os.OpenFile(path, os.O_CREATE|os.O_WRONLY|os.O_APPEND, 0o600)
	testkit.NoError(t, err)
	defer file.Close()
	for chunk := make([]byte, 1<<20); err == nil; {
		_, err = file.Write(chunk)
	}
	if !errors.Is(err, syscall.ENOSPC) {
		t.Fatal(err)
	}
}

func TestABackupUnderLoadRestores(t *testing.T) {
	t.Parallel()
	server, tr, dir := testserver.Start(t), &traffic{T: t}, t.TempDir()
	s, file, restored := siteOf(t, server), filepath.Join(dir, "backup.zip"), filepath.Join(dir, "restored")
	s.importBridges()
	tr.during(10, func() {}, waysInto(t, server)...)
	s.awaitAnswers(tr.trips())
	var before []workload.Trip
	tr.during(4, func() {
		before = tr.trips()
		s.command("backup", file)
	}, waysInto(t, server)...)
	if info, err := os.Stat(file); err != nil || info.Mode().Perm() != 0o600 {
		t.Errorf("the backup is not private: %v, %v", info, err)
	}
	if result := server.Run("restore", file); result.Status != 2 || !strings.Contains(result.Stderr, "not empty") {
		t.Errorf("a restore over a running server gave %+v", result)
	}
	if result := server.Run("serve", "--listen", "127.0.0.1:0", "--nats-listen", "127.0.0.1:0"); result.Status == 0 || !strings.Contains(result.Stderr, "in use") {
		t.Errorf("a second server gave %+v", result)
	}
	server.Kill()

	if result := testserver.Run(t, "restore", file, "--data", restored); result.Status != 0 {
		t.Fatal(result.Stderr)
	}
	s = siteOf(t, testserver.StartOn(t, restored))
	if early := s.awaitAnswers(before)["trip-5"]; early.Status != permit.InReview {
		t.Errorf("an application in review came back as %q", early.Status)
	}
	t.Logf("%d decisions fell between the copies of Temporal and the ledger", s.checkAllDecided(before))
}

// A backup's Temporal can be older than its ledger. Here it is older by a whole ruling, and then it is gone.
func TestWorkflowsResumeFromTheLedger(t *testing.T) {
	t.Parallel()
	server, older := testserver.Start(t), filepath.Join(t.TempDir(), "temporal")
	temporal := filepath.Join(server.Data, "temporal")
	s := siteOf(t, server)
	s.importBridges()
	trips := []workload.Trip{{Number: 1, Bridges: bridges, Heavy: true}, {Number: 2, Bridges: bridges, Heavy: true}}
	if !s.post(trips[0]) || !s.post(trips[1]) {
		t.Fatal("an application was refused")
	}
	answered := s.awaitAnswers(trips)
	ruled, waiting := answered["trip-1"].ID, answered["trip-2"].ID
	server.Stop()
	testkit.NoError(t, os.CopyFS(older, os.DirFS(temporal)))
	siteOf(t, server).command("backup", filepath.Join(t.TempDir(), "stopped.zip"))
	server.Restart()
	siteOf(t, server).approve(ruled)
	server.Stop()

	testkit.NoError(t, os.RemoveAll(temporal))
	testkit.NoError(t, os.CopyFS(temporal, os.DirFS(older)))
	server.Restart()
	awaitTimer(t, server, ruled)
	server.Stop()

	testkit.NoError(t, os.RemoveAll(temporal))
	server.Restart()
	awaitTimer(t, server, ruled)
	siteOf(t, server).approve(waiting)
	siteOf(t, server).checkAllDecided(trips)
}

// awaitTimer waits until a permit's workflow knows that it is approved, and so waits for its expiry.
func awaitTimer(t *testing.T, server *testserver.Server, id string) {
	t.Helper()
	temporal := server.Temporal()
	testserver.Eventually(t, "the workflow waits for the permit's expiry", func() bool {
		for history := temporal.GetWorkflowHistory(t.Context(), id, "", false, 0); history.HasNext(); {
			if event, err := history.Next(); err != nil || event.GetTimerStartedEventAttributes() != nil {
				return err == nil
			}
		}
		return false
	})
}
