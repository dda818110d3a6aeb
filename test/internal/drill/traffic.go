package drill

import (
	"context"
	"net/http"
	"slices"
	"sync"
	"testing"
	"time"

	"github.com/nats-io/nats.go/jetstream"

	"github.com/spanpass/spanpass/internal/intake"
	"github.com/spanpass/spanpass/internal/testkit/testserver"
	"github.com/spanpass/spanpass/test/internal/workload"
)

// Way is one way in. It reports whether the office acknowledged the trip.
type Way func(workload.Trip) bool

// Post is the way in over HTTP.
func (s Site) Post(trip workload.Trip) bool {
	status, _ := s.Call(http.MethodPost, "/api/v1/applications", trip.Application(s))
	return status/100 == 2
}

// Publishing is the way in over NATS.
func Publishing(tb testing.TB, js jetstream.JetStream) Way {
	return func(trip workload.Trip) bool {
		ctx, cancel := context.WithTimeout(tb.Context(), 3*time.Second)
		defer cancel()
		_, err := js.Publish(ctx, intake.SubmitPrefix+trip.Carrier(), trip.Application(tb))
		return err == nil
	}
}

// Traffic sends trips, and remembers those that were acknowledged.
type Traffic struct {
	testing.TB
	mu           sync.Mutex
	sent         int
	acknowledged []workload.Trip
}

// Send sends the next trip. One in five needs an engineer.
func (tr *Traffic) Send(by Way) bool {
	tr.mu.Lock()
	tr.sent++
	trip := workload.Trip{Number: tr.sent, Bridges: Bridges, Heavy: tr.sent%5 == 0}
	tr.mu.Unlock()
	if !by(trip) {
		return false
	}
	tr.mu.Lock()
	defer tr.mu.Unlock()
	tr.acknowledged = append(tr.acknowledged, trip)
	return true
}

// Trips lists those that were acknowledged.
func (tr *Traffic) Trips() []workload.Trip {
	tr.mu.Lock()
	defer tr.mu.Unlock()
	return slices.Clone(tr.acknowledged)
}

// During does something once so many more trips are acknowledged, while more come in by every way.
func (tr *Traffic) During(after int, do func(), ways ...Way) {
	tr.Helper()
	const mostTrips, mostTries = 12, 1000
	ctx, stop := context.WithCancel(tr.Context())
	var senders sync.WaitGroup
	defer senders.Wait()
	defer stop()
	awaited := len(tr.Trips()) + after
	for _, by := range ways {
		senders.Go(func() {
			for taken, tries := 0, 0; taken < mostTrips && tries < mostTries && ctx.Err() == nil; tries++ {
				pause := 100 * time.Millisecond
				if tr.Send(by) {
					taken, pause = taken+1, 20*time.Millisecond
				}
				time.Sleep(pause)
			}
		})
	}
	testserver.Eventually(tr, "the office takes applications", func() bool { return len(tr.Trips()) >= awaited })
	do()
}
