package queue

import (
	"context"
	"errors"
	"log/slog"
	"slices"
	"strconv"
	"sync"
	"testing"
	"time"

	"github.com/nats-io/nats.go/jetstream"

	"github.com/spanpass/spanpass/internal/testkit/testnats"
)

type fixture struct {
	*testing.T
	js     jetstream.JetStream
	stream jetstream.Stream
}

func newFixture(t *testing.T) fixture {
	js := testnats.Start(t).Connect()
	stream, err := js.CreateStream(t.Context(), jetstream.StreamConfig{
		Name: "WORK", Subjects: []string{"work.>"}, Retention: jetstream.WorkQueuePolicy,
	})
	if err != nil {
		t.Fatal(err)
	}
	return fixture{t, js, stream}
}

func (f fixture) publish(subject, data string) {
	if _, err := f.js.Publish(f.Context(), subject, []byte(data)); err != nil {
		f.Fatal(err)
	}
}

// run does a job until stop is called, or the test ends.
func (f fixture) run(job Job) (stop func()) {
	ctx, cancel := context.WithCancel(f.Context())
	var running sync.WaitGroup
	running.Go(func() { Run(ctx, f.stream, job, slog.New(slog.DiscardHandler)) })
	stop = func() { cancel(); running.Wait() }
	f.Cleanup(stop)
	return stop
}

func TestAFailingMessageComesBackAndBlocksNoOther(t *testing.T) {
	f := newFixture(t)
	f.publish("work.a", "flaky")
	f.publish("work.a", "sound")
	handled, sound := make(chan string, 2), false
	f.run(Job{Name: "job", Workers: 1, Handle: func(_ context.Context, m jetstream.Msg) error {
		sound = sound || string(m.Data()) == "sound"
		if !sound {
			return errors.New("not yet")
		}
		handled <- string(m.Data())
		return nil
	}})
	if got := [...]string{<-handled, <-handled}; got != [...]string{"sound", "flaky"} {
		t.Errorf("handled %v", got)
	}
}

func TestALaneKeepsItsOrder(t *testing.T) {
	f := newFixture(t)
	const count = 40
	for i := range count {
		f.publish("work."+strconv.Itoa(i%2), strconv.Itoa(i))
	}
	handled := make(chan int, count)
	f.run(Job{Name: "job", Workers: 8, Lane: jetstream.Msg.Subject, Handle: func(_ context.Context, m jetstream.Msg) error {
		i, err := strconv.Atoi(string(m.Data()))
		time.Sleep(time.Duration(count-i) * 50 * time.Microsecond) // the later ones would overtake
		handled <- i
		return err
	}})
	var lanes [2][]int
	for range count {
		i := <-handled
		lanes[i%2] = append(lanes[i%2], i)
	}
	if !slices.IsSorted(lanes[0]) || !slices.IsSorted(lanes[1]) {
		t.Errorf("handled %v", lanes)
	}
}

func TestStoppingLeavesUnfinishedWorkToOthers(t *testing.T) {
	f := newFixture(t)
	f.publish("work.a", "interrupted")
	handled := make(chan string, 1)
	stop := f.run(Job{Name: "job", Workers: 1, Handle: func(ctx context.Context, _ jetstream.Msg) error {
		handled <- "begun"
		<-ctx.Done()
		return ctx.Err()
	}})
	<-handled
	stop()
	f.run(Job{Name: "job", Workers: 1, Handle: func(_ context.Context, m jetstream.Msg) error {
		handled <- string(m.Data())
		return nil
	}})
	if got := <-handled; got != "interrupted" {
		t.Errorf("handled %q", got)
	}
}

func TestAJobOutlivesItsConsumer(t *testing.T) {
	f := newFixture(t)
	handled := make(chan string, 9)
	f.run(Job{Name: "job", Workers: 1, Handle: func(_ context.Context, m jetstream.Msg) error {
		handled <- string(m.Data())
		return nil
	}})
	f.publish("work.a", "before")
	<-handled
	if err := f.stream.DeleteConsumer(t.Context(), "job"); err != nil {
		t.Fatal(err)
	}
	f.publish("work.a", "after")
	for timeout := time.After(time.Minute); ; {
		select {
		case got := <-handled:
			if got == "after" {
				return
			}
		case <-timeout:
			t.Fatal("the job did not resume")
		}
	}
}

func TestAnIdleJobEnds(t *testing.T) {
	f := newFixture(t)
	ctx, cancel := context.WithTimeout(t.Context(), time.Minute)
	defer cancel()
	Run(ctx, f.stream, Job{Name: "job", Workers: 1, Idle: 20 * time.Millisecond}, slog.New(slog.DiscardHandler))
	if ctx.Err() != nil {
		t.Error("it ran until it was stopped")
	}
}
