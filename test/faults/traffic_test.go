//go:build linux

package faults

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

// way is one way in. It reports whether the office acknowledged the trip.
type way func(workload.Trip) bool

func (s site) post(trip workload.Trip) bool {
	status, _ := s.call(http.MethodPost, "/api/v1/applications", trip.Application(s))
	return status/100 == 2
}

func publishing(t *testing.T, js jetstream.JetStream) way {
	return func(trip workload.Trip) bool {
		ctx, cancel := context.WithTimeout(t.Context(), 3*time.Second)
		defer cancel()
		_, err := js.Publish(ctx, intake.SubmitPrefix+trip.Carrier(), trip.Application(t))
		return err == nil
	}
}

// traffic sends trips, and remembers those that were acknowledged.
type traffic struct {
	*testing.T
	mu           sync.Mutex
	sent         int
	acknowledged []workload.Trip
}

// send sends the next trip. One in five needs an engineer.
func (tr *traffic) send(by way) bool {
	tr.mu.Lock()
	tr.sent++
	trip := workload.Trip{Number: tr.sent, Bridges: bridges, Heavy: tr.sent%5 == 0}
	tr.mu.Unlock()
	if !by(trip) {
		return false
	}
	tr.mu.Lock()
	defer tr.mu.Unlock()
	tr.acknowledged = append(tr.acknowledged, trip)
	return true
}

func (tr *traffic) trips() []workload.Trip {
	tr.mu.Lock()
	defer tr.mu.Unlock()
	return slices.Clone(tr.acknowledged)
}

// during does something once so many more trips are acknowledged, while more come in by every way.
func (tr *traffic) during(after int, do func(), ways ...way) {
	tr.Helper()
	const mostTrips, mostTries = 12, 1000
	ctx, stop := context.WithCancel(tr.Context())
	var senders sync.WaitGroup
	defer senders.Wait()
	defer stop()
	awaited := len(tr.trips()) + after
	for _, by := range ways {
		senders.Go(func() {
			for taken, tries := 0, 0; taken < mostTrips && tries < mostTries && ctx.Err() == nil; tries++ {
				pause := 100 * time.Millisecond
				if tr.send(by) {
					taken, pause = taken+1, 20*time.Millisecond
				}
				time.Sleep(pause)
			}
		})
	}
	testserver.Eventually(tr, "the office takes applications", func() bool { return len(tr.trips()) >= awaited })
	do()
}
