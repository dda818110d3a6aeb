//go:build linux

package containers

import (
	"context"
	"encoding/json"
	"fmt"
	"io"
	"net/http"
	"slices"
	"sync"
	"time"

	"github.com/nats-io/nats.go"
	"github.com/nats-io/nats.go/jetstream"

	"github.com/spanpass/spanpass/internal/accounts"
	"github.com/spanpass/spanpass/internal/permit"
	"github.com/spanpass/spanpass/internal/retry"
	"github.com/spanpass/spanpass/internal/store/views"
	"github.com/spanpass/spanpass/internal/testkit/testserver"
	"github.com/spanpass/spanpass/test/internal/drill"
	"github.com/spanpass/spanpass/test/internal/workload"
)

const (
	// The load is one application a second, unless so many are unanswered, and ends by itself after three hours.
	mostUnanswered = 4
	longestLoad    = 3 * time.Hour
	// tryFor is how long a carrier's system waits before it tries again, at the other web process.
	tryFor = 3 * time.Second
)

// sending is one application, from its first try to its answer. The later times are zero until then.
type sending struct {
	trip                         workload.Trip
	sent, acknowledged, answered time.Time
}

// load applies over HTTP and NATS as the manual tells carriers to, and times every application.
type load struct {
	c       *cluster
	carrier jetstream.JetStream
	// stop ends the load. What is acknowledged by then must still be decided.
	stop    func()
	running context.Context
	senders sync.WaitGroup

	mu       sync.Mutex
	sendings []sending
}

func (c *cluster) startLoad() *load {
	// One bridge more than the load crosses, so that it can be closed.
	c.sites[0].Command(append([]string{"import"}, workload.Files(c, drill.Bridges+1)...)...)
	drill.Ask[accounts.Account](c.sites[0], http.MethodPost, "/accounts", fmt.Sprintf(
		`{"name": "dispatcher", "role": "carrier", "carrier": %q, "password": %q}`, workload.Trip{}.Carrier(), password))
	issued := drill.Ask[accounts.Issued](c.sites[1], http.MethodPost, "/accounts/dispatcher/credentials",
		`{"kind": "nats", "label": "test"}`)
	l := &load{c: c, carrier: c.connect(issued.User, issued.Secret, nats.CustomInboxPrefix(issued.InboxPrefix))}
	running, cancel := context.WithTimeout(c.Context(), longestLoad)
	l.running, l.stop = running, func() { cancel(); l.senders.Wait() }
	c.Cleanup(l.stop)
	l.senders.Go(func() {
		for retry.Sleep(running, time.Second) {
			if l.count(func(s sending) bool { return s.answered.IsZero() }) < mostUnanswered {
				l.send(1)
			}
		}
	})
	l.send(6)
	l.awaitAnswers()
	return l
}

// send starts some more applications. One in five needs an engineer.
func (l *load) send(count int) {
	l.mu.Lock()
	defer l.mu.Unlock()
	for range count {
		i := len(l.sendings)
		trip := workload.Trip{Number: i + 1, Bridges: drill.Bridges, Heavy: i%5 == 0}
		l.sendings = append(l.sendings, sending{trip: trip, sent: time.Now()})
		l.senders.Go(func() { l.see(i, trip) })
	}
}

// see sees an application through. Once it is acknowledged it is never sent again, which would hide its loss.
func (l *load) see(i int, trip workload.Trip) {
	var report permit.Report
	if !l.keepTrying(i, func(s drill.Site) bool { return l.submit(s, trip, &report) }) {
		return
	}
	l.mark(func() { l.sendings[i].acknowledged = time.Now() })
	if !l.keepTrying(i, func(s drill.Site) bool { return l.answered(s, trip, &report) }) {
		return
	}
	l.mark(func() { l.sendings[i].answered = time.Now() })
	// Half of those in review are ruled on at once, so that rulings meet the faults too.
	if i%10 == 0 {
		l.call(l.c.sites[i/10%2], http.MethodPost, "/applications/"+report.ID+"/approve",
			fmt.Appendf(nil, `{"reason": "for a test", "seen": %d}`, report.Revision))
	}
}

func (l *load) mark(change func()) {
	l.mu.Lock()
	defer l.mu.Unlock()
	change()
}

func (l *load) keepTrying(first int, try func(drill.Site) bool) bool {
	for turn := first; !try(l.c.sites[turn%2]); turn++ {
		if !retry.Sleep(l.running, 500*time.Millisecond) {
			return false
		}
	}
	return true
}

// submit uses NATS for the one carrier in four that has credentials for it.
func (l *load) submit(s drill.Site, trip workload.Trip, report *permit.Report) bool {
	if trip.Carrier() == (workload.Trip{}).Carrier() {
		return l.publish(trip)
	}
	status, answer := l.call(s, http.MethodPost, "/applications", trip.Application(l.c))
	return status/100 == 2 && json.Unmarshal(answer, report) == nil
}

// publish moves to another server when there is no acknowledgment, since this one may be cut off from the rest.
func (l *load) publish(trip workload.Trip) bool {
	connection := l.carrier.Conn()
	wasConnected, reconnects := connection.IsConnected(), connection.Stats().Reconnects
	if drill.Publishing(l.c, l.carrier)(trip) {
		return true
	}
	if wasConnected && connection.IsConnected() && connection.Stats().Reconnects == reconnects {
		_ = connection.ForceReconnect() // it fails only once the connection is closed
	}
	return false
}

func (l *load) answered(s drill.Site, trip workload.Trip, report *permit.Report) bool {
	// NATS's acknowledgment names no id.
	if report.ID == "" {
		var page views.Page
		_, answer := l.call(s, http.MethodGet, "/applications?q="+trip.Reference(), nil)
		_ = json.Unmarshal(answer, &page) // an error lists nothing
		for _, summary := range page.Applications {
			if summary.Reference == trip.Reference() {
				report.ID = summary.ID
			}
		}
	}
	if report.ID == "" {
		return false
	}
	status, answer := l.call(s, http.MethodGet, "/applications/"+report.ID+"?wait=true", nil)
	return status == http.StatusOK && json.Unmarshal(answer, report) == nil && !report.Status.Pending()
}

func (l *load) call(s drill.Site, method, path string, body []byte) (status int, answer []byte) {
	ctx, cancel := context.WithTimeout(l.running, tryFor)
	defer cancel()
	response, err := s.Open(ctx, method, "/api/v1"+path, body)
	if err != nil {
		return 0, nil
	}
	defer response.Body.Close()
	if answer, err = io.ReadAll(response.Body); err != nil {
		return 0, nil
	}
	return response.StatusCode, answer
}

func (l *load) all() []sending {
	l.mu.Lock()
	defer l.mu.Unlock()
	return slices.Clone(l.sendings)
}

func (l *load) count(matches func(sending) bool) int {
	return len(slices.DeleteFunc(l.all(), func(s sending) bool { return !matches(s) }))
}

// await waits until something is so of every application that has been sent by now.
func (l *load) await(what string, holds func(sending) bool) {
	l.c.Helper()
	sent := len(l.all())
	var behind []string
	defer func() {
		if len(behind) > 0 {
			l.c.Logf("still waiting for %q", behind)
		}
	}()
	testserver.Eventually(l.c, "every application so far is "+what, func() bool {
		time.Sleep(80 * time.Millisecond)
		behind = nil
		for _, s := range l.all()[:sent] {
			if !holds(s) {
				behind = append(behind, fmt.Sprintf("%s, acknowledged: %t", s.trip.Reference(), !s.acknowledged.IsZero()))
			}
		}
		return len(behind) == 0
	})
}

func (l *load) awaitAnswers() {
	l.c.Helper()
	l.await("answered", func(s sending) bool { return !s.answered.IsZero() })
}

// longestWait is the longest that any application has waited for its answer since a moment.
func (l *load) longestWait(since time.Time) (longest time.Duration) {
	for _, s := range l.all() {
		longest = max(longest, min(s.answered.Sub(s.sent), s.answered.Sub(since)))
	}
	return longest
}

func (l *load) acknowledged() (trips []workload.Trip) {
	for _, s := range l.all() {
		if !s.acknowledged.IsZero() {
			trips = append(trips, s.trip)
		}
	}
	return trips
}

// finish ends the load, and demands of every application one decision and a whole bundle that verifies.
func (l *load) finish() {
	l.c.Helper()
	l.stop()
	if lacking := l.c.sites[0].CheckAllDecided(l.acknowledged()); lacking > 0 {
		l.c.Errorf("%d bundles lack their history", lacking)
	}
	l.c.note("checked every application")
}
