// Package workflows is the permit office's procedure, as Temporal workflows.
//
// Permits stay in flight for a year, and auditors replay them for longer. So a change to the
// order or kind of a workflow's steps goes behind workflow.GetVersion.
package workflows

import (
	"time"

	"go.temporal.io/sdk/temporal"
	"go.temporal.io/sdk/workflow"

	"github.com/spanpass/spanpass/activities"
	"github.com/spanpass/spanpass/internal/dispatch"
)

// Registry is a worker or a replayer.
type Registry interface {
	RegisterWorkflowWithOptions(workflow any, options workflow.RegisterOptions)
}

// Register makes the workflows known under the names that their histories store.
func Register(registry Registry) {
	registry.RegisterWorkflowWithOptions(permitWorkflow, workflow.RegisterOptions{Name: dispatch.Workflow})
	registry.RegisterWorkflowWithOptions(chunkWorkflow, workflow.RegisterOptions{Name: chunkWorkflowName})
}

// steps names the activities. The worker supplies the receiver.
var steps *activities.Activities

// withOptions makes every step try until it works. Bad input is never an error here: it is recorded as a rejection or a refusal.
func withOptions(ctx workflow.Context) workflow.Context {
	// Long enough to load a national inventory. A dead worker is noticed sooner, by the workflow task or the heartbeat.
	const timeout = 5 * time.Minute
	retry := &temporal.RetryPolicy{InitialInterval: 200 * time.Millisecond, MaximumInterval: 30 * time.Second}
	ctx = workflow.WithLocalActivityOptions(ctx, workflow.LocalActivityOptions{
		StartToCloseTimeout: timeout, ScheduleToCloseTimeout: forever, RetryPolicy: retry,
	})
	return workflow.WithActivityOptions(ctx, workflow.ActivityOptions{
		StartToCloseTimeout: timeout, HeartbeatTimeout: activities.HeartbeatTimeout, RetryPolicy: retry,
	})
}

// forever is needed because a local activity's overall time limit defaults to that of one attempt.
const forever = 10 * 365 * 24 * time.Hour
