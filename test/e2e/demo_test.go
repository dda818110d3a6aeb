package e2e

import (
	"encoding/json"
	"slices"
	"strings"
	"testing"

	"github.com/spanpass/spanpass/internal/permit"
	"github.com/spanpass/spanpass/internal/store/views"
	"github.com/spanpass/spanpass/internal/testkit/testfiles"
	"github.com/spanpass/spanpass/internal/testkit/testserver"
)

func TestTheDemoShowsEveryOutcomeOnce(t *testing.T) {
	server := testserver.Start(t, "--demo")
	want := []permit.Status{permit.Approved, permit.Approved, permit.Approved, permit.Denied, permit.InReview}
	answered := func() bool {
		var page views.Page
		if err := json.Unmarshal([]byte(server.Run("list", "--json").Stdout), &page); err != nil {
			t.Fatal(err)
		}
		var statuses []permit.Status
		for _, application := range page.Applications {
			statuses = append(statuses, application.Status)
		}
		slices.Sort(statuses)
		return slices.Equal(statuses, want)
	}
	testserver.Eventually(t, "the samples are answered", answered)
	server.Stop()
	server.Restart()
	queue, err := server.JetStream().Stream(t.Context(), "SPANPASS_INTAKE")
	if err != nil {
		t.Fatal(err)
	}
	testserver.Eventually(t, "the samples were taken again", func() bool {
		info, err := queue.Info(t.Context())
		return err == nil && info.State.Msgs == 0
	})
	if !answered() {
		t.Errorf("a second start changed the list: %s", server.Run("list").Stdout)
	}
	// Its days will pass, but the demo must not have taken its reference.
	got := server.Run("submit", testfiles.Repo(t, "examples/applications/3-denied.json"), "--wait")
	if strings.Contains(got.Stdout, "conflict") || got.Stdout == "" {
		t.Errorf("submitting an example gives %+v", got)
	}
}

func TestTheDemoKeepsOutOfARealOffice(t *testing.T) {
	w := start(t)
	w.load(girder(t, "G1"))
	w.server.Stop()
	for want, args := range map[string][]string{
		"real office":   {"--listen", "127.0.0.1:0"},
		"loopback only": {"--listen", ":0"},
	} {
		got := w.server.Run(append([]string{"serve", "--demo", "--nats-listen", "127.0.0.1:0"}, args...)...)
		if got.Status != 2 || !strings.Contains(got.Stderr, want) {
			t.Errorf("got %+v, want %q", got, want)
		}
	}
}
