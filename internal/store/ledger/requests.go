package ledger

import (
	"context"
	"errors"
	"regexp"
	"time"

	"github.com/nats-io/nats.go/jetstream"
)

// requestTimeout bounds each request. One to a server that dies is never answered, and a caller's own deadline may
// be minutes off.
const requestTimeout = 8 * time.Second

// appendInFlight is a cluster's answer while another append to the subject is not yet stored.
const appendInFlight jetstream.ErrorCode = 10164

// token matches the ids and hashes that are safe as one part of a subject.
var token = regexp.MustCompile(`^[A-Za-z0-9-]{1,64}$`)

func codeOf(err error) jetstream.ErrorCode {
	if refusal, ok := errors.AsType[*jetstream.APIError](err); ok {
		return refusal.ErrorCode
	}
	return 0
}

// lastOn is the last message on a subject, and nil if there is none.
func lastOn(ctx context.Context, stream jetstream.Stream, subject string) (*jetstream.RawStreamMsg, error) {
	ctx, cancel := context.WithTimeout(ctx, requestTimeout)
	defer cancel()
	return unlessAbsent(stream.GetLastMsgForSubject(ctx, subject))
}

// nextOn is the first message on a subject after a sequence, and nil if there is none.
func nextOn(ctx context.Context, stream jetstream.Stream, subject string, after uint64) (*jetstream.RawStreamMsg, error) {
	ctx, cancel := context.WithTimeout(ctx, requestTimeout)
	defer cancel()
	return unlessAbsent(stream.GetMsg(ctx, after+1, jetstream.WithGetMsgSubject(subject)))
}

func unlessAbsent(message *jetstream.RawStreamMsg, err error) (*jetstream.RawStreamMsg, error) {
	if errors.Is(err, jetstream.ErrMsgNotFound) {
		err = nil
	}
	return message, err
}
