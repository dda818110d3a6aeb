package workflows

import (
	"go.temporal.io/sdk/workflow"

	"github.com/spanpass/spanpass/activities"
	"github.com/spanpass/spanpass/internal/dispatch"
	"github.com/spanpass/spanpass/internal/permit"
)

// procedure follows one application. The ledger holds the file; this is only its outline.
type procedure struct {
	id    string
	state activities.State
	// turn lets one thing happen to the application at a time.
	turn workflow.Mutex
}

// permitWorkflow takes an application from its receipt to the end of its permit.
// Started again, it resumes from wherever the ledger says that the application stands.
func permitWorkflow(ctx workflow.Context, in dispatch.PermitInput) (permit.Status, error) {
	ctx = withOptions(ctx)
	p := &procedure{id: in.ID, turn: workflow.NewMutex(ctx)}
	for _, stage := range []func(workflow.Context) error{p.answer, p.supersede, p.awaitReview, p.awaitExpiry} {
		if err := stage(ctx); err != nil {
			return "", err
		}
	}
	return p.state.Status, workflow.Await(ctx, func() bool { return workflow.AllHandlersFinished(ctx) })
}

// answer analyses the application, and decides it unless it needs an engineer. Commands wait until then.
func (p *procedure) answer(ctx workflow.Context) error {
	if err := p.turn.Lock(ctx); err != nil {
		return err
	}
	defer p.turn.Unlock()
	if err := workflow.SetUpdateHandler(ctx, dispatch.CommandUpdate, p.obey); err != nil {
		return err
	}
	var pinned activities.PinResult
	if err := workflow.ExecuteLocalActivity(ctx, steps.Pin, p.id).Get(ctx, &pinned); err != nil {
		return err
	}
	p.state = pinned.State
	if p.state.Status == permit.Analysing {
		parts, err := analyze(ctx, pinned)
		if err != nil {
			return err
		}
		if err := p.take(ctx, workflow.ExecuteLocalActivity(ctx, steps.Conclude, activities.ConcludeInput{ID: p.id, Parts: parts})); err != nil {
			return err
		}
	}
	return p.decideIfDue(ctx)
}

// supersede ends the application that this one amends. An amendment that is denied or rejected leaves it standing.
func (p *procedure) supersede(ctx workflow.Context) error {
	if p.state.Supersedes == "" || p.state.Status.Ended() {
		return nil
	}
	return workflow.ExecuteActivity(ctx, steps.Supersede, activities.SupersedeInput{ID: p.state.Supersedes, Amendment: p.id}).Get(ctx, nil)
}

// awaitReview waits for as long as the engineers take.
func (p *procedure) awaitReview(ctx workflow.Context) error {
	return workflow.Await(ctx, func() bool { return p.state.Status != permit.InReview })
}

// awaitExpiry waits until a permit is ended, and ends it itself after its last day.
func (p *procedure) awaitExpiry(ctx workflow.Context) error {
	if p.state.Status != permit.Approved {
		return nil
	}
	if left := p.state.ValidUntil.Sub(workflow.Now(ctx)); left > 0 {
		if ended, err := workflow.AwaitWithTimeout(ctx, left, func() bool { return p.state.Status.Ended() }); ended || err != nil {
			return err
		}
	}
	_, err := p.obey(ctx, permit.Command{ID: "expire", Action: permit.Expire, Actor: permit.System, Reason: "The permit's last day is over."})
	return err
}

// obey carries out a command, and makes the decision that it calls for.
func (p *procedure) obey(ctx workflow.Context, command permit.Command) (dispatch.CommandResult, error) {
	if err := p.turn.Lock(ctx); err != nil {
		return dispatch.CommandResult{}, err
	}
	defer p.turn.Unlock()
	ctx = withOptions(ctx)
	// Not a local activity: Temporal must have stored the command before the ledger shows it,
	// or a crash could leave a ruling that no decision follows.
	var result activities.ObeyResult
	if err := workflow.ExecuteActivity(ctx, steps.Obey, activities.ObeyInput{ID: p.id, Command: command}).Get(ctx, &result); err != nil {
		return dispatch.CommandResult{}, err
	}
	p.state = result.State
	return dispatch.CommandResult{Refusal: result.Refusal}, p.decideIfDue(ctx)
}

func (p *procedure) decideIfDue(ctx workflow.Context) error {
	if !p.state.Due {
		return nil
	}
	return p.take(ctx, workflow.ExecuteLocalActivity(ctx, steps.Decide, p.id))
}

// take adopts the state that a step returns.
func (p *procedure) take(ctx workflow.Context, step workflow.Future) error {
	var state activities.State
	if err := step.Get(ctx, &state); err != nil {
		return err
	}
	p.state = state
	return nil
}
