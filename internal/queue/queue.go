// Package queue works through a durable JetStream consumer that any number of processes share.
package queue

import (
	"context"
	"errors"
	"log/slog"
	"sync"
	"time"

	"github.com/nats-io/nats.go/jetstream"
)

const (
	// ackWait is how long a message stays with a process that has died.
	ackWait        = 10 * time.Second
	longestBackOff = 30 * time.Second
)

// Job says which messages to take, and what to do with each.
type Job struct {
	// Name names the durable consumer.
	Name     string
	Subjects []string
	// Workers is how many messages one process handles at a time.
	Workers int
	// Lane, if set, names the messages that a process must handle in the order in which they came.
	Lane func(jetstream.Msg) string
	// Handle is called at least once for each message, and again later for as long as it fails.
	Handle func(context.Context, jetstream.Msg) error
}

// Run does a job until the context ends, then waits for the messages in hand.
func Run(ctx context.Context, stream jetstream.Stream, job Job, log *slog.Logger) error {
	consumer, err := stream.CreateOrUpdateConsumer(ctx, jetstream.ConsumerConfig{
		Durable: job.Name, FilterSubjects: job.Subjects, AckPolicy: jetstream.AckExplicitPolicy, AckWait: ackWait, MaxAckPending: -1,
	})
	if err != nil {
		return err
	}
	messages, err := consumer.Messages(jetstream.PullMaxMessages(2*job.Workers), jetstream.PullExpiry(ackWait))
	if err != nil {
		return err
	}
	defer context.AfterFunc(ctx, messages.Stop)()

	var handlers sync.WaitGroup
	defer handlers.Wait()
	free := make(chan struct{}, job.Workers)
	var lanes lanes
	for {
		message, err := messages.Next()
		switch {
		case ctx.Err() != nil:
			return nil
		case errors.Is(err, jetstream.ErrMsgIteratorClosed):
			return err
		case err != nil:
			log.Warn("waiting for messages", "queue", job.Name, "cause", err)
			continue
		}
		free <- struct{}{}
		turn, leave := lanes.join(job, message)
		handlers.Go(func() {
			defer func() { leave(); <-free }()
			if err := job.settle(ctx, message, turn); err != nil && ctx.Err() == nil {
				log.Warn("a message will be tried again", "queue", job.Name, "subject", message.Subject(), "cause", err)
			}
		})
	}
}

// settle handles a message, and acknowledges it only if that worked.
func (j Job) settle(ctx context.Context, message jetstream.Msg, turn <-chan struct{}) error {
	done := make(chan error, 1)
	go func() {
		if turn != nil {
			<-turn
		}
		done <- j.Handle(ctx, message)
	}()
	ticker := time.NewTicker(ackWait / 3)
	defer ticker.Stop()
	for {
		select {
		case <-ticker.C:
			_ = message.InProgress() // if this is lost, the message is handled twice, which is safe
		case err := <-done:
			if err != nil {
				return errors.Join(err, message.NakWithDelay(backOff(message)))
			}
			return message.Ack()
		}
	}
}

func backOff(message jetstream.Msg) time.Duration {
	meta, err := message.Metadata()
	if err != nil {
		return longestBackOff
	}
	return min(100*time.Millisecond<<min(meta.NumDelivered, 10), longestBackOff)
}

// lanes holds, for each busy lane, the channel that closes when its last message is done.
type lanes struct{ last sync.Map }

// join puts a message at the end of its lane. Turn is nil if there is none to wait for.
func (l *lanes) join(job Job, message jetstream.Msg) (turn <-chan struct{}, leave func()) {
	if job.Lane == nil {
		return nil, func() {}
	}
	name, done := job.Lane(message), make(chan struct{})
	if before, busy := l.last.Swap(name, done); busy {
		turn = before.(chan struct{})
	}
	return turn, func() {
		l.last.CompareAndDelete(name, done)
		close(done)
	}
}
