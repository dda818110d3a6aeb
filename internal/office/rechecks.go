package office

import (
	"context"
	"fmt"
	"time"

	"github.com/spanpass/spanpass/internal/ledger"
	"github.com/spanpass/spanpass/internal/permit"
	"github.com/spanpass/spanpass/internal/views"
)

// flagReview is how often flagged permits are looked at, since a restriction also ends by running out.
const flagReview = 15 * time.Minute

// ServeRechecks rechecks the open applications after each change to the office's records, until the context ends.
func (o *Office) ServeRechecks(ctx context.Context) error {
	return o.Ledger.Perform(ctx, ledger.Duty{Name: "rechecks", Chains: ledger.Registry, Workers: 1, Handle: o.recheckAfter}, o.log)
}

func (o *Office) recheckAfter(ctx context.Context, change ledger.Entry) error {
	holdings, err := o.Registry.Holdings(ctx)
	if err != nil || holdings.Registry.Revision > change.Event.Number {
		return err // the later change has its own turn, which covers this one
	}
	// In the order of an application's life, so that one that moves on meanwhile is still met.
	return o.recheck(ctx, views.Query{Status: permit.Analysing}, views.Query{Status: permit.InReview}, views.Query{Status: permit.Approved})
}

// ServeFlagReviews lifts the flags whose cause has run out, until the context ends.
func (o *Office) ServeFlagReviews(ctx context.Context) error {
	for {
		if err := o.recheck(ctx, views.Query{Flagged: true}); err != nil && ctx.Err() == nil {
			o.log.Warn("flagged permits were not all rechecked", "cause", err)
		}
		select {
		case <-ctx.Done():
			return nil
		case <-time.After(flagReview):
		}
	}
}

// recheck goes on past an application that fails, so that one damaged file does not leave the rest unflagged.
func (o *Office) recheck(ctx context.Context, queries ...views.Query) error {
	failed := 0
	for _, query := range queries {
		err := o.Views.Each(ctx, query, func(summary views.Summary) error {
			if _, err := o.Desk.Recheck(ctx, summary.ID); err != nil && ctx.Err() == nil {
				o.log.Error("an application could not be rechecked", "application", summary.ID, "cause", err)
				failed++
			}
			return ctx.Err()
		})
		if err != nil {
			return err
		}
	}
	if failed > 0 {
		return fmt.Errorf("%s could not be rechecked", permit.Count(failed, "application"))
	}
	return nil
}
