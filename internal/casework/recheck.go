package casework

import (
	"context"
	"reflect"
	"time"

	"github.com/spanpass/spanpass/internal/assess"
	"github.com/spanpass/spanpass/internal/permit"
)

// Recheck holds an open application against today's records, and flags it if they affect it.
// It never approves, denies or ends one, so the workflow need not hear of it.
func (d *Service) Recheck(ctx context.Context, id string) (permit.Dossier, error) {
	return d.advance(ctx, id, func(s step) (permit.Event, error) { return d.recheck(ctx, s.Dossier) })
}

// recheck draws up the event that today's records call for. It has no kind if they call for none.
func (d *Service) recheck(ctx context.Context, dossier permit.Dossier) (permit.Event, error) {
	if dossier.Status.Ended() || dossier.CaseRef.Analysis == "" {
		return permit.Event{}, nil
	}
	snapshot, err := d.registry.Snapshot(ctx)
	if err != nil || snapshot.Pins == dossier.CaseRef.Pins && dossier.Flag == nil {
		return permit.Event{}, err
	}
	old, err := d.Cases.Load(ctx, dossier.CaseRef.Case)
	if err != nil {
		return permit.Event{}, err
	}
	request := RequestOf(dossier.State)
	request.At = time.Now()
	fresh, err := d.assessor.Redraw(ctx, snapshot, request, assess.Earlier{Case: old, Engine: dossier.Analysis.Engine})
	if err != nil {
		return permit.Event{}, err
	}
	analysis := dossier.Analysis
	if fresh.Pins.Policy != old.Pins.Policy || !reflect.DeepEqual(fresh.Stops, old.Stops) {
		if analysis, err = d.assessor.Analyze(ctx, fresh); err != nil {
			return permit.Event{}, err
		}
	}
	event, called := dossier.Rechecked(analysis)
	if !called {
		return permit.Event{}, nil
	}
	if event.Kind == permit.EventUnflagged {
		return event, nil
	}
	event.CaseRef = &permit.CaseRef{Pins: fresh.Pins}
	if event.CaseRef.Case, err = d.Cases.Save(ctx, fresh); err != nil {
		return permit.Event{}, err
	}
	event.CaseRef.Analysis, err = d.Analyses.Save(ctx, analysis)
	return event, err
}
