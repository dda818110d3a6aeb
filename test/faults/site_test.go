//go:build linux

// Package faults kills, starves and restores the real binary under load, and checks that nothing acknowledged is lost.
package faults

import (
	"bytes"
	"context"
	"encoding/json"
	"flag"
	"fmt"
	"io"
	"math/rand/v2"
	"net/http"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"go.temporal.io/sdk/worker"

	"github.com/spanpass/spanpass/internal/audit/bundle"
	"github.com/spanpass/spanpass/internal/audit/verify"
	"github.com/spanpass/spanpass/internal/permit"
	"github.com/spanpass/spanpass/internal/store/views"
	"github.com/spanpass/spanpass/internal/testkit"
	"github.com/spanpass/spanpass/internal/testkit/testfiles"
	"github.com/spanpass/spanpass/internal/testkit/testserver"
	"github.com/spanpass/spanpass/test/internal/workload"
	"github.com/spanpass/spanpass/workflows"
)

var seed = flag.Uint64("seed", 1, "chooses the moments of the faults")

func newRandom() *rand.Rand { return rand.New(rand.NewPCG(*seed, 0)) }

// bridges is the length of every route: two modelled bridges and four screened ones.
const bridges = 6

// require skips a test that this machine cannot run, except in CI.
func require(t *testing.T, what string, err error) {
	t.Helper()
	if err != nil && os.Getenv("CI") == "" {
		t.Skipf("this test needs %s: %v", what, err)
	}
	testkit.NoError(t, err)
}

// site is one web address of an office, as an administrator uses it.
type site struct {
	*testing.T
	url, token, archive string
	client              *http.Client
	// run runs a command of the binary against it.
	run func(args ...string) testserver.Result
}

func siteOf(t *testing.T, server *testserver.Server) site {
	return site{T: t, url: server.URL, token: server.Token, archive: filepath.Join(server.Data, "archive"), client: http.DefaultClient, run: server.Run}
}

func (s site) command(args ...string) {
	s.Helper()
	result := s.run(args...)
	if result.Status != 0 {
		s.Fatalf("%s ended with status %d: %s%s", args[0], result.Status, result.Stdout, result.Stderr)
	}
}

func (s site) importBridges() {
	s.command(append([]string{"import"}, workload.Files(s, bridges)...)...)
}

func (s site) open(ctx context.Context, method, path string, body []byte) (*http.Response, error) {
	request, err := http.NewRequestWithContext(ctx, method, s.url+path, bytes.NewReader(body))
	if err != nil {
		return nil, err
	}
	request.Header.Set("Authorization", "Bearer "+s.token)
	request.Header.Set("Content-Type", "application/json")
	return s.client.Do(request)
}

// call gives status zero where there was no answer.
func (s site) call(method, path string, body []byte) (status int, answer string) {
	ctx, cancel := context.WithTimeout(s.Context(), testserver.Patience)
	defer cancel()
	response, err := s.open(ctx, method, path, body)
	if err != nil {
		return 0, err.Error()
	}
	defer response.Body.Close()
	text, err := io.ReadAll(response.Body)
	if err != nil {
		return 0, err.Error()
	}
	return response.StatusCode, string(text)
}

// ask calls the API, again for as long as the office is recovering.
func ask[T any](s site, method, path, body string) (answer T) {
	s.Helper()
	testserver.Eventually(s, path+" answers", func() bool {
		status, text := s.call(method, "/api/v1"+path, []byte(body))
		if status >= 400 && status < 500 {
			s.Fatalf("%s %s: %d %s", method, path, status, text)
		}
		return status/100 == 2 && json.Unmarshal([]byte(text), &answer) == nil
	})
	return answer
}

func (s site) awaitHealth(path string, status int, words string) {
	s.Helper()
	testserver.Eventually(s, fmt.Sprintf("%s gives %d %s", path, status, words), func() bool {
		got, text := s.call(http.MethodGet, path, nil)
		return got == status && strings.Contains(text, words)
	})
}

func (s site) awaitReady() { s.awaitHealth("/readyz", http.StatusOK, "ready") }

func (s site) applications() []views.Summary {
	return ask[views.Page](s, http.MethodGet, "/applications?limit=500", "").Applications
}

// awaitAnswers waits until every trip, and all else that was recorded, has its answer.
func (s site) awaitAnswers(trips []workload.Trip) map[string]views.Summary {
	s.Helper()
	byReference := map[string]views.Summary{}
	testserver.Eventually(s, "every application is answered", func() bool {
		time.Sleep(200 * time.Millisecond)
		all, done := s.applications(), true
		for _, summary := range all {
			byReference[summary.Reference], done = summary, done && !summary.Status.Pending()
		}
		if len(byReference) != len(all) {
			s.Fatalf("%d applications share %d references", len(all), len(byReference))
		}
		for _, trip := range trips {
			done = done && byReference[trip.Reference()].ID != ""
		}
		return done
	})
	return byReference
}

// approve rules on an application in review. An answer may be lost, so it looks before each try.
func (s site) approve(id string) {
	s.Helper()
	testserver.Eventually(s, id+" is approved", func() bool {
		report := ask[permit.Report](s, http.MethodGet, "/applications/"+id, "")
		if report.Status == permit.InReview {
			s.tryToApprove(report)
		}
		return report.Status == permit.Approved
	})
}

func (s site) tryToApprove(report permit.Report) {
	s.call(http.MethodPost, "/api/v1/applications/"+report.ID+"/approve", fmt.Appendf(nil, `{"reason": "for a test", "seen": %d}`, report.Revision))
}

// checkAllDecided approves the trips in review, and then demands of each application one decision and an
// archived bundle that verifies. It returns how many bundles lack their workflow's history.
func (s site) checkAllDecided(trips []workload.Trip) (withoutHistory int) {
	s.Helper()
	answered := s.awaitAnswers(trips)
	for _, trip := range trips {
		if got := answered[trip.Reference()]; got.Status != trip.Answer() && (!trip.Heavy || !got.Reviewed) {
			s.Errorf("%s is %s, want %s: %s", trip.Reference(), got.Status, trip.Answer(), got.Reason)
		}
	}
	for _, summary := range answered {
		if summary.Status == permit.InReview {
			s.approve(summary.ID)
		}
	}
	for _, summary := range answered {
		if s.checkBundle(summary.ID, s.onlyDecision(summary.ID)).Replay.Result != verify.Passed {
			withoutHistory++
		}
	}
	s.command("audit", "ledger")
	s.Logf("%d applications were acknowledged, and %d decided", len(trips), len(answered))
	return withoutHistory
}

func (s site) onlyDecision(id string) []byte {
	s.Helper()
	var decisions [][]byte
	for _, event := range ask[struct{ Events []permit.Event }](s, http.MethodGet, "/applications/"+id+"/events", "").Events {
		if event.Decision != nil {
			decisions = append(decisions, event.Decision.Payload)
		}
	}
	if len(decisions) != 1 {
		s.Fatalf("%s has %d decisions", id, len(decisions))
	}
	return decisions[0]
}

func (s site) checkBundle(id string, decision []byte) verify.Verification {
	s.Helper()
	var paths []string
	testserver.Eventually(s, id+" is archived", func() bool {
		paths, _ = filepath.Glob(filepath.Join(s.archive, "*", "*", "*", id+"-decided.zip"))
		return len(paths) == 1
	})
	packed := testfiles.Read(s, paths[0])
	b, err := bundle.Open(bytes.NewReader(packed), int64(len(packed)))
	testkit.NoError(s.T, err)
	verification, err := verify.Bundle(s.Context(), b, verify.Options{Workflows: func(r worker.WorkflowReplayer) { workflows.Register(r) }})
	testkit.NoError(s.T, err)
	if !verification.Verified {
		s.Errorf("the bundle of %s does not verify: %q", id, verification.Problems)
	}
	if archived, err := b.Read(bundle.DecisionFile); err != nil || canonical(s.T, archived) != canonical(s.T, decision) {
		s.Errorf("the bundle of %s holds another decision than the ledger (%v)", id, err)
	}
	return verification
}

func canonical(t *testing.T, decision []byte) permit.Hash {
	var read permit.Decision
	testkit.NoError(t, json.Unmarshal(decision, &read))
	hash, err := permit.HashOfJSON(read)
	testkit.NoError(t, err)
	return hash
}
