// Package intake is the one way in: it takes applications from a NATS work queue,
// records each in the ledger, and starts its workflow.
package intake

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"log/slog"
	"strings"
	"time"

	"github.com/nats-io/nats.go"
	"github.com/nats-io/nats.go/jetstream"

	"github.com/spanpass/spanpass/internal/dispatch"
	"github.com/spanpass/spanpass/internal/ledger"
	"github.com/spanpass/spanpass/internal/permit"
	"github.com/spanpass/spanpass/internal/queue"
)

const (
	// StreamName names the work queue.
	StreamName = "SPANPASS_INTAKE"
	// SubmitPrefix, with a carrier's name, is the subject that the carrier publishes to.
	SubmitPrefix = "permits.submit."
	// MaxBytes leaves room, in a message of 1 MiB, for the event that records the application.
	MaxBytes = 512 << 10

	// A carrier may publish to its bare subject only. So the headers that say who
	// submitted are believed only on the subject with this suffix.
	vouchedSuffix = "vouched"
	byHeader      = "Spanpass-By"
	roleHeader    = "Spanpass-Role"

	workers = 8
)

// Intake receives applications. It is safe for concurrent use.
type Intake struct {
	js     jetstream.JetStream
	stream jetstream.Stream
	ledger *ledger.Ledger
}

// Open creates the work queue if it is not there yet.
func Open(ctx context.Context, js jetstream.JetStream, l *ledger.Ledger, replicas int) (*Intake, error) {
	stream, err := js.CreateOrUpdateStream(ctx, jetstream.StreamConfig{
		Name: StreamName, Subjects: []string{SubmitPrefix + ">"}, Retention: jetstream.WorkQueuePolicy, Replicas: replicas,
		// NATS would drop a message for its Nats-Msg-Id alone, whatever its content or
		// carrier. The ledger settles repeats, so the window is the shortest allowed.
		Duplicates: 100 * time.Millisecond,
	})
	if err != nil {
		return nil, fmt.Errorf("open the intake queue: %w", err)
	}
	return &Intake{js: js, stream: stream, ledger: l}, nil
}

// Submit publishes an application for a person who may act for the carrier. Once it has
// returned without error, the application will be answered, whatever becomes of this process.
func (in *Intake) Submit(ctx context.Context, who permit.Person, carrier string, body []byte) (Receipt, error) {
	if err := permit.CheckCarrier(carrier); err != nil {
		return Receipt{}, permit.Refuse(permit.Invalid, "%v", err)
	}
	if len(body) > MaxBytes {
		return Receipt{}, permit.Refuse(permit.Invalid, "%v", errTooLarge)
	}
	// Stored first, so that this process and the worker do not both store it.
	if _, err := in.ledger.Objects.Put(ctx, body); err != nil {
		return Receipt{}, err
	}
	outgoing := &nats.Msg{
		Subject: SubmitPrefix + carrier + "." + vouchedSuffix, Data: body,
		Header: nats.Header{byHeader: {who.Name}, roleHeader: {string(who.Role)}},
	}
	ack, err := in.js.PublishMsg(ctx, outgoing)
	if err != nil {
		return Receipt{}, fmt.Errorf("queue the application: %w", err)
	}
	// Recording it here too gives the receipt without waiting for a worker.
	return in.record(ctx, read(outgoing.Subject, outgoing.Header, body), ack.Sequence)
}

// Serve takes applications from the queue until the context ends.
func (in *Intake) Serve(ctx context.Context, workflows dispatch.Dispatcher, log *slog.Logger) error {
	return queue.Run(ctx, in.stream, queue.Job{
		Name: "intake", Workers: workers,
		// Of two messages with one reference, the first must win.
		Lane: func(m jetstream.Msg) string {
			incoming := read(m.Subject(), m.Headers(), m.Data())
			return incoming.carrier + " " + incoming.application.Reference
		},
		Handle: func(ctx context.Context, m jetstream.Msg) error { return in.take(ctx, m, workflows, log) },
	}, log)
}

// take returns, so that the message is acknowledged, only once the workflow has started or none is needed.
func (in *Intake) take(ctx context.Context, m jetstream.Msg, workflows dispatch.Dispatcher, log *slog.Logger) error {
	meta, err := m.Metadata()
	if err != nil {
		return err
	}
	receipt, err := in.record(ctx, read(m.Subject(), m.Headers(), m.Data()), meta.Sequence.Stream)
	if err != nil {
		return err
	}
	log.Debug("application taken", "application", receipt.ID, "carrier", receipt.Carrier, "status", receipt.Status, "repeat", receipt.Repeat)
	if receipt.Status.Pending() {
		if err := workflows.Start(ctx, receipt.ID); err != nil {
			return err
		}
	}
	if !receipt.Repeat {
		return nil
	}
	// A carrier that sends again may have missed the answer.
	notice := receipt.Next(permit.EventRepeated, permit.System, receipt.Reason)
	notice.Format, notice.At = permit.Format, time.Now().UTC()
	data, err := json.Marshal(notice)
	return errors.Join(err, in.js.Conn().Publish(ledger.EventsPrefix+strings.Join([]string{receipt.Carrier, receipt.ID}, "."), data))
}
