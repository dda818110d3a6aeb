// Package casework takes the steps of an application on the ledger. Each step reads the file
// first and appends only what is missing, so it may be repeated, or raced, without harm.
package casework

import (
	"context"
	"errors"

	"github.com/spanpass/spanpass/internal/assess"
	"github.com/spanpass/spanpass/internal/permit"
	"github.com/spanpass/spanpass/internal/registry"
	"github.com/spanpass/spanpass/internal/signing"
	"github.com/spanpass/spanpass/internal/store/cache"
	"github.com/spanpass/spanpass/internal/store/ledger"
)

// openStops bounds the memory of the jobs that are kept between their tasks.
const openStops = 15_000

// Service works on applications. It is safe for concurrent use.
type Service struct {
	Cases    *ledger.Documents[permit.Case]
	Analyses *ledger.Documents[permit.Analysis]

	ledger   *ledger.Ledger
	registry *registry.Store
	assessor *assess.Assessor
	keys     *signing.Keyring
	jobs     *cache.Recent[permit.Hash, *assess.Job]
	// What has been worked out for an application, by its id.
	sums     *cache.Recent[string, sum]
	checks   *cache.Recent[string, check]
	abridged *cache.Recent[string, abridged]
}

// New makes a Service.
func New(l *ledger.Ledger, records *registry.Store, assessor *assess.Assessor, keys *signing.Keyring) *Service {
	return &Service{
		Cases:    ledger.NewDocuments(l.Objects, func(c permit.Case) int { return c.Format }),
		Analyses: ledger.NewDocuments(l.Objects, func(a permit.Analysis) int { return a.Format }),
		ledger:   l, registry: records, assessor: assessor, keys: keys,
		jobs:     cache.NewRecent[permit.Hash, *assess.Job](openStops),
		sums:     cache.NewRecent[string, sum](summedItems),
		checks:   cache.NewRecent[string, check](keptChecks),
		abridged: cache.NewRecent[string, abridged](abridgedPlaces),
	}
}

// Job returns the analysis of a stored case, as far as this process has taken it.
func (d *Service) Job(ctx context.Context, caseHash permit.Hash) (*assess.Job, error) {
	if job, ok := d.jobs.Get(caseHash); ok {
		return job, nil
	}
	c, err := d.Cases.Load(ctx, caseHash)
	if err != nil {
		return nil, err
	}
	job, err := d.assessor.Open(c)
	if err == nil {
		// A short route still holds its vehicle's tables.
		d.jobs.Add(caseHash, job, len(c.Stops)+20)
	}
	return job, err
}

// step is a dossier with the hash of its last event.
type step struct {
	permit.Dossier
	head permit.Hash
}

// advance appends the event that next draws up, if it has a kind, and returns the dossier after it.
func (d *Service) advance(ctx context.Context, id string, next func(step) (permit.Event, error)) (permit.Dossier, error) {
	for {
		history, err := d.ledger.ReadApplication(ctx, id)
		if err != nil {
			return permit.Dossier{}, err
		}
		dossier, err := d.DossierOf(ctx, history.Events())
		if err != nil {
			return dossier, err
		}
		event, err := next(step{dossier, history.Head()})
		if err != nil || event.Kind == "" {
			return dossier, err
		}
		history, err = d.ledger.Append(ctx, history[0].Chain, history, event)
		switch {
		case errors.Is(err, ledger.ErrOvertaken):
		case err != nil:
			return dossier, err
		default:
			return d.DossierOf(ctx, history.Events())
		}
	}
}
