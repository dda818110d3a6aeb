// Package queue works through a durable JetStream consumer that any number of processes share.
package queue

import (
	"context"
	"errors"
	"log/slog"
	"sync"
	"time"

	"github.com/nats-io/nats.go/jetstream"

	"github.com/spanpass/spanpass/internal/retry"
)

const (
	// ackWait is how long a message stays with a process that has died.
	ackWait        = 10 * time.Second
	longestBackOff = 30 * time.Second
	// Two missed heartbeats show that the server which held a subscription has died.
	heartbeat = 2 * time.Second
)

var errIdle = errors.New("no message came")

// Job says which messages to take, and what to do with each.
type Job struct {
	// Name names the durable consumer.
	Name     string
	Subjects []string
	// Workers is how many messages one process handles at a time.
	Workers int
	// Idle, if set, ends the job once no message has come for so long. The server then forgets
	// the job's place, so it suits only a work queue, which deletes what has been handled.
	Idle time.Duration
	// Lane, if set, names the messages that a process must handle in the order in which they came.
	Lane func(jetstream.Msg) string
	// Handle is called at least once for each message, and again later for as long as it fails.
	Handle func(context.Context, jetstream.Msg) error
}

// Run does a job until the context ends, then waits for the messages in hand.
// While NATS is away it keeps trying.
func Run(ctx context.Context, stream jetstream.Stream, job Job, log *slog.Logger) {
	retry.Until(ctx, func() bool {
		err := job.consume(ctx, stream, log)
		if ctx.Err() != nil || errors.Is(err, errIdle) {
			return true
		}
		log.Warn("waiting for NATS", "queue", job.Name, "cause", err)
		return false
	})
}

func (j Job) config() jetstream.ConsumerConfig {
	config := jetstream.ConsumerConfig{
		Durable: j.Name, FilterSubjects: j.Subjects, AckPolicy: jetstream.AckExplicitPolicy,
		AckWait: ackWait, MaxAckPending: -1,
	}
	if j.Idle > 0 {
		config.MemoryStorage, config.InactiveThreshold = true, max(5*j.Idle, 2*longestBackOff)
	}
	return config
}

// Place makes a job that has not run yet begin after a sequence.
func Place(ctx context.Context, js jetstream.JetStream, stream, name string, after uint64) error {
	config := Job{Name: name}.config()
	config.DeliverPolicy, config.OptStartSeq = jetstream.DeliverByStartSequencePolicy, after+1
	_, err := js.CreateConsumer(ctx, stream, config)
	return err
}

func (j Job) consumer(ctx context.Context, stream jetstream.Stream) (jetstream.Consumer, error) {
	config := j.config()
	if j.Idle == 0 {
		// Where a consumer began cannot be changed, and Place may have chosen it.
		placed, err := stream.Consumer(ctx, j.Name)
		if err == nil {
			config.DeliverPolicy, config.OptStartSeq = placed.CachedInfo().Config.DeliverPolicy, placed.CachedInfo().Config.OptStartSeq
		}
	}
	consumer, err := stream.CreateOrUpdateConsumer(ctx, config)
	if errors.Is(err, jetstream.ErrConsumerMultipleFilterSubjectsNotSupported) {
		// NATS answers the first update of a placed consumer with its old settings, which name no subjects.
		return stream.CreateOrUpdateConsumer(ctx, config)
	}
	return consumer, err
}

// consume works on one subscription for as long as it is sound.
func (j Job) consume(ctx context.Context, stream jetstream.Stream, log *slog.Logger) error {
	consumer, err := j.consumer(ctx, stream)
	if err != nil {
		return err
	}
	messages, err := consumer.Messages(jetstream.PullMaxMessages(j.Workers), jetstream.PullExpiry(ackWait),
		jetstream.PullHeartbeat(heartbeat))
	if err != nil {
		return err
	}
	var handlers sync.WaitGroup
	defer handlers.Wait()
	defer giveBack(messages)
	free := make(chan struct{}, j.Workers)
	var lanes lanes
	for {
		select {
		case free <- struct{}{}:
		case <-ctx.Done():
			return ctx.Err()
		}
		message, err := j.next(ctx, messages)
		if err != nil {
			return err
		}
		turn, leave := lanes.join(j, message)
		handlers.Go(func() {
			defer func() { leave(); <-free }()
			if err := j.settle(ctx, message, turn); err != nil && ctx.Err() == nil {
				log.Warn("a message will be tried again", "queue", j.Name, "subject", message.Subject(), "cause", err)
			}
		})
	}
}

func (j Job) next(ctx context.Context, messages jetstream.MessagesContext) (jetstream.Msg, error) {
	if j.Idle > 0 {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeoutCause(ctx, j.Idle, errIdle)
		defer cancel()
	}
	message, err := messages.Next(jetstream.NextContext(ctx))
	if err != nil && ctx.Err() != nil {
		err = context.Cause(ctx)
	}
	return message, err
}

// giveBack ends a subscription and returns what it had fetched ahead, so that no other process has to wait out ackWait.
func giveBack(messages jetstream.MessagesContext) {
	defer messages.Stop()
	messages.Drain()
	for {
		message, err := messages.Next(jetstream.NextMaxWait(100 * time.Millisecond))
		if err != nil || message.Nak() != nil {
			return
		}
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
			switch {
			case err == nil:
				return message.Ack()
			case ctx.Err() != nil:
				return message.Nak()
			default:
				return errors.Join(err, message.NakWithDelay(backOff(message)))
			}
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
