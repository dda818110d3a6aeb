package server

import (
	"context"
	"log/slog"
	"time"

	"go.temporal.io/sdk/worker"
	"golang.org/x/sync/errgroup"

	"github.com/spanpass/spanpass/activities"
	"github.com/spanpass/spanpass/internal/dispatch"
	"github.com/spanpass/spanpass/workflows"
)

// drainTimeout is how long work in hand may take to finish after a signal to stop.
const drainTimeout = 10 * time.Second

// work runs the workflows and the queues until the context ends.
func (n *node) work(ctx context.Context) error {
	w := worker.New(n.temporal, dispatch.TaskQueue, worker.Options{
		WorkerStopTimeout: drainTimeout,
		// Taking on more at once would only make each slower, until tasks time out.
		MaxConcurrentWorkflowTaskExecutionSize: 16,
		// A busy machine can keep a workflow off the processor for longer than the default second.
		DeadlockDetectionTimeout: 5 * time.Second,
	})
	workflows.Register(w)
	w.RegisterActivity(&activities.Activities{Desk: n.office.Desk, Workflows: n.office.Workflows})
	if err := w.Start(); err != nil {
		return err
	}
	defer w.Stop()

	group, ctx := errgroup.WithContext(ctx)
	group.Go(func() error { return n.office.Intake.Serve(ctx, n.office.Workflows, n.log) })
	group.Go(func() error { return n.office.ServeRechecks(ctx) })
	group.Go(func() error { return n.office.ServeFlagReviews(ctx) })
	group.Go(func() error { return n.keepAudit(ctx) })
	return group.Wait()
}

// sdkLog moves the Temporal client's running commentary down to the debug level.
type sdkLog struct{ *slog.Logger }

func (l sdkLog) Info(message string, keysAndValues ...any) { l.Debug(message, keysAndValues...) }
