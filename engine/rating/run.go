package rating

import (
	"slices"
	"sync"

	"github.com/spanpass/spanpass/engine/beam"
	"github.com/spanpass/spanpass/engine/vehicle"
)

// run is one vehicle's rating on one bridge. It remembers what girders and crossings have in common.
type run struct {
	bridge   *Bridge
	vehicle  vehicle.Vehicle
	options  Options
	strength strength
	// design replaces the vehicle's axles with HL-93.
	design bool

	layouts  [][]float64
	layoutOf []int
	sharings map[sharingKey]*sharing
	// lastSharing goes by effect.
	lastSharing [3]*sharing
	patterns    []*pattern
	findings    map[searchKey]*finding
	// found holds the findings. If it grows, those already handed out stay valid in the old array.
	found []finding
	// candidates are those of the check in hand.
	candidates []candidate
}

// idleRuns keeps the buffers of finished runs, which would otherwise be most of a rating's garbage.
var idleRuns = sync.Pool{New: func() any {
	return &run{sharings: map[sharingKey]*sharing{}, findings: map[searchKey]*finding{}}
}}

func (b *Bridge) newRun(v vehicle.Vehicle, o Options) *run {
	r := idleRuns.Get().(*run)
	r.bridge, r.vehicle, r.options, r.strength, r.design = b, v, o, newStrength(b.model, o), false
	r.layouts, r.layoutOf = v.Layouts()
	return r
}

// release ends a run. Checks hold nothing of it.
func (r *run) release() {
	r.enter()
	clear(r.sharings)
	clear(r.lastSharing[:])
	clear(r.candidates[:cap(r.candidates)])
	r.patterns = r.patterns[:0]
	idleRuns.Put(r)
}

// blankPattern appends a pattern, with the buffers of an earlier run's if there is one.
func (r *run) blankPattern() *pattern {
	n := len(r.patterns)
	r.patterns = slices.Grow(r.patterns, 1)[:n+1]
	if r.patterns[n] == nil {
		r.patterns[n] = &pattern{
			moments: map[float64]beam.Range{}, shears: map[float64]beam.Range{}, both: map[float64]staticForces{},
		}
	}
	return r.patterns[n]
}

// enter forgets the last span.
func (r *run) enter() {
	clear(r.findings)
	r.found = r.found[:0]
	for _, p := range r.patterns {
		clear(p.moments)
		clear(p.shears)
		clear(p.both)
	}
}
