package casework

import (
	"context"
	"time"

	"github.com/spanpass/spanpass/internal/assess"
	"github.com/spanpass/spanpass/internal/permit"
	"github.com/spanpass/spanpass/internal/store/ledger"
)

// abridgedPlaces bounds the memory of the permits for all roads that are kept at hand, at about 300 bytes a place.
const abridgedPlaces = 400_000

// abridged is a permit for all roads as of one entry. Every closure touches it, so neither its events nor its
// analysis of a whole state may be read each time.
type abridged struct {
	last    ledger.Entry
	dossier permit.Dossier
}

// readForRecheck reads an application, and its history or at least the end of it. A permit for all roads is abridged.
func (d *Service) readForRecheck(ctx context.Context, id string) (dossier permit.Dossier, history ledger.History, err error) {
	if known, ok := d.abridged.Get(id); ok {
		if history, err = d.ledger.ReadFrom(ctx, known.last); err == nil {
			dossier, err = d.extend(ctx, known.dossier, history[1:].Events())
		}
	} else if history, err = d.ledger.ReadApplication(ctx, id); err == nil {
		dossier, err = d.DossierOf(ctx, history.Events())
		if forAllRoads(dossier) {
			dossier = dossier.Abridged()
		}
	}
	if err == nil && forAllRoads(dossier) {
		size := longFile + len(dossier.Analysis.Bridges) + rechecked(dossier)
		d.abridged.Add(dossier.ID, abridged{history[len(history)-1], dossier}, size)
	}
	return dossier, history, err
}

func forAllRoads(dossier permit.Dossier) bool {
	return dossier.Status == permit.Approved && dossier.Analysis.AreaWide
}

// recheckAllRoads checks the places that have been touched since the last check, and keeps those that alter the permit.
func (d *Service) recheckAllRoads(
	ctx context.Context, h *assess.Snapshot, dossier permit.Dossier, last check,
) (permit.Case, permit.Analysis, error) {
	var granted []permit.Place
	wanted := func(string) bool { return true }
	if changes := h.Registry.Changes; changes.EverythingSince(last.revision) || last.revision < 0 {
		whole, err := d.Analyses.Load(ctx, dossier.CaseRef.Analysis)
		if err != nil {
			return permit.Case{}, whole, err
		}
		granted = permit.Dossier{State: dossier.State, Analysis: whole}.Granted()
	} else {
		// A restriction also ends by running out.
		overnight := make(map[string]bool)
		if dossier.Recheck != nil && last.day != today(h) {
			for _, result := range dossier.Affected(*dossier.Recheck) {
				overnight[result.Key] = true
			}
		}
		wanted = func(key string) bool { return overnight[key] || changes.KeySince(last.revision, permit.IndexKey(key)) }
	}
	var flagged []permit.Place
	if dossier.Recheck != nil {
		for _, result := range dossier.Recheck.Bridges {
			flagged = append(flagged, result.Place)
		}
	}
	c, err := h.RedrawPart(requestNow(dossier.State), granted, flagged, wanted)
	if err != nil {
		return c, permit.Analysis{}, err
	}
	analysis, err := d.assessor.Analyze(ctx, c)
	if err != nil {
		return c, analysis, err
	}
	return d.assessor.Pick(c, analysis, dossier.Altered(analysis))
}

func today(h *assess.Snapshot) permit.Date {
	return permit.DateOf(time.Now(), h.Registry.Policy.Zone())
}
