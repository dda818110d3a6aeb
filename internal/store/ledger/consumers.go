package ledger

import (
	"context"
	"errors"

	"github.com/nats-io/nats.go/jetstream"

	"github.com/spanpass/spanpass/internal/store/queue"
)

// BeginAtEnd makes a consumer that has never run pass over all that the ledger holds so far.
func (l *Ledger) BeginAtEnd(ctx context.Context, name string) error {
	extent, err := l.Extent(ctx)
	if err != nil {
		return err
	}
	ctx, cancel := context.WithTimeout(ctx, requestTimeout)
	defer cancel()
	if _, err := l.stream.Consumer(ctx, name); !errors.Is(err, jetstream.ErrConsumerNotFound) {
		return err
	}
	if err := queue.Place(ctx, l.js, StreamName, name, extent.LastSequence); !errors.Is(err, jetstream.ErrConsumerExists) {
		return err
	}
	return nil
}
