package audit_test

import (
	"bytes"
	"encoding/json"
	"errors"
	"iter"
	"log/slog"
	"maps"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"

	commonpb "go.temporal.io/api/common/v1"
	"go.temporal.io/api/workflowservice/v1"
	"go.temporal.io/sdk/worker"

	"github.com/spanpass/spanpass/internal/audit"
	"github.com/spanpass/spanpass/internal/audit/bundle"
	"github.com/spanpass/spanpass/internal/audit/history"
	"github.com/spanpass/spanpass/internal/audit/verify"
	"github.com/spanpass/spanpass/internal/permit"
	"github.com/spanpass/spanpass/internal/store/ledger"
	"github.com/spanpass/spanpass/internal/testkit"
	"github.com/spanpass/spanpass/internal/testkit/testserver"
	"github.com/spanpass/spanpass/workflows"
)

const indexBucket = "spanpass-bundles-v1"

func today(replayer worker.WorkflowReplayer) { workflows.Register(replayer) }

// service is the audit service of a second web process, which has no archive folder.
func (c *county) service() *audit.Service {
	return audit.New(audit.Config{
		Office: c.office, JetStream: c.JetStream(), Replicas: 1, Workflows: today, Log: slog.New(slog.DiscardHandler),
	})
}

// verified runs the binary on a bundle, and fails the test unless it is verified.
func verified(tb testing.TB, path string, more ...string) verify.Verification {
	tb.Helper()
	result := testserver.Run(tb, append([]string{"audit", "verify", path, "--json"}, more...)...)
	v := decode[verify.Verification](tb, result.Stdout)
	if result.Status != 0 || !v.Verified || len(v.Problems) > 0 {
		tb.Fatalf("%s: status %d, problems %q", path, result.Status, v.Problems)
	}
	return v
}

// forget deletes workflows and their children from Temporal, as its retention would. That takes Temporal half a minute.
func (c *county) forget(ids iter.Seq[string]) {
	c.tb.Helper()
	ctx, temporal := c.tb.Context(), c.office.Workflows.Client
	var executions []history.Execution
	for id := range ids {
		if run, err := history.Fetch(ctx, temporal, history.Execution{WorkflowID: id}); !errors.Is(err, history.ErrGone) {
			c.ok(err)
			executions = append(append(executions, run.Execution), run.Children...)
		}
	}
	for _, execution := range executions {
		_, err := temporal.WorkflowService().DeleteWorkflowExecution(ctx, &workflowservice.DeleteWorkflowExecutionRequest{
			Namespace:         "spanpass",
			WorkflowExecution: &commonpb.WorkflowExecution{WorkflowId: execution.WorkflowID, RunId: execution.RunID},
		})
		c.ok(err)
	}
	for _, execution := range executions {
		testserver.Eventually(c.tb, "Temporal has deleted "+execution.WorkflowID, func() bool {
			_, err := history.Fetch(ctx, temporal, execution)
			if err == nil {
				time.Sleep(time.Second)
			}
			return errors.Is(err, history.ErrGone)
		})
	}
}

func TestBundlesOutliveTheOffice(t *testing.T) {
	t.Parallel()
	c := openCounty(t)
	firstKey := save(t, "first.pem", []byte(c.cli("audit", "key")))
	ids := c.lives()
	ids["long"] = c.apply(c.sample(referred, "long", c.addBridges(2100)...), permit.Approved)
	early := c.export(ids["long"])
	ids["lost"] = c.apply(c.sample(denied, "lost"), permit.Denied)

	var archived []string
	for _, id := range ids {
		archived = append(archived, c.archived(id)...)
	}
	c.load(marking("1017", closed))
	c.setPolicy(policy + "least_rating_factor: 1.1\n")
	c.await(ids["ruled"], "it is flagged", func(d permit.Dossier) bool { return d.Flag != nil })
	c.cli("audit", "rotate-key")
	c.forget(maps.Values(ids))
	c.ok(testkit.Must(c.JetStream().KeyValue(t.Context(), indexBucket)).Purge(t.Context(), ids["lost"]+".decided"))
	c.act(engineer, ids["chunks"], permit.Command{Action: permit.Revoke})
	bundles := make(map[string]string)
	for name, id := range ids {
		bundles[name] = c.export(id)
	}
	c.Stop()

	for name, path := range bundles {
		v := verified(t, path, "--key", firstKey)
		if strings.Contains(v.Headline(), "without a replay") != (name == "lost") {
			t.Errorf("%s: %s", name, v.Headline())
		}
		replayed, recomputed := name != "unreadable" && name != "lost", name != "unreadable" && name != "rejected"
		if v.Replay.Result == verify.Passed != replayed || v.Recompute.Result == verify.Passed != recomputed ||
			!v.KeyTrusted || len(v.Differences)+len(v.Replay.Notes) > 0 {
			t.Errorf("%s: %+v", name, v)
		}
		if v.Fingerprint == v.DecisionFingerprint {
			t.Errorf("%s: the bundle is not signed with the new key", name)
		}
		// A long route has three children. The workflow that was started again adds a run to its first and two children.
		want := map[string]string{
			"long": "4 workflow runs .* 2100 bridges", "chunks": "4 workflow runs", "rechecked": "from 2 cases",
		}[name]
		if got := v.Replay.Summary + " " + v.Recompute.Summary; !regexp.MustCompile(want).MatchString(got) {
			t.Errorf("%s: got %q, want %q", name, got, want)
		}
	}
	for _, path := range append(archived, early) {
		if v := check(t, unzip(t, path).zip()); !v.Verified || v.Replay.Result != verify.Passed || len(v.Replay.Notes) > 0 {
			t.Errorf("%s: %+v", path, v)
		}
	}
	if log := c.Output(); strings.Contains(log, "archive") {
		t.Errorf("the archiver complained:\n%s", log)
	}
}

func TestExport(t *testing.T) {
	t.Parallel()
	c := openCounty(t)
	service := c.service()

	t.Run("at once, with the application as it was sent", func(t *testing.T) {
		sent := append(testkit.Must(json.MarshalIndent(c.sample(conditional, "<b>é</b>"), " ", "   ")), "\r\n\r\n"...)
		id := c.send(sent, permit.Approved)
		files := unpack(t, testkit.Must(service.Export(t.Context(), auditor, strings.ToLower(id))))
		if v := check(t, files.zip()); !v.Verified || v.Replay.Result != verify.Passed {
			t.Errorf("%+v", v)
		}
		if !bytes.Equal(files[bundle.ApplicationFile], sent) {
			t.Errorf("application.json is\n%s", files[bundle.ApplicationFile])
		}
		decision := decode[permit.Decision](t, string(files[bundle.DecisionFile]))
		if decision.ID != id || decision.Status != permit.Approved {
			t.Errorf("decision.json is %+v", decision)
		}
	})

	t.Run("is refused", func(t *testing.T) {
		id := c.apply(c.sample(denied, "private"), permit.Denied)
		if _, err := service.Export(t.Context(), haulier, id); permit.CodeOf(err) != permit.Forbidden {
			t.Errorf("to a carrier: %v", err)
		}
		for _, args := range [][]string{
			{"NO-SUCH-ID", "-o", filepath.Join(t.TempDir(), "b.zip")}, {id, "-o", t.TempDir()},
			{id, "-o", filepath.Join(t.TempDir(), "no", "b.zip")},
		} {
			if result := c.Run(append([]string{"audit", "export"}, args...)...); result.Status != 2 {
				t.Errorf("%v: %+v", args, result)
			}
		}
	})

	t.Run("to the archive happens once, and outlasts a folder that cannot be written", func(t *testing.T) {
		id := c.apply(c.sample(denied, "first"), permit.Denied)
		first := c.archived(id)[0]
		before := testkit.Must(os.Stat(first))
		c.Stop()
		archive := filepath.Join(c.Data, "archive")
		year := filepath.Dir(filepath.Dir(filepath.Dir(first)))
		c.ok(errors.Join(os.Rename(year, filepath.Join(archive, "aside")), os.WriteFile(year, nil, 0o600)))
		c.Restart()
		c = attach(t, c.Server)
		// Without its consumer's memory, the archiver meets every event again.
		c.ok(c.JetStream().DeleteConsumer(t.Context(), ledger.StreamName, "archive"))
		later := c.apply(c.sample(denied, "later"), permit.Denied)
		c.Stop()
		c.ok(errors.Join(os.Remove(year), os.Rename(filepath.Join(archive, "aside"), year)))
		c.Restart()
		c = attach(t, c.Server)
		verified(t, c.archived(later)[0])
		after := testkit.Must(os.Stat(first))
		if !os.SameFile(before, after) || !slices.Equal(c.archived(id), []string{first}) {
			t.Error("the first bundle was written again")
		}
	})
}
