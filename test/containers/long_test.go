//go:build linux

package containers

import (
	"flag"
	"maps"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/spanpass/spanpass/test/internal/drill"
)

var faults = flag.Int("faults", 0, "how many faults TestALongRunOfFaults brings about")

type trial struct {
	fault   fault
	service string
}

// trials lists every fault of every container.
func trials() (all []trial) {
	for _, service := range services {
		all = append(all, trial{kill, service}, trial{pause, service}, trial{disconnect, service})
		switch {
		case strings.HasPrefix(service, "nats-"):
			all = append(all, trial{fromOtherNATS, service})
		case strings.HasPrefix(service, "worker-"):
			all = append(all, trial{fromTemporal, service})
		}
	}
	return all
}

// It goes through the trials in a random order, again and again, and sums up how long each kind kept carriers waiting.
func TestALongRunOfFaults(t *testing.T) {
	if *faults == 0 {
		t.Skip("runs on request: -args -faults 100")
	}
	l, random := startCluster(t).startLoad(), drill.NewRandom()
	waits, all := map[string][]time.Duration{}, trials()
	for i := range *faults {
		if i%len(all) == 0 {
			random.Shuffle(len(all), func(a, b int) { all[a], all[b] = all[b], all[a] })
		}
		next, away := all[i%len(all)], time.Second
		// Some outlast the leases and the pings.
		if random.IntN(5) == 0 {
			away = 20 * time.Second
		}
		kind, _, _ := strings.Cut(next.service, "-")
		kind += ": " + next.fault.name
		waits[kind] = append(waits[kind], l.endure(next.fault, next.service, away))
		l.c.note("%d faults so far", i+1)
	}
	l.finish()
	for _, kind := range slices.Sorted(maps.Keys(waits)) {
		sorted := slices.Sorted(slices.Values(waits[kind]))
		t.Logf("%-40s %3d times, median %5.1f s, worst %5.1f s",
			kind, len(sorted), sorted[len(sorted)/2].Seconds(), sorted[len(sorted)-1].Seconds())
	}
}
