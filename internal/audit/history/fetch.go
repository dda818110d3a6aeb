package history

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"time"

	enumspb "go.temporal.io/api/enums/v1"
	historypb "go.temporal.io/api/history/v1"
	"go.temporal.io/api/serviceerror"
	"go.temporal.io/sdk/client"

	"github.com/spanpass/spanpass/internal/permit"
	"github.com/spanpass/spanpass/internal/retry"
	"github.com/spanpass/spanpass/internal/store/ledger"
)

// ErrGone means that Temporal does not hold a workflow: it was deleted, or never started.
var ErrGone = errors.New("the workflow is not in Temporal")

// ErrBehind means that a workflow is still at work on what the ledger already shows.
var ErrBehind = errors.New("the workflow's history has not caught up with the ledger yet")

// requestTimeout ends the client's own retries while Temporal is away.
const requestTimeout = 15 * time.Second

// Await copies a workflow's latest run once it has seen an event, and has closed if that ended the
// application. A run that is closed or idle is taken as it is: it was restored from an older backup, and will not catch up.
func Await(ctx context.Context, temporal client.Client, event permit.Event, deadline time.Time) (Run, error) {
	idle := false
	for pause := 25 * time.Millisecond; ; pause = min(2*pause, time.Second) {
		run, err := Fetch(ctx, temporal, Execution{WorkflowID: event.ID})
		if err != nil || idle || run.Closed || run.Covers(event.Number) && !event.Status.Ended() {
			return run, err
		}
		if idle, err = isIdle(ctx, temporal, run.Execution); err != nil {
			return run, err
		}
		switch {
		case idle:
		case time.Now().After(deadline):
			return run, ErrBehind
		case !retry.Sleep(ctx, pause):
			return run, ctx.Err()
		}
	}
}

func isIdle(ctx context.Context, temporal client.Client, execution Execution) (bool, error) {
	ctx, cancel := context.WithTimeout(ctx, requestTimeout)
	defer cancel()
	state, err := temporal.DescribeWorkflowExecution(ctx, execution.WorkflowID, execution.RunID)
	if errors.As(err, new(*serviceerror.NotFound)) {
		return false, ErrGone
	}
	return state.GetPendingWorkflowTask() == nil && len(state.GetPendingActivities())+len(state.GetPendingChildren()) == 0, err
}

// Fetch copies a run from Temporal. Without a run id it is the latest.
func Fetch(ctx context.Context, temporal client.Client, execution Execution) (Run, error) {
	ctx, cancel := context.WithTimeout(ctx, requestTimeout)
	defer cancel()
	history := new(historypb.History)
	pages := temporal.GetWorkflowHistory(ctx, execution.WorkflowID, execution.RunID, false,
		enumspb.HISTORY_EVENT_FILTER_TYPE_ALL_EVENT)
	for pages.HasNext() {
		event, err := pages.Next()
		if errors.As(err, new(*serviceerror.NotFound)) {
			return Run{}, ErrGone
		}
		if err != nil {
			return Run{}, fmt.Errorf("read the history of %s: %w", execution.WorkflowID, err)
		}
		history.Events = append(history.Events, event)
	}
	return runOf(history)
}

// Runs are the runs of an application's workflow and of its children, in the order in which they started.
type Runs []Run

// With adds a run, unless it has done nothing yet or a longer copy of it is there.
func (runs Runs) With(run Run) Runs {
	const firstTask = 3 // the start, and a task scheduled and started
	i := runs.index(run.Execution)
	switch {
	case run.Len() < firstTask:
	case i < 0:
		runs = append(runs, run)
		slices.SortFunc(runs, func(a, b Run) int { return cmp.Or(a.Started.Compare(b.Started), cmp.Compare(a.RunID, b.RunID)) })
	case run.Len() > runs[i].Len():
		runs[i] = run
	}
	return runs
}

func (runs Runs) index(execution Execution) int {
	return slices.IndexFunc(runs, func(r Run) bool { return r.Execution == execution })
}

// Cover reports whether some run has seen the ledger event with a number.
func (runs Runs) Cover(event int) bool {
	return slices.ContainsFunc(runs, func(r Run) bool { return r.Covers(event) })
}

// CoverDecision reports whether some run has seen an application's decision, if it has one.
func (runs Runs) CoverDecision(events ledger.History) bool {
	return !slices.ContainsFunc(events, func(e ledger.Entry) bool {
		return e.Event.Decision != nil && !runs.Cover(e.Event.Number)
	})
}

// Lacking lists the children and earlier runs whose complete histories are not among the runs.
func (runs Runs) Lacking() []Execution {
	var lacking []Execution
	for _, run := range runs {
		related := run.Children
		if run.Before != "" {
			related = append(slices.Clip(related), Execution{run.WorkflowID, run.Before})
		}
		for _, execution := range related {
			if i := runs.index(execution); i < 0 || !runs[i].Closed {
				lacking = append(lacking, execution)
			}
		}
	}
	return lacking
}

// Complete adds the lacking runs that Temporal still holds, and those that they lack in turn.
func (runs Runs) Complete(ctx context.Context, temporal client.Client) (Runs, error) {
	asked := make(map[Execution]bool)
	for {
		lacking := slices.DeleteFunc(runs.Lacking(), func(e Execution) bool { return asked[e] })
		if len(lacking) == 0 {
			return runs, nil
		}
		for _, execution := range lacking {
			run, err := Fetch(ctx, temporal, execution)
			if err != nil && !errors.Is(err, ErrGone) {
				return nil, err
			}
			asked[execution], runs = true, runs.With(run)
		}
	}
}
