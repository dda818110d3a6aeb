package gate

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"time"

	"github.com/nats-io/nats.go"

	"github.com/spanpass/spanpass/internal/store/ledger"
)

const (
	// sweepInterval bounds the life of a revoked connection where the news of the change was missed.
	sweepInterval = 5 * time.Second
	censusPage    = 500
	everyServer   = "PING"
)

// census is one server's list of carriers' connections.
type census struct {
	Server struct {
		ID string `json:"id"`
	} `json:"server"`
	Data struct {
		Offset      int `json:"offset"`
		Total       int `json:"total"`
		Connections []struct {
			ID   uint64 `json:"cid"`
			User string `json:"authorized_user"`
		} `json:"connections"`
	} `json:"data"`
}

type sweeper struct {
	*gate
	system *nats.Conn
	inbox  string
}

// sweep ends the connections whose credentials no longer hold. It asks the servers who is
// connected, because the process that admitted a connection may be gone.
func (g *gate) sweep(ctx context.Context, system *nats.Conn) error {
	s := sweeper{gate: g, system: system, inbox: nats.NewInbox()}
	changed := make(chan struct{}, 1)
	err := errors.Join(
		listen(ctx, system, s.inbox, "", func(answer *nats.Msg) { s.note(ctx, s.review(ctx, answer.Data)) }),
		listen(ctx, g.Office, string(ledger.Accounts), "", func(*nats.Msg) {
			select {
			case changed <- struct{}{}:
			default:
			}
		}),
	)
	go func() {
		for {
			select {
			case <-ctx.Done():
				return
			case <-changed:
			case <-time.After(sweepInterval):
			}
			if system.IsConnected() {
				s.note(ctx, s.ask(everyServer, 0))
			}
		}
	}()
	return err
}

func (s sweeper) note(ctx context.Context, err error) {
	if err != nil && ctx.Err() == nil {
		s.Log.Warn("carriers' NATS connections were not all checked", "cause", err)
	}
}

func (s sweeper) ask(server string, offset int) error {
	question := fmt.Appendf(nil, `{"acc": %q, "auth": true, "offset": %d, "limit": %d}`, carriersAccount, offset, censusPage)
	return s.system.PublishRequest("$SYS.REQ.SERVER."+server+".CONNZ", s.inbox, question)
}

func (s sweeper) review(ctx context.Context, answer []byte) error {
	var c census
	if err := json.Unmarshal(answer, &c); err != nil {
		return err
	}
	ctx, cancel := context.WithTimeout(ctx, patience)
	defer cancel()
	var failures error
	for _, connection := range c.Data.Connections {
		if connection.User == relayUser {
			continue
		}
		holds, err := s.Accounts.PassHolds(ctx, connection.User)
		if err == nil && !holds {
			_, err = s.system.RequestWithContext(ctx, "$SYS.REQ.SERVER."+c.Server.ID+".KICK",
				fmt.Appendf(nil, `{"cid": %d}`, connection.ID))
		}
		if err != nil {
			failures = err
		}
	}
	if next := c.Data.Offset + censusPage; next < c.Data.Total {
		return errors.Join(failures, s.ask(c.Server.ID, next))
	}
	return failures
}
