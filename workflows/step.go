package workflows

import (
	"time"

	"go.temporal.io/sdk/temporal"
	"go.temporal.io/sdk/workflow"

	"github.com/spanpass/spanpass/activities"
)

const (
	// stepTimeout is long enough to load a national inventory. A dead worker is noticed sooner, by the workflow
	// task or the heartbeat.
	stepTimeout = 5 * time.Minute
	// localAttempts outlast a hiccup of about six seconds.
	localAttempts = 6
)

// withOptions makes every step try until it works.
// Bad input is never an error here: it is recorded as a rejection or a refusal.
func withOptions(ctx workflow.Context) workflow.Context {
	retry := temporal.RetryPolicy{InitialInterval: 200 * time.Millisecond, MaximumInterval: 30 * time.Second}
	ctx = workflow.WithActivityOptions(ctx, workflow.ActivityOptions{
		StartToCloseTimeout: stepTimeout, HeartbeatTimeout: activities.HeartbeatTimeout, RetryPolicy: new(retry),
	})
	retry.MaximumAttempts = localAttempts
	return workflow.WithLocalActivityOptions(ctx, workflow.LocalActivityOptions{
		StartToCloseTimeout: stepTimeout, ScheduleToCloseTimeout: localAttempts * stepTimeout, RetryPolicy: &retry,
	})
}

// step is a local activity that has been started.
type step struct {
	activity, input any
	local           workflow.Future
}

// start runs an activity locally: a round trip to Temporal would cost more than the work.
func start(ctx workflow.Context, activity, input any) step {
	return step{activity, input, workflow.ExecuteLocalActivity(ctx, activity, input)}
}

// get waits for the step's result. One that keeps failing is handed to Temporal, which can retry it on any worker for
// ever. Local retries each add to the history, and would overflow it in three days.
func (s step) get(ctx workflow.Context, result any) error {
	err := s.local.Get(ctx, result)
	if err == nil || temporal.IsCanceledError(err) || !changed(ctx, "hand-over-failing-step") {
		return err
	}
	return workflow.ExecuteActivity(ctx, s.activity, s.input).Get(ctx, result)
}

// changed reports whether a change to the workflows holds here: it does unless the history is of a release before it.
func changed(ctx workflow.Context, change string) bool {
	return workflow.GetVersion(ctx, change, workflow.DefaultVersion, 1) == 1
}
