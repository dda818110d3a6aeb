package e2e

import (
	"flag"
	"fmt"
	"testing"

	"go.temporal.io/sdk/client"
	"go.temporal.io/sdk/worker"
	"go.temporal.io/sdk/workflow"

	"github.com/spanpass/spanpass/internal/dispatch"
	"github.com/spanpass/spanpass/internal/permit"
	"github.com/spanpass/spanpass/internal/testkit"
)

var costly = flag.Bool("costly", false, "also use up all the updates that Temporal allows a workflow")

func TestAnApplicationOutlastsARunOfItsWorkflow(t *testing.T) {
	w := start(t)
	w.load(girder(w, "U1", unknownDeck...))
	seen := w.apply(w.application("busy", "wsdot-ol1", "U1"), permit.InReview)
	run := func() string {
		described := testkit.Must(w.office.Workflows.Client.DescribeWorkflowExecution(t.Context(), seen.ID, ""))
		return described.GetWorkflowExecutionInfo().GetExecution().GetRunId()
	}
	first := run()
	for i := range 205 {
		w.do(engineer, seen, permit.Command{Action: permit.Assign, Assignee: fmt.Sprint("engineer-", i)}, permit.InReview)
	}
	denied := w.do(engineer, seen, permit.Command{Action: permit.Deny}, permit.Denied)
	if run() == first || decisions(denied) != 1 {
		t.Errorf("it has %d decisions, and its run is %s after %s", decisions(denied), run(), first)
	}
	w.verify(seen.ID)
}

// The first release never began a new run, so an office can hold one that takes no more commands.
func TestARunThatIsOutOfUpdatesIsReplaced(t *testing.T) {
	if !*costly {
		t.Skip("it runs only with -costly")
	}
	w := start(t)
	w.load(girder(w, "U1", unknownDeck...))
	seen := w.apply(w.application("stuck", "wsdot-ol1", "U1"), permit.InReview)
	ctx, temporal := t.Context(), w.office.Workflows.Client
	const queue = "spent"
	spending := worker.New(temporal, queue, worker.Options{})
	spending.RegisterWorkflowWithOptions(func(ctx workflow.Context) error {
		err := workflow.SetUpdateHandler(ctx, dispatch.CommandUpdate, func(workflow.Context) error { return nil })
		if err != nil {
			return err
		}
		return workflow.Await(ctx, func() bool { return false })
	}, workflow.RegisterOptions{Name: queue})
	w.must(spending.Start())
	defer spending.Stop()
	w.must(temporal.TerminateWorkflow(ctx, seen.ID, "", "for a test"))
	testkit.Must(temporal.ExecuteWorkflow(ctx, client.StartWorkflowOptions{ID: seen.ID, TaskQueue: queue}, queue))
	for range 2000 {
		testkit.Must(temporal.UpdateWorkflow(ctx, client.UpdateWorkflowOptions{
			WorkflowID: seen.ID, UpdateName: dispatch.CommandUpdate, WaitForStage: client.WorkflowUpdateStageCompleted,
		}))
	}
	w.do(engineer, seen, permit.Command{Action: permit.Deny}, permit.Denied)
}
