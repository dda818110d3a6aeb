// Package monitor tells operators how a process is doing: its health, its metrics and a log of applications.
package monitor

import (
	"context"
	"fmt"
	"log/slog"
	"net/http"
	"slices"
	"strings"
	"sync"
	"sync/atomic"
	"time"

	"github.com/spanpass/spanpass/internal/retry"
)

const (
	checkEvery   = time.Second
	checkTimeout = 4 * time.Second
	noticeEvery  = 100 * time.Millisecond
)

// Check is one thing that a process needs in order to do its job.
type Check struct {
	Part string
	// Trouble is what anyone is told while the check fails. The cause goes to the log alone.
	Trouble string
	// NeedsRestart marks a check that, once it fails, never passes again.
	NeedsRestart bool
	Run          func(context.Context) error
}

// Health answers /healthz and /readyz from the latest round of checks, so that asking costs nothing.
type Health struct {
	checks   []Check
	failing  []atomic.Bool
	draining atomic.Bool
	log      *slog.Logger
}

// NewHealth runs the checks once.
func NewHealth(ctx context.Context, log *slog.Logger, checks ...Check) *Health {
	h := &Health{checks: checks, failing: make([]atomic.Bool, len(checks)), log: log}
	var first sync.WaitGroup
	for i := range checks {
		first.Go(func() { h.run(ctx, i) })
	}
	first.Wait()
	return h
}

// Watch repeats the checks until the context ends. From then on the process is not ready.
func (h *Health) Watch(ctx context.Context) {
	var watchers sync.WaitGroup
	for i := range h.checks {
		watchers.Go(func() {
			for retry.Sleep(ctx, checkEvery) {
				h.run(ctx, i)
			}
		})
	}
	<-ctx.Done()
	h.draining.Store(true)
	watchers.Wait()
}

func (h *Health) run(ctx context.Context, i int) {
	check := h.checks[i]
	limited, cancel := context.WithTimeout(ctx, checkTimeout)
	defer cancel()
	err := check.Run(limited)
	switch {
	case ctx.Err() != nil || h.failing[i].Swap(err != nil) == (err != nil):
	case err != nil:
		h.log.Error(check.Trouble, "part", check.Part, "cause", err)
	default:
		h.log.Info("working again", "part", check.Part)
	}
}

// While runs some work for as long as a part passes its check, and starts it anew after each outage.
// It returns when the context ends or the work fails.
func (h *Health) While(ctx context.Context, part string, work func(context.Context) error) error {
	failing := &h.failing[slices.IndexFunc(h.checks, func(c Check) bool { return c.Part == part })]
	await := func(ctx context.Context, want bool) {
		for failing.Load() != want && ctx.Err() == nil {
			retry.Sleep(ctx, noticeEvery)
		}
	}
	for await(ctx, false); ctx.Err() == nil; await(ctx, false) {
		working, stop := context.WithCancel(ctx)
		go func() { await(working, true); stop() }()
		err := work(working)
		if stop(); err != nil {
			return err
		}
	}
	return nil
}

// Register adds /healthz, which fails only where a restart would help, and /readyz.
// The latter leaves out the parts named in its query under "exclude".
func (h *Health) Register(mux *http.ServeMux) {
	mux.HandleFunc("GET /healthz", func(w http.ResponseWriter, _ *http.Request) {
		answer(w, "ok", h.troubles(func(c Check) bool { return c.NeedsRestart }))
	})
	mux.HandleFunc("GET /readyz", func(w http.ResponseWriter, r *http.Request) {
		troubles := h.troubles(func(c Check) bool { return !slices.Contains(r.URL.Query()["exclude"], c.Part) })
		if h.draining.Load() {
			troubles = []string{"shutting down"}
		}
		answer(w, "ready", troubles)
	})
}

func (h *Health) troubles(counts func(Check) bool) []string {
	var troubles []string
	for i, check := range h.checks {
		if h.failing[i].Load() && counts(check) {
			troubles = append(troubles, check.Part+": "+check.Trouble)
		}
	}
	return troubles
}

func answer(w http.ResponseWriter, well string, troubles []string) {
	w.Header().Set("Cache-Control", "no-store")
	if len(troubles) > 0 {
		http.Error(w, strings.Join(troubles, "\n"), http.StatusServiceUnavailable)
		return
	}
	fmt.Fprintln(w, well)
}
