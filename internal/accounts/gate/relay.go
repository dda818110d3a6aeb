package gate

import (
	"context"
	"regexp"
	"strings"

	"github.com/nats-io/nats.go"

	"github.com/spanpass/spanpass/internal/accounts"
	"github.com/spanpass/spanpass/internal/intake"
)

// maxReply keeps the relayed line far below the length at which NATS would drop the office's connection.
const maxReply = 256

var plainSubject = regexp.MustCompile(`^[\w-]+(\.[\w-]+)*$`)

// relay passes applications into the office's account, and JetStream's acknowledgements back.
// It keeps no state: the carrier's reply subject travels at the end of its own.
func (g *gate) relay(ctx context.Context, carriers *nats.Conn) error {
	inbox := nats.NewInbox() + "."
	err := listen(ctx, g.Office, inbox+">", "", func(ack *nats.Msg) {
		g.pass(carriers, &nats.Msg{Subject: strings.TrimPrefix(ack.Subject, inbox), Header: ack.Header, Data: ack.Data})
	})
	if err != nil {
		return err
	}
	return listen(ctx, carriers, intake.SubmitPrefix+"*", group, func(sent *nats.Msg) {
		// The headers stay behind, since JetStream would take them as orders.
		relayed := &nats.Msg{Subject: sent.Subject, Data: sent.Data}
		if isOwnInbox(strings.TrimPrefix(sent.Subject, intake.SubmitPrefix), sent.Reply) {
			relayed.Reply = inbox + sent.Reply
		}
		g.pass(g.Office, relayed)
	})
}

func isOwnInbox(carrier, reply string) bool {
	return len(reply) <= maxReply && strings.HasPrefix(reply, accounts.InboxPrefix(carrier)+".") &&
		plainSubject.MatchString(reply)
}

func (g *gate) pass(to *nats.Conn, message *nats.Msg) {
	if err := to.PublishMsg(message); err != nil {
		g.Log.Warn("a message was not relayed", "subject", message.Subject, "cause", err)
	}
}
