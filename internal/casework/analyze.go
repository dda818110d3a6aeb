package casework

import (
	"context"
	"fmt"

	"github.com/spanpass/spanpass/engine"
	"github.com/spanpass/spanpass/internal/assess"
	"github.com/spanpass/spanpass/internal/carriers"
	"github.com/spanpass/spanpass/internal/permit"
	"github.com/spanpass/spanpass/internal/render/words"
)

// Pin draws up a received application's case from today's records, or rejects the application.
func (d *Service) Pin(ctx context.Context, id string) (permit.Dossier, error) {
	return d.advance(ctx, id, func(s step) (permit.Event, error) {
		if s.Status != permit.Received {
			return permit.Event{}, nil
		}
		profile, err := carriers.ProfileOf(ctx, d.ledger, s.Carrier)
		if err != nil {
			return permit.Event{}, err
		}
		c, err := d.draw(ctx, s.State, profile)
		if permit.CodeOf(err) == permit.Invalid {
			event := s.Next(permit.EventRejected, permit.System, err.Error())
			event.Status = permit.Rejected
			return event, nil
		}
		if err != nil {
			return permit.Event{}, err
		}
		reason := fmt.Sprintf("Checking %s against revision %d of the office's records.",
			words.Count(len(c.Stops), "place"), c.Pins.Registry)
		event := s.Next(permit.EventPinned, permit.System, reason)
		event.Status, event.CaseRef, event.Profile = permit.Analysing, &permit.CaseRef{Pins: c.Pins}, profile
		event.CaseRef.Case, err = d.Cases.Save(ctx, c)
		return event, err
	})
}

func (d *Service) draw(ctx context.Context, file permit.State, profile permit.Profile) (permit.Case, error) {
	if err := d.checkAmendment(ctx, file); err != nil {
		return permit.Case{}, err
	}
	snapshot, err := d.registry.Snapshot(ctx)
	if err != nil {
		return permit.Case{}, err
	}
	if err := snapshot.Registry.Policy.AdmitTrip(file.Application(), profile, file.ReceivedAt); err != nil {
		return permit.Case{}, permit.Refuse(permit.Invalid, "%v", err)
	}
	return d.assessor.Draw(ctx, snapshot, RequestOf(file))
}

// RequestOf is the request that a valid application made when it was received.
func RequestOf(file permit.State) assess.Request {
	return assess.Request{ID: file.ID, Application: file.Application(), ByStaff: file.Submission.ByStaff, At: file.ReceivedAt}
}

func (d *Service) checkAmendment(ctx context.Context, file permit.State) error {
	amended := file.Application().Supersedes
	if amended == "" {
		return nil
	}
	history, err := d.ledger.ReadApplication(ctx, amended)
	if permit.CodeOf(err) == permit.NotFound ||
		err == nil && (history[0].Event.Carrier != file.Carrier || history[0].Event.ID == file.ID) {
		return permit.Refuse(permit.Invalid, "supersedes: %s has no earlier application %.80q", file.Carrier, amended)
	}
	return err
}

// SavePart stores the results for a range of a case, so that another worker can conclude it.
func (d *Service) SavePart(ctx context.Context, caseHash permit.Hash, stops assess.Range) (permit.Hash, error) {
	job, err := d.Job(ctx, caseHash)
	if err != nil {
		return "", err
	}
	return d.Analyses.SaveForOthers(ctx, permit.Analysis{
		Format: permit.Format, Engine: engine.Version, Bridges: job.Results(stops),
	})
}

// Conclude records the analysis of a pinned application, from its stored parts if it has any.
func (d *Service) Conclude(ctx context.Context, id string, parts []permit.Hash) (permit.Dossier, error) {
	dossier, err := d.advance(ctx, id, func(s step) (permit.Event, error) {
		if s.Status != permit.Analysing || s.CaseRef.Analysis != "" {
			return permit.Event{}, nil
		}
		analysis, err := d.gather(ctx, s.CaseRef.Case, parts)
		if err != nil {
			return permit.Event{}, err
		}
		ref := s.CaseRef
		ref.Analysis, err = d.Analyses.Save(ctx, analysis)
		return s.Analysed(ref, analysis), err
	})
	d.jobs.Remove(dossier.CaseRef.Case)
	if err != nil || dossier.Status != permit.InReview {
		return dossier, err
	}
	// A change made during the analysis found nothing to recheck.
	return d.Recheck(ctx, id)
}

func (d *Service) gather(ctx context.Context, caseHash permit.Hash, parts []permit.Hash) (permit.Analysis, error) {
	job, err := d.Job(ctx, caseHash)
	if err != nil {
		return permit.Analysis{}, err
	}
	if len(parts) == 0 || job.Finished() {
		return job.Conclude(job.Results(job.Whole()))
	}
	var results []permit.BridgeResult
	for _, hash := range parts {
		part, err := d.Analyses.Load(ctx, hash)
		if err != nil {
			return permit.Analysis{}, err
		}
		if part.Engine != engine.Version {
			// Workers of two releases shared the route. One engine must answer for all of it.
			return job.Conclude(job.Results(job.Whole()))
		}
		results = append(results, part.Bridges...)
	}
	return job.Conclude(results)
}
