package checkpoint_test

import (
	"bytes"
	"encoding/json"
	"fmt"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/nats-io/nats.go/jetstream"

	"github.com/spanpass/spanpass/internal/audit/checkpoint"
	"github.com/spanpass/spanpass/internal/permit"
	"github.com/spanpass/spanpass/internal/signing"
	"github.com/spanpass/spanpass/internal/store/ledger"
	"github.com/spanpass/spanpass/internal/testkit"
	"github.com/spanpass/spanpass/internal/testkit/testnats"
)

type office struct {
	tb     testing.TB
	server testnats.Server
	js     jetstream.JetStream
	ledger *ledger.Ledger
	keys   *signing.Keyring
}

func open(tb testing.TB, server testnats.Server) office {
	js := server.Connect()
	l := testkit.Must(ledger.Open(tb.Context(), js, 1))
	return office{tb, server, js, l, testkit.Must(signing.Open(tb.Context(), js, l, 1))}
}

// decide records an application in three events.
func (o office) decide(id string) {
	ctx, chain := o.tb.Context(), ledger.Application("carrier", id)
	event := permit.Event{
		Kind: permit.EventReceived, ID: id, Carrier: "carrier", Actor: "someone", Reason: "made up", Status: permit.Denied,
	}
	history := testkit.Must(o.ledger.Append(ctx, chain, nil, event))
	history = testkit.Must(o.ledger.Append(ctx, chain, history, event))
	event.Decision = new(testkit.Must(o.keys.Sign(ctx,
		testkit.Must(json.Marshal(permit.Decision{ID: id, Status: permit.Denied, Follows: history.Head()})))))
	testkit.Must(o.ledger.Append(ctx, chain, history, event))
}

func (o office) make(interval time.Duration) ledger.Entry {
	return testkit.Must(checkpoint.Make(o.tb.Context(), o.ledger, o.keys, "someone", "made up", interval))
}

func (o office) check(copies ...checkpoint.Copy) checkpoint.LedgerCheck {
	return testkit.Must(checkpoint.Check(o.tb.Context(), o.js, o.ledger, copies, func(int, int) {}))
}

type entries = []*jetstream.RawStreamMsg

// rewritten is another ledger, made of this one's entries after an edit. A nil entry leaves a gap.
func (o office) rewritten(edit func(entries) entries) office {
	ctx := o.tb.Context()
	var all entries
	for stream := testkit.Must(o.js.Stream(ctx, ledger.StreamName)); len(all) < int(stream.CachedInfo().State.LastSeq); {
		all = append(all, testkit.Must(stream.GetMsg(ctx, uint64(len(all)+1))))
	}
	js := testnats.Start(o.tb).Connect()
	stream := testkit.Must(js.CreateStream(ctx,
		jetstream.StreamConfig{Name: ledger.StreamName, Subjects: []string{"ledger.>"}}))
	for _, entry := range edit(all) {
		if entry == nil {
			testkit.Must(0, stream.DeleteMsg(ctx, testkit.Must(js.Publish(ctx, "ledger.gap", nil)).Sequence))
		} else {
			testkit.Must(js.Publish(ctx, entry.Subject, entry.Data))
		}
	}
	return office{tb: o.tb, js: js, ledger: testkit.Must(ledger.Open(ctx, js, 1))}
}

func TestCheck(t *testing.T) {
	// Entry 1 is the key; A is 2 to 4, B 5 to 7, checkpoint 8, a new key 9, C 10 to 12, checkpoint 13, D 14 to 16.
	o := open(t, testnats.Start(t))
	o.decide("A")
	o.decide("B")
	o.make(0)
	testkit.Must(o.keys.Rotate(t.Context(), "someone", "made up"))
	o.decide("C")
	kept := checkpoint.CopyOf(o.make(0))
	o.decide("D")
	got := o.rewritten(func(all entries) entries { return all }).check(kept)
	if !got.Verified || got.Entries != 16 || got.Applications != 4 || got.Decisions != 4 || got.Checkpoints != 2 ||
		got.Copies != 1 || got.Uncovered != 3 || got.Latest.Sequence != 12 {
		t.Fatalf("%+v", got)
	}

	change := func(sequence int, was, becomes string) func(entries) entries {
		return func(all entries) entries {
			all[sequence-1].Data = bytes.Replace(all[sequence-1].Data, []byte(was), []byte(becomes), 1)
			return all
		}
	}
	for name, test := range map[string]struct {
		edit    func(entries) entries
		problem string
	}{
		"an event changed": {
			change(2, "made up", "other"), "Entry 3, on ledger.application.carrier.A: the event before it was changed",
		},
		"a last event changed": {
			change(12, "made up", "other"), "Entries 8 to 12 are not those that checkpoint 2 signed",
		},
		"an event garbled": {
			change(14, "{", "["), "Entry 14, on ledger.application.carrier.D: it cannot be read",
		},
		"an uncovered decision changed": {
			change(16, `"id":"D","carrier":""`, `"id":"E","carrier":""`), "not signed with a key of the office",
		},
		"an uncovered status changed": {change(16, "denied", "approved"), "signed for other events"},
		"a checkpoint changed":        {change(8, `"sequence":7`, `"sequence":6`), "checkpoint in entry 8 is not valid"},
		"an event dropped": {func(all entries) entries {
			return slices.Delete(all, 14, 15)
		}, "it is event 3 where 2 is due"},
		"events swapped": {
			func(all entries) entries { all[1], all[2] = all[2], all[1]; return all }, "it is event 2 where 1 is due",
		},
		"applications interleaved anew": {
			func(all entries) entries { all[3], all[4] = all[4], all[3]; return all }, "Entries 1 to 7 are not those",
		},
		"an application removed": {
			func(all entries) entries { return slices.Delete(all, 4, 7) }, "Entries 1 to 7 are not those",
		},
		"an application deleted": {
			func(all entries) entries { clear(all[9:12]); return all }, "Entries 10 to 12 are missing",
		},
		"the last entry deleted":      {func(all entries) entries { all[15] = nil; return all }, "Entry 16 is missing"},
		"everything deleted":          {func(all entries) entries { clear(all); return all }, "Entries 1 to 16 are missing"},
		"the end cut off":             {func(all entries) entries { return all[:9] }, "cut short: it ends at entry 9"},
		"the last checkpoint cut off": {func(all entries) entries { return all[:12] }, "Checkpoint 2, kept as"},
		"the checkpoints taken out, too": {
			func(all entries) entries { return slices.Concat(all[:4], all[8:12], all[13:]) }, "is no longer in the ledger",
		},
	} {
		t.Run(name, func(t *testing.T) {
			if got := o.rewritten(test.edit).check(kept); got.Verified ||
				!strings.Contains(strings.Join(got.Problems, "\n"), test.problem) {
				t.Errorf("got %q, want %q", got.Problems, test.problem)
			}
		})
	}
}

func TestAnotherOfficesCheckpointIsRefused(t *testing.T) {
	foreign := checkpoint.CopyOf(open(t, testnats.Start(t)).make(0))
	got := open(t, testnats.Start(t)).check(foreign)
	if got.Verified || !strings.Contains(got.Problems[0], "which the ledger does not name") {
		t.Errorf("%+v", got)
	}
}

func TestCheckpointsComeOnlyWithNews(t *testing.T) {
	o := open(t, testnats.Start(t))
	first := o.make(time.Hour)
	if again := o.make(0); again.Sequence != first.Sequence {
		t.Error("a checkpoint was signed though nothing had happened")
	}
	o.decide("A")
	if early := o.make(time.Hour); early.Sequence != first.Sequence {
		t.Error("a checkpoint was signed before it was due")
	}
	if next := o.make(time.Nanosecond); next.Event.Number != 2 {
		t.Errorf("the latest is checkpoint %d", next.Event.Number)
	}
}

func TestWorkersShareTheCheckpoints(t *testing.T) {
	o := open(t, testnats.Start(t))
	var workers sync.WaitGroup
	for worker := range 4 {
		own := open(t, o.server)
		workers.Go(func() {
			for i := range 5 {
				own.decide(fmt.Sprintf("W%d-%d", worker, i))
				own.make(0)
			}
		})
	}
	workers.Wait()
	if got := o.check(); !got.Verified || got.Applications != 20 || got.Uncovered > 0 {
		t.Errorf("%+v", got)
	}
}

func BenchmarkCheck(b *testing.B) {
	const applications = 2000
	o := open(b, testnats.Start(b))
	for i := range applications {
		o.decide(fmt.Sprint("A", i))
	}
	o.make(0)
	for b.Loop() {
		o.check()
	}
	b.ReportMetric(float64(b.N*applications)/b.Elapsed().Seconds(), "applications/s")
}
