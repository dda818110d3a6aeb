package backup

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"time"

	"github.com/nats-io/nats.go"
	"github.com/nats-io/nats.go/jetstream"
)

// This file speaks JetStream's snapshot protocol, for which the client library has no calls.
// Unlike a copy made message by message, a snapshot keeps sequences and times.

const (
	chunkBytes = 128 << 10
	// stepTimeout bounds the wait for one chunk or reply.
	stepTimeout = 5 * time.Minute
)

// description is what NATS needs, besides the snapshot, to restore a stream.
type description struct {
	Config jetstream.StreamConfig `json:"config"`
	State  jetstream.StreamState  `json:"state"`
}

type reply struct {
	description
	DeliverSubject string              `json:"deliver_subject"`
	Error          *jetstream.APIError `json:"error"`
}

func request(ctx context.Context, connection *nats.Conn, subject string, data []byte) (reply, error) {
	ctx, cancel := context.WithTimeout(ctx, stepTimeout)
	defer cancel()
	var answer reply
	message, err := connection.RequestWithContext(ctx, subject, data)
	if err == nil && len(message.Data) > 0 {
		err = json.Unmarshal(message.Data, &answer)
	}
	if answer.Error != nil {
		err = answer.Error
	}
	return answer, err
}

func snapshot(ctx context.Context, connection *nats.Conn, stream string, out io.Writer) (description, error) {
	chunks, err := connection.SubscribeSync(connection.NewInbox())
	if err != nil {
		return description{}, err
	}
	defer func() { _ = chunks.Unsubscribe() }() // it fails only once the connection is closed
	reconnects := connection.Stats().Reconnects
	order := fmt.Appendf(nil, `{"deliver_subject": %q, "no_consumers": true, "chunk_size": %d}`, chunks.Subject, chunkBytes)
	answer, err := request(ctx, connection, "$JS.API.STREAM.SNAPSHOT."+stream, order)
	for done := false; err == nil && !done; {
		done, err = copyChunk(ctx, chunks, out)
	}
	if err == nil && connection.Stats().Reconnects != reconnects {
		err = errors.New("the connection broke, so chunks may be missing")
	}
	return answer.description, err
}

func copyChunk(ctx context.Context, chunks *nats.Subscription, out io.Writer) (done bool, err error) {
	ctx, cancel := context.WithTimeout(ctx, time.Minute)
	defer cancel()
	chunk, err := chunks.NextMsgWithContext(ctx)
	if err != nil {
		return false, err
	}
	if len(chunk.Data) == 0 {
		if status := chunk.Header.Get("Status"); status != "" && status != "204" {
			return false, fmt.Errorf("NATS gave up: %s %s", status, chunk.Header.Get("Description"))
		}
		return true, nil
	}
	if _, err := out.Write(chunk.Data); err != nil || chunk.Reply == "" {
		return false, err
	}
	return false, chunk.Respond(nil)
}

func restoreSnapshot(ctx context.Context, connection *nats.Conn, described description, in io.Reader) error {
	order, err := json.Marshal(described)
	if err != nil {
		return err
	}
	answer, err := request(ctx, connection, "$JS.API.STREAM.RESTORE."+described.Config.Name, order)
	if err != nil {
		return err
	}
	chunk := make([]byte, chunkBytes)
	for {
		size, err := io.ReadFull(in, chunk)
		if err != nil && !errors.Is(err, io.EOF) && !errors.Is(err, io.ErrUnexpectedEOF) {
			return err
		}
		// An empty chunk ends the snapshot, and its reply tells the outcome.
		if _, err := request(ctx, connection, answer.DeliverSubject, chunk[:size]); err != nil || size == 0 {
			return err
		}
	}
}
