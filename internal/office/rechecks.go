package office

import (
	"context"
	"fmt"
	"time"

	"github.com/spanpass/spanpass/internal/permit"
	"github.com/spanpass/spanpass/internal/render/words"
	"github.com/spanpass/spanpass/internal/store/ledger"
	"github.com/spanpass/spanpass/internal/store/views"
)

// flagReview is how often flagged permits are looked at, since a restriction also ends by running out.
const flagReview = 15 * time.Minute

// ServeRechecks rechecks the open applications after each change to the office's records, until the context ends.
func (b *Backend) ServeRechecks(ctx context.Context) error {
	return b.Ledger.Consume(ctx, ledger.Consumer{Name: "rechecks", Chains: ledger.Registry, Workers: 1, Handle: b.recheckAfter}, b.log)
}

func (b *Backend) recheckAfter(ctx context.Context, change ledger.Entry) error {
	snapshot, err := b.Registry.Snapshot(ctx)
	if err != nil || snapshot.Registry.Revision > change.Event.Number {
		return err // the later change has its own turn, which covers this one
	}
	// In the order of an application's life, so that one that moves on meanwhile is still met.
	return b.recheck(ctx, views.Query{Status: permit.Analysing}, views.Query{Status: permit.InReview}, views.Query{Status: permit.Approved})
}

// ServeFlagReviews lifts the flags whose cause has run out, until the context ends.
func (b *Backend) ServeFlagReviews(ctx context.Context) error {
	for {
		if err := b.recheck(ctx, views.Query{Flagged: true}); err != nil && ctx.Err() == nil {
			b.log.Warn("flagged permits were not all rechecked", "cause", err)
		}
		select {
		case <-ctx.Done():
			return nil
		case <-time.After(flagReview):
		}
	}
}

// recheck goes on past an application that fails, so that one damaged file does not leave the rest unflagged.
func (b *Backend) recheck(ctx context.Context, queries ...views.Query) error {
	failed := 0
	for _, query := range queries {
		err := b.Views.Each(ctx, query, func(summary views.Summary) error {
			if _, err := b.Casework.Recheck(ctx, summary.ID); err != nil && ctx.Err() == nil {
				b.log.Error("an application could not be rechecked", "application", summary.ID, "cause", err)
				failed++
			}
			return ctx.Err()
		})
		if err != nil {
			return err
		}
	}
	if failed > 0 {
		return fmt.Errorf("%s could not be rechecked", words.Count(failed, "application"))
	}
	return nil
}
