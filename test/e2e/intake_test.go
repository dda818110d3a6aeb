package e2e

import (
	"bytes"
	"encoding/json"
	"strings"
	"testing"

	"github.com/nats-io/nats.go"
	"github.com/nats-io/nats.go/jetstream"

	"github.com/spanpass/spanpass/engine/rating"
	"github.com/spanpass/spanpass/internal/permit"
	"github.com/spanpass/spanpass/internal/testkit/testfiles"
	"github.com/spanpass/spanpass/internal/testkit/testserver"
)

// line is a carrier's own system: it knows only NATS.
type line struct {
	world
	js     jetstream.JetStream
	events *nats.Subscription
}

func (w world) connect() line {
	js := w.server.JetStream()
	events, err := js.Conn().SubscribeSync("permits.events." + carrierName + ".>")
	w.must(err)
	return line{w, js, events}
}

func (l line) publish(body []byte, options ...jetstream.PublishOpt) {
	l.Helper()
	_, err := l.js.Publish(l.Context(), "permits.submit."+carrierName, body, options...)
	l.must(err)
}

// next is the next event that answers an application.
func (l line) next(want permit.Status) permit.Event {
	l.Helper()
	for {
		message, err := l.events.NextMsg(testserver.Patience)
		l.must(err)
		var event permit.Event
		l.must(json.Unmarshal(message.Data, &event))
		if event.Status.Pending() || event.Kind == permit.EventFlagged {
			continue
		}
		if event.Status != want {
			l.Fatalf("%q is %s, want %s: %s", event.Reference, event.Status, want, event.Reason)
		}
		return event
	}
}

func TestDelawareOverNATS(t *testing.T) {
	inventory := fileAt(t, testfiles.Public(t, "DE25.txt"))
	w := start(t)
	if imported := w.load(inventory); imported.Bridges != 874 {
		t.Fatalf("%d bridges are held", imported.Bridges)
	}
	l := w.connect()
	route := []string{"1738 059", "1739 059", "1744 059"}

	l.publish(w.encode(w.application("untrusted", "wsdot-ol1", route...)))
	if event := l.next(permit.InReview); !strings.Contains(event.Reason, "listed the bridges itself") {
		t.Errorf("a carrier's own list: %s", event.Reason)
	}

	w.setPolicy("trust_bridge_lists: true")
	for _, c := range []struct {
		added   []string
		status  permit.Status
		verdict rating.Verdict
	}{
		{nil, permit.Approved, ""},
		{[]string{"1001 279"}, permit.InReview, rating.Refer},
		{[]string{"1001 279", "1023A231"}, permit.Denied, rating.Fail},
		{[]string{"9999 XYZ"}, permit.Rejected, ""},
	} {
		reference := "with " + strings.Join(c.added, ", ")
		l.publish(w.encode(w.application(reference, "wsdot-ol1", append(route, c.added...)...)))
		event := l.next(c.status)
		if len(c.added) > 0 && !strings.Contains(event.Reason, c.added[len(c.added)-1]) {
			t.Errorf("%s: the reason names no bridge: %s", reference, event.Reason)
		}
		bridges := w.answer(event.ID, c.status).Report().Bridges
		if c.verdict != "" && bridges[len(bridges)-1].Verdict != c.verdict {
			t.Errorf("%s: got %+v", reference, bridges)
		}
	}
}

func TestRepeatsConflictsAndInvalidMessages(t *testing.T) {
	w := start(t)
	w.load(girder(t, "G1"))
	w.setPolicy("trust_bridge_lists: true")
	l := w.connect()
	application := w.application("job-1", "wsdot-ol1", "G1")
	sent := append(w.encode(application), "\n\n"...)

	for want, body := range map[string]string{
		"application":     "\x00\xff not JSON",
		"wieght_kip":      strings.Replace(string(sent), "weight_kip", "wieght_kip", 1),
		"but it was sent": strings.Replace(string(sent), carrierName, "another", 1),
		"at most 512 KiB": strings.Repeat(" ", 900<<10),
		"empty":           "",
	} {
		l.publish([]byte(body))
		if event := l.next(permit.Rejected); !strings.Contains(event.Reason, want) {
			t.Errorf("got %q, want %q", event.Reason, want)
		}
	}
	l.publish(w.encode(w.application("job-1", "wsdot-ol1", "G2")))
	l.next(permit.Rejected)

	// None of those blocked the queue, or used up the reference.
	l.publish(sent, jetstream.WithMsgID("same"))
	first := w.answer(l.next(permit.Approved).ID, permit.Approved)
	stored, err := w.office.Ledger.Objects.Get(t.Context(), first.Submission.Sent)
	if err != nil || !bytes.Equal(stored, sent) {
		t.Errorf("the ledger holds %q (%v)", stored, err)
	}

	w.server.Stop()
	w.server.Restart()
	w.office = w.server.Office()
	l = w.connect()
	respaced, _ := json.MarshalIndent(application, "", "\t")
	l.publish(respaced)
	if event := l.next(permit.Approved); event.Kind != permit.EventRepeated || event.ID != first.ID {
		t.Errorf("a repeat gave %s for %s", event.Kind, event.ID)
	}
	application.Vehicle.Axles[0].WeightKip++
	l.publish(w.encode(application), jetstream.WithMsgID("same"))
	if event := l.next(permit.Rejected); event.Submission.ConflictsWith != first.ID {
		t.Errorf("changed content gave %s", event.Reason)
	}
	if after := w.answer(first.ID, permit.Approved); len(after.Events) != len(first.Events) {
		t.Errorf("the first application now has %d events", len(after.Events))
	}
}
