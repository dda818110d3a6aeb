// Package load measures the real binary from the outside, on loopback, with every durability setting on.
//
//	go test ./test/load -run '^$' -bench . -benchtime 1x -timeout 1h -args -permits 10000
package load

import (
	"cmp"
	"context"
	"flag"
	"slices"
	"sync"
	"testing"
	"time"

	"golang.org/x/sync/errgroup"

	"github.com/spanpass/spanpass/internal/testkit/testserver"
)

var (
	permits  = flag.Int("permits", 1000, "how many permits BenchmarkSustained sends")
	bridges  = flag.Int("bridges", route, "how many bridges are on each of their routes")
	profiles = flag.String("profiles", "", "a folder for profiles of the server, taken near the end of BenchmarkSustained")
)

const (
	route     = 50
	longRoute = 500
	// clients is how many jobs are in flight while a rate is measured.
	clients = 16
)

// tally sums the runs of one kind of job.
type tally struct {
	latencies  []time.Duration
	elapsed    time.Duration
	cpuSeconds float64
}

func (t *tally) perSecond() float64 { return float64(len(t.latencies)) / t.elapsed.Seconds() }

// cpuMs is the server's processor time for one job.
func (t *tally) cpuMs() float64 { return 1000 * t.cpuSeconds / float64(len(t.latencies)) }

func (t *tally) latencyMs(percentile int) float64 {
	slices.Sort(t.latencies)
	return 1000 * t.latencies[(len(t.latencies)-1)*percentile/100].Seconds()
}

// measure runs a job so many times, some at once, and counts the time until the archiver has caught up too.
func (r *rig) measure(into *tally, count, atOnce int, run job) {
	latencies := make([]time.Duration, count)
	cpuBefore, began := r.metric("process_cpu_seconds_total"), time.Now()
	group, ctx := errgroup.WithContext(r.Context())
	group.SetLimit(atOnce)
	for i := range count {
		group.Go(func() error {
			ctx, cancel := context.WithTimeout(ctx, testserver.Patience)
			defer cancel()
			sent := time.Now()
			defer func() { latencies[i] = time.Since(sent) }()
			return run(ctx)
		})
	}
	r.must(group.Wait())
	r.settle()
	into.elapsed += time.Since(began)
	into.cpuSeconds += r.metric("process_cpu_seconds_total") - cpuBefore
	into.latencies = append(into.latencies, latencies...)
}

// BenchmarkCompared holds a permit against an empty workflow, and a long route against a short one.
// The kinds take turns, so that a noisy minute weighs on all of them.
func BenchmarkCompared(b *testing.B) {
	r := newRig(b, longRoute)
	var emptyAlone, alone, posted, longAlone, emptyRate, rate, longRate tally
	r.measure(new(tally), 2, 1, r.overNATS(longRoute))
	r.measure(new(tally), 20, clients, r.empty)
	const rounds = 3
	for range rounds * b.N {
		r.measure(&emptyAlone, 20, 1, r.empty)
		r.measure(&alone, 20, 1, r.overNATS(route))
		r.measure(&posted, 20, 1, r.overHTTP(route))
		r.measure(&longAlone, 5, 1, r.overNATS(longRoute))
		r.measure(&emptyRate, 400, clients, r.empty)
		r.measure(&rate, 120, clients, r.overNATS(route))
		r.measure(&longRate, clients, clients, r.overNATS(longRoute))
	}
	b.ReportMetric(0, "ns/op")
	b.Logf("%-16s %10s %10s %10s %14s", "", "median ms", "95% ms", "a second", "server CPU ms")
	for _, row := range []struct {
		name        string
		alone, rate *tally
	}{{"empty workflow", &emptyAlone, &emptyRate}, {"50 bridges", &alone, &rate}, {"500 bridges", &longAlone, &longRate}} {
		b.Logf("%-16s %10.1f %10.1f %10.1f %14.1f",
			row.name, row.alone.latencyMs(50), row.alone.latencyMs(95), row.rate.perSecond(), row.rate.cpuMs())
	}
	b.Logf("%-16s %10.1f %10.1f", "50, over HTTP", posted.latencyMs(50), posted.latencyMs(95))
	b.ReportMetric(rate.perSecond()/emptyRate.perSecond(), "rate/empty")
	b.ReportMetric(alone.latencyMs(50)/emptyAlone.latencyMs(50), "latency/empty")
	b.ReportMetric(longAlone.latencyMs(50)/alone.latencyMs(50), "latency-500/50")
	b.ReportMetric(longRate.cpuMs()/rate.cpuMs(), "cpu-500/50")
}

// BenchmarkSustained sends permits without a pause, and follows memory and disk.
func BenchmarkSustained(b *testing.B) {
	r := newRig(b, *bridges)
	parts := []string{"nats", "temporal", "archive", "cache"}
	before := make(map[string]float64)
	for _, part := range parts {
		before[part] = r.diskBytes(part)
	}
	const stretches = 8 // a benchmark's log is cut after ten lines
	var total tally
	var profiling sync.WaitGroup
	peakMB := 0.0
	for stretch := range stretches {
		if stretch == stretches-2 && *profiles != "" {
			profiling.Go(func() { r.profile(*profiles) })
		}
		earlier := total
		r.measure(&total, cmp.Or(*permits*b.N/stretches, 1), clients, r.overNATS(*bridges))
		last := tally{
			total.latencies[len(earlier.latencies):], total.elapsed - earlier.elapsed, total.cpuSeconds - earlier.cpuSeconds,
		}
		residentMB := r.metric("process_resident_memory_bytes") / 1e6
		peakMB = max(peakMB, residentMB)
		// The rest of what is resident is mostly mapped files, which the system takes back when it must.
		goMB := (r.metric("go_memstats_sys_bytes") - r.metric("go_memstats_heap_released_bytes")) / 1e6
		b.Logf("after %6d permits: %4.0f MB resident, %4.0f MB held by Go, %5.1f a second, %5.1f ms of CPU each",
			len(total.latencies), residentMB, goMB, last.perSecond(), last.cpuMs())
	}
	profiling.Wait()
	b.ReportMetric(0, "ns/op")
	b.ReportMetric(total.perSecond(), "permits/s")
	b.ReportMetric(total.cpuMs(), "cpu-ms/permit")
	b.ReportMetric(peakMB, "resident-MB")
	for _, part := range parts {
		b.ReportMetric((r.diskBytes(part)-before[part])/1e3/float64(len(total.latencies)), part+"-kB/permit")
	}
}
