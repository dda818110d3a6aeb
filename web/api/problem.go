package api

import (
	"context"
	"encoding/json"
	"errors"
	"net/http"
	"slices"
	"syscall"

	"github.com/danielgtaylor/huma/v2"
	"github.com/nats-io/nats.go"
	"github.com/nats-io/nats.go/jetstream"

	"github.com/spanpass/spanpass/internal/accounts"
	"github.com/spanpass/spanpass/internal/permit"
)

const (
	problemType = "application/problem+json"
	// statusClientGone keeps a request that its sender gave up out of the count of failures.
	statusClientGone = 499
)

// problem is an error as RFC 9457 describes it.
type problem struct {
	huma.ErrorModel
	ID            string `json:"id,omitempty" doc:"The id under which a rejected application is on record."`
	ConflictsWith string `json:"conflicts_with,omitempty" doc:"The id of the application that already has the reference."`
}

func newProblem(status int, detail string) *problem {
	return &problem{
		ErrorModel: huma.ErrorModel{Type: "about:blank", Title: http.StatusText(status), Status: status, Detail: detail},
	}
}

var codeStatus = map[permit.Code]int{
	permit.Invalid:     http.StatusUnprocessableEntity,
	permit.Forbidden:   http.StatusForbidden,
	permit.NotFound:    http.StatusNotFound,
	permit.Conflict:    http.StatusConflict,
	permit.TooMany:     http.StatusTooManyRequests,
	permit.Unavailable: http.StatusServiceUnavailable,
}

// problemOf passes on only what was written for the asker. Any other error goes to the log.
func (s *server) problemOf(ctx context.Context, operation string, err error) *problem {
	if p, ok := errors.AsType[*problem](err); ok {
		return p
	}
	if errors.Is(err, accounts.ErrUnknown) {
		return newProblem(http.StatusUnauthorized, accounts.ErrUnknown.Error())
	}
	if refusal, ok := errors.AsType[*permit.Refusal](err); ok && codeStatus[refusal.Code] != 0 {
		return newProblem(codeStatus[refusal.Code], refusal.Message)
	}
	if ctx.Err() != nil {
		return newProblem(statusClientGone, "the request was canceled")
	}
	s.Log.Error("a request failed", "operation", operation, "cause", err)
	if isOutage(err) {
		return newProblem(http.StatusServiceUnavailable,
			"the office cannot reach or write to its records just now: try again shortly")
	}
	return newProblem(http.StatusInternalServerError, "something went wrong in the office; its log has the cause")
}

var outages = []error{
	context.DeadlineExceeded, syscall.ENOSPC, syscall.EDQUOT, jetstream.ErrNoStreamResponse,
	nats.ErrNoResponders, nats.ErrTimeout,
	nats.ErrConnectionClosed, nats.ErrConnectionDraining, nats.ErrConnectionReconnecting, nats.ErrDisconnected,
	nats.ErrReconnectBufExceeded,
}

func isOutage(err error) bool {
	if refusal, ok := errors.AsType[*jetstream.APIError](err); ok && refusal.Code >= http.StatusInternalServerError {
		return true
	}
	return slices.ContainsFunc(outages, func(outage error) bool { return errors.Is(err, outage) })
}

func (p *problem) headers() http.Header {
	header := http.Header{}
	switch p.Status {
	case http.StatusUnauthorized:
		header.Set("WWW-Authenticate", "Bearer")
	case http.StatusTooManyRequests, http.StatusServiceUnavailable:
		header.Set("Retry-After", "5")
	}
	return header
}

func (p *problem) withHeaders() error { return huma.ErrorWithHeaders(p, p.headers()) }

func (p *problem) write(w http.ResponseWriter) {
	for name, values := range p.headers() {
		w.Header()[name] = values
	}
	w.Header().Set("Content-Type", problemType)
	w.WriteHeader(p.Status)
	_ = json.NewEncoder(w).Encode(p) // the client has gone
}
