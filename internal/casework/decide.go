package casework

import (
	"context"
	"encoding/json"
	"slices"
	"time"

	"github.com/spanpass/spanpass/internal/permit"
)

// Decide signs and records the decision that is due, if the office's records still bear it out.
func (d *Service) Decide(ctx context.Context, id string) (permit.Dossier, error) {
	for {
		overtaken := false
		dossier, err := d.advance(ctx, id, func(s step) (permit.Event, error) {
			overtaken = false
			if s.Due == nil {
				return permit.Event{}, nil
			}
			event, _, err := d.recheck(ctx, s.Dossier)
			overtaken = event.Kind != ""
			if overtaken || err != nil {
				return event, err
			}
			return d.sign(ctx, s)
		})
		if err != nil {
			return dossier, err
		}
		if !overtaken {
			return dossier, d.registry.KeepPrecedents(ctx, dossier.Precedents(time.Now().UTC()))
		}
	}
}

func (d *Service) sign(ctx context.Context, s step) (permit.Event, error) {
	c, err := d.Cases.Load(ctx, s.CaseRef.Case)
	if err != nil {
		return permit.Event{}, err
	}
	decision, event := s.Decide(c, s.Analysis, s.head, time.Now().UTC())
	payload, err := json.Marshal(decision)
	if err != nil {
		return permit.Event{}, err
	}
	signed, err := d.keys.Sign(ctx, payload)
	event.Decision = &signed
	return event, err
}

// Obey carries out a command, or refuses it. A command that was carried out before counts as done.
func (d *Service) Obey(ctx context.Context, id string, command permit.Command) (permit.Dossier, error) {
	if command.Action.Ruling() {
		// Nobody may rule on an analysis that a change to the records has overtaken.
		if _, err := d.Recheck(ctx, id); err != nil {
			return permit.Dossier{}, err
		}
	}
	dossier, err := d.advance(ctx, id, func(s step) (permit.Event, error) {
		if slices.ContainsFunc(s.Events, func(e permit.Event) bool { return e.Command != nil && e.Command.ID == command.ID }) {
			return permit.Event{}, nil
		}
		return d.Draft(ctx, s.Dossier, command)
	})
	if err != nil || command.Action != permit.Clear {
		return dossier, err
	}
	// Each earlier clearance was kept in its own turn.
	latest := dossier
	latest.Clearances = latest.Clearances[max(0, len(latest.Clearances)-1):]
	err = d.registry.KeepPrecedents(ctx, latest.Precedents(time.Now().UTC()))
	if err != nil || !dossier.Suspended() {
		return dossier, err
	}
	return d.recheckWhole(ctx, id)
}

// Draft returns the event that a command would append, or its refusal, and changes nothing.
func (d *Service) Draft(ctx context.Context, dossier permit.Dossier, command permit.Command) (permit.Event, error) {
	snapshot, err := d.registry.Snapshot(ctx)
	if err != nil {
		return permit.Event{}, err
	}
	return dossier.Obey(command, permit.DateOf(time.Now(), snapshot.Registry.Policy.Zone()))
}
