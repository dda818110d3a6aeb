//go:build linux

package faults

import (
	"bufio"
	"context"
	"fmt"
	"net/http"
	"net/http/cookiejar"
	"net/url"
	"os"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/nats-io/nats.go"
	"github.com/nats-io/nats.go/jetstream"

	"github.com/spanpass/spanpass/internal/accounts"
	"github.com/spanpass/spanpass/internal/permit"
	"github.com/spanpass/spanpass/internal/store/ledger"
	"github.com/spanpass/spanpass/internal/testkit"
	"github.com/spanpass/spanpass/internal/testkit/testserver"
	"github.com/spanpass/spanpass/test/internal/drill"
	"github.com/spanpass/spanpass/test/internal/workload"
)

const password = "a made-up password for a test"

func TestTheClusterOutlivesEachOfItsParts(t *testing.T) {
	t.Parallel()
	began := time.Now()
	done := func(what string) { t.Logf("%5.1f s: %s", time.Since(began).Seconds(), what) }
	c, tr, random := startCluster(t), &drill.Traffic{TB: t}, drill.NewRandom()
	done("started")
	c.sites[0].ImportBridges()
	office := c.connect("office", c.env["NATS_PASSWORD"])
	c.checkReplicated(office)
	ways := []drill.Way{c.sites[0].Post, c.sites[1].Post, c.asCarrier(workload.Trip{}.Carrier())}
	c.checkShared(tr)

	kill := func(victim *process) {
		tr.During(1+random.IntN(4), func() {
			time.Sleep(time.Duration(random.IntN(80)) * time.Millisecond)
			victim.kill()
		}, ways...)
		// The rest must go on taking applications without it.
		tr.During(2, func() {}, ways...)
		done("went on without " + victim.name)
	}
	for _, victim := range []*process{c.workers[0], c.webs[0], c.nats[leaderOf(t, office)]} {
		kill(victim)
		awaitDecision(c.sites[1], tr)
		victim.start()
	}
	kill(c.temporal)
	c.sites[1].AwaitHealth("/readyz", http.StatusServiceUnavailable, "temporal:")
	c.sites[1].AwaitHealth("/readyz?exclude=temporal", http.StatusOK, "ready")
	c.temporal.start()
	c.sites[0].AwaitReady()
	if lacking := c.sites[0].CheckAllDecided(tr.Trips()); lacking > 0 {
		t.Errorf("%d bundles lack their history", lacking)
	}
	done("all decided")

	backup := filepath.Join(t.TempDir(), "backup.zip")
	c.manage("backup", backup)
	c.checkRefusesWithoutNATS()
	done("refused without NATS")
	c.checkRestores(backup, tr.Trips())
	done("restored")
}

func (c *cluster) manage(args ...string) {
	c.Helper()
	if result := testserver.Run(c, append(args, "--config", c.settings)...); result.Status != 0 {
		c.Fatalf("%s: %s", args[0], result.Stderr)
	}
}

func (c *cluster) checkReplicated(js jetstream.JetStream) {
	streams, count := js.ListStreams(c.Context()), 0
	for stream := range streams.Info() {
		count++
		if stream.Config.Replicas != 3 {
			c.Errorf("%s has %d replicas", stream.Config.Name, stream.Config.Replicas)
		}
	}
	if count < 3 {
		c.Errorf("found %d streams: %v", count, streams.Err())
	}
}

func leaderOf(t *testing.T, js jetstream.JetStream) (leader string) {
	testserver.Eventually(t, "the ledger has a leader", func() bool {
		if stream, err := js.Stream(t.Context(), ledger.StreamName); err == nil {
			leader = stream.CachedInfo().Cluster.Leader
		}
		return leader != ""
	})
	return leader
}

// asCarrier publishes that carrier's trips with credentials of its own, and passes over the others.
func (c *cluster) asCarrier(carrier string) drill.Way {
	drill.Ask[accounts.Account](c.sites[0], http.MethodPost, "/accounts",
		fmt.Sprintf(`{"name": "dispatcher", "role": "carrier", "carrier": %q, "password": %q}`, carrier, password))
	issued := drill.Ask[accounts.Issued](c.sites[1], http.MethodPost, "/accounts/dispatcher/credentials",
		`{"kind": "nats", "label": "for a test"}`)
	publish := drill.Publishing(c.T, c.connect(issued.User, issued.Secret, nats.CustomInboxPrefix(issued.InboxPrefix)))
	testserver.Eventually(c, "a carrier's application is acknowledged", func() bool {
		return publish(workload.Trip{Bridges: drill.Bridges})
	})
	return func(trip workload.Trip) bool { return trip.Carrier() == carrier && publish(trip) }
}

// checkShared signs in and submits at one web process, and looks for both at the other.
func (c *cluster) checkShared(tr *drill.Traffic) {
	jar, err := cookiejar.New(nil)
	testkit.NoError(c.T, err)
	browser := &http.Client{Transport: c.sites[0].Client.Transport, Jar: jar}
	signedIn, err := browser.PostForm(c.sites[0].URL+"/sign-in", url.Values{"name": {"dispatcher"}, "password": {password}})
	testkit.NoError(c.T, err)
	defer signedIn.Body.Close()
	page, err := browser.Get(c.sites[1].URL + "/applications")
	testkit.NoError(c.T, err)
	defer page.Body.Close()
	if page.StatusCode != http.StatusOK || page.Request.URL.Path != "/applications" {
		c.Errorf("with the other process's session, the browser got %s at %s", page.Status, page.Request.URL)
	}

	ctx, cancel := context.WithTimeout(c.Context(), testserver.Patience)
	defer cancel()
	stream, err := c.sites[1].Open(ctx, http.MethodGet, "/api/v1/events", nil)
	testkit.NoError(c.T, err)
	defer stream.Body.Close()
	testserver.Eventually(c, "an application is acknowledged", func() bool { return tr.Send(c.sites[0].Post) })
	for lines, reference := bufio.NewScanner(stream.Body), tr.Trips()[0].Reference(); !strings.Contains(lines.Text(),
		`"`+reference+`"`); {
		if !lines.Scan() {
			c.Fatalf("the other process sent no live update: %v", lines.Err())
		}
	}
}

// checkRefusesWithoutNATS leaves one server of three, which must not acknowledge on its own, and then none.
func (c *cluster) checkRefusesWithoutNATS() {
	s, trip := c.sites[0], workload.Trip{Number: 1000, Bridges: drill.Bridges}
	for _, down := range [][]string{{"nats-1", "nats-2"}, {"nats-3"}} {
		for _, name := range down {
			c.nats[name].kill()
		}
		status, text := s.Call(http.MethodPost, "/api/v1/applications", trip.Application(c))
		if status != http.StatusServiceUnavailable {
			c.Errorf("after the loss of %s a submission got %d %s", down, status, text)
		}
	}
	s.AwaitHealth("/readyz", http.StatusServiceUnavailable, "nats:")
	s.AwaitHealth("/healthz", http.StatusOK, "ok")
}

// checkRestores loses all that NATS held and the archive, and brings them back.
func (c *cluster) checkRestores(backup string, trips []workload.Trip) {
	for _, p := range append(c.workers, c.webs...) {
		if status := p.end(syscall.SIGTERM); status != 0 {
			c.Errorf("%s ended with status %d on SIGTERM", p.name, status)
		}
	}
	testkit.NoError(c.T, os.RemoveAll(filepath.Join(c.dir, "nats")))
	testkit.NoError(c.T, os.RemoveAll(c.archive()))
	for _, server := range c.nats {
		server.start()
	}
	c.manage("restore", backup)
	c.workers[0].start()
	c.webs[0].start()
	c.sites[0].AwaitReady()
	c.checkReplicated(c.connect("office", c.env["NATS_PASSWORD"]))
	next := workload.Trip{Number: 1001, Bridges: drill.Bridges, Heavy: true}
	testserver.Eventually(c, "the restored cluster takes an application", func() bool { return c.sites[0].Post(next) })
	c.sites[0].CheckAllDecided(append(trips, next))
}

// awaitDecision sends one more application, and waits for its answer alone.
func awaitDecision(s drill.Site, tr *drill.Traffic) {
	var last workload.Trip
	testserver.Eventually(s, "an application is acknowledged", func() bool {
		return tr.Send(func(trip workload.Trip) bool { last = trip; return s.Post(trip) })
	})
	testserver.Eventually(s, last.Reference()+" is answered", func() bool {
		return drill.Ask[permit.Report](s, http.MethodPost, "/applications?wait=true",
			string(last.Application(s))).Status == last.Answer()
	})
}
