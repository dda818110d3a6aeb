package api

import (
	"context"
	"encoding/json"
	"errors"
	"net/http"
	"time"

	"github.com/danielgtaylor/huma/v2"

	"github.com/spanpass/spanpass/internal/accounts"
	"github.com/spanpass/spanpass/internal/permit"
)

const (
	eventStream = "text/event-stream"
	// heartbeat keeps proxies from closing a quiet stream, and is how soon such a stream ends with its token.
	heartbeat = 2 * time.Second
)

type eventList struct {
	Events []permit.Event `json:"events"`
}

func (s *server) events(ctx context.Context, in *byID) (*answer[eventList], error) {
	dossier, err := s.Office.Dossier(ctx, asker(ctx), in.ID)
	return respond(eventList{dossier.Events}, err)
}

func (s *server) follow(ctx context.Context, in *struct {
	Exchange
	Application string `query:"application" doc:"The id of the one application to follow."`
}) (*huma.StreamResponse, error) {
	events, err := s.Office.Watch(ctx, asker(ctx), in.Application)
	if err != nil {
		return nil, err
	}
	return s.stream(ctx, eventStream, func(w http.ResponseWriter) error {
		const quiet = ":\n\n"
		beats := time.NewTicker(heartbeat)
		defer beats.Stop()
		for message := quiet; push(w, "%s", message) == nil; {
			select {
			case <-ctx.Done():
				return nil
			case <-beats.C:
				message = quiet
			case event := <-events:
				data, err := json.Marshal(event)
				if err != nil {
					return err
				}
				message = "data: " + string(data) + "\n\n"
			}
			if holds, err := s.tokenHolds(ctx, in.request); !holds {
				return err
			}
		}
		return nil
	}), nil
}

// tokenHolds reports whether a request's token still stands for the person that it did at first.
func (s *server) tokenHolds(ctx context.Context, r *http.Request) (bool, error) {
	who, err := s.identify(r)
	if errors.Is(err, accounts.ErrUnknown) {
		return false, nil
	}
	return err == nil && who == asker(ctx), err
}
