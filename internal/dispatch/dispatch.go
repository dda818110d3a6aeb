// Package dispatch starts an application's workflow and hands commands to it.
package dispatch

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"

	enumspb "go.temporal.io/api/enums/v1"
	"go.temporal.io/api/serviceerror"
	"go.temporal.io/sdk/client"

	"github.com/spanpass/spanpass/internal/permit"
)

// Names that Temporal stores, so they never change. A workflow's id is its application's.
const (
	// Namespace is that of the embedded server, and the default for an outside one.
	Namespace     = "spanpass"
	TaskQueue     = "spanpass"
	Workflow      = "Permit"
	CommandUpdate = "command"
)

// taskTimeout is how long a workflow waits for a worker that has died.
const taskTimeout = 10 * time.Second

// PermitInput starts a workflow. All else is in the ledger.
type PermitInput struct {
	ID string `json:"id"`
}

// CommandResult answers a command.
type CommandResult struct {
	Refusal *permit.Refusal `json:"refusal,omitempty"`
}

// Dispatcher talks to the permit workflows.
type Dispatcher struct{ Client client.Client }

// Start starts an application's workflow, unless it runs or has finished.
func (d Dispatcher) Start(ctx context.Context, id string) error {
	_, err := d.Client.ExecuteWorkflow(ctx, client.StartWorkflowOptions{
		ID: id, TaskQueue: TaskQueue, WorkflowTaskTimeout: taskTimeout,
		// A worker in this process then gets the first task in the reply, without a second write and a poll.
		EnableEagerStart:      true,
		WorkflowIDReusePolicy: enumspb.WORKFLOW_ID_REUSE_POLICY_ALLOW_DUPLICATE_FAILED_ONLY,
	}, Workflow, PermitInput{ID: id})
	if err != nil {
		return fmt.Errorf("start the workflow of %s: %w", id, err)
	}
	return nil
}

// Resume brings an open application's workflow level with its events, where Temporal has lost it or was restored
// from an older copy.
func (d Dispatcher) Resume(ctx context.Context, id string, events []permit.Event) error {
	if err := d.Start(ctx, id); err != nil {
		return err
	}
	for _, event := range slices.Backward(events) {
		if event.Command != nil {
			// Temporal drops a command that it knows.
			// One that it has missed is found done in the ledger, and the workflow learns the state.
			_, err := d.update(ctx, id, *event.Command)
			if notRunning(err) {
				return nil
			}
			return err
		}
	}
	return nil
}

// Check fails unless Temporal can read its database.
func (d Dispatcher) Check(ctx context.Context) error {
	_, err := d.Client.DescribeWorkflowExecution(ctx, "no such workflow", "")
	if notRunning(err) {
		return nil
	}
	return err
}

// Send hands a command to an application that has not ended, and waits until it is carried
// out or refused. A workflow that Temporal has lost is started again, and resumes from the ledger.
func (d Dispatcher) Send(ctx context.Context, id string, command permit.Command) error {
	result, err := d.update(ctx, id, command)
	stuck := outOfUpdates(err)
	if stuck {
		// If this fails, so does the next update.
		_ = d.Client.TerminateWorkflow(ctx, id, "", "It takes no more commands. A new run resumes from the ledger.")
	}
	if stuck || notRunning(err) {
		if err = d.Start(ctx, id); err == nil {
			result, err = d.update(ctx, id, command)
		}
	}
	switch {
	case notRunning(err):
		return permit.Refuse(permit.Conflict, "the application ended before your request reached it")
	case err != nil:
		return fmt.Errorf("send %s to %s: %w", command.Action, id, err)
	case result.Refusal != nil:
		return result.Refusal
	}
	return nil
}

func (d Dispatcher) update(ctx context.Context, id string, command permit.Command) (CommandResult, error) {
	var result CommandResult
	handle, err := d.Client.UpdateWorkflow(ctx, client.UpdateWorkflowOptions{
		WorkflowID: id, UpdateID: command.ID, UpdateName: CommandUpdate, Args: []any{command},
		WaitForStage: client.WorkflowUpdateStageCompleted,
	})
	if err == nil {
		err = handle.Get(ctx, &result)
	}
	return result, err
}

func notRunning(err error) bool { return errors.As(err, new(*serviceerror.NotFound)) }

// outOfUpdates reports whether a run has had all the commands that Temporal allows. One of the first release can have.
func outOfUpdates(err error) bool {
	return errors.As(err, new(*serviceerror.FailedPrecondition)) && strings.Contains(err.Error(), "number of distinct updates")
}
