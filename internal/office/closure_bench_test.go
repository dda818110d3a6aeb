package office

import (
	"fmt"
	"strings"
	"testing"
	"time"

	"github.com/nats-io/nats.go"

	"github.com/spanpass/spanpass/internal/permit"
	"github.com/spanpass/spanpass/internal/store/ledger"
	"github.com/spanpass/spanpass/internal/testkit"
	county "github.com/spanpass/spanpass/internal/testkit/testcounty"
)

// BenchmarkClosure closes a bridge that ten permits cross, among so many live ones. One in a hundred is for all roads.
// It times the closure until the ten carriers have their events, and until the permits for all roads have theirs too.
func BenchmarkClosure(b *testing.B) {
	for _, live := range []int{2000, 20_000} {
		b.Run(fmt.Sprint(live), func(b *testing.B) {
			const affected = 10
			allRoads := live / 100
			p := fill(b, live-allRoads-affected, allRoads)
			crossing := make(map[string]bool)
			for i := range affected {
				crossing[p.grant(county.Over(fmt.Sprint("crossing ", i), routeFrom(0)...))] = true
			}
			// From here on every write waits for the disk, as it does in service.
			p = join(b, p.server.RestartSynced())
			p.serveRechecks()
			p.awaitRechecks()
			events := testkit.Must(p.js.Conn().SubscribeSync(ledger.EventsPrefix + ">"))

			var ten, all time.Duration
			for b.Loop() {
				began := time.Now()
				reopen := p.close("B1")
				for told, toldTen := 0, 0; told < affected+allRoads; told++ {
					if crossing[idOf(testkit.Must(events.NextMsg(time.Minute)))] {
						toldTen++
						if toldTen == affected {
							ten += time.Since(began)
						}
					}
				}
				all += time.Since(began)
				p.awaitRechecks()
				reopen()
				for range affected + allRoads {
					testkit.Must(events.NextMsg(time.Minute))
				}
				p.awaitRechecks()
			}
			b.ReportMetric(0, "ns/op")
			b.ReportMetric(ten.Seconds()*1000/float64(b.N), "ms/ten-flagged")
			b.ReportMetric(all.Seconds()*1000/float64(b.N), "ms/all-told")
		})
	}
}

func idOf(event *nats.Msg) string { return event.Subject[strings.LastIndexByte(event.Subject, '.')+1:] }

const (
	benchBridges = 2000
	routeLength  = 10
)

func routeFrom(first int) []string {
	return county.IDs(county.Numbered(first + routeLength)[first:])
}

// fill makes an office with live permits, none of whose routes crosses the first bridges.
func fill(b *testing.B, withRoutes, allRoads int) process {
	p := newOffice(b, county.Inventory(county.Numbered(benchBridges)...))
	for i := range allRoads {
		application := county.AllRoads(fmt.Sprint("all roads ", i))
		application.Vehicle.Axles[0].WeightKip -= float64(i) / 1000
		p.grant(application)
	}
	// Each route is granted once, and its events are copied under other ids.
	const routes = 100
	var granted [routes][]permit.Event
	for i := range withRoutes {
		if i < routes {
			granted[i] = p.onRecord(p.grant(county.Over(fmt.Sprint("route ", i), routeFrom((i+1)*routeLength)...))).Events
			continue
		}
		var history ledger.History
		for _, event := range granted[i%routes] {
			event.ID = fmt.Sprint("COPY-", i)
			history = testkit.Must(p.Ledger.Append(b.Context(), ledger.Application(county.Carrier, event.ID), history, event))
		}
	}
	return p
}
