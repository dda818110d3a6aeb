package monitor

import (
	"context"
	"errors"
	"fmt"
	"log/slog"
	"net/http"
	"net/http/httptest"
	"strings"
	"sync/atomic"
	"testing"
	"testing/synctest"
	"time"
)

func TestHealthFollowsItsChecks(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		var hung, full atomic.Bool
		ctx, stop := context.WithCancel(t.Context())
		defer stop()
		health := NewHealth(ctx, slog.New(slog.DiscardHandler),
			Check{Part: "queue", Trouble: "it is away", Run: func(ctx context.Context) error {
				if hung.Load() {
					<-ctx.Done()
					return errors.New("no answer from a private address")
				}
				return nil
			}},
			Check{Part: "disk", Trouble: "restart", NeedsRestart: true, Run: func(context.Context) error {
				if full.Load() {
					return errors.New("no space")
				}
				return nil
			}},
		)
		go health.Watch(ctx)
		mux := http.NewServeMux()
		health.Register(mux)
		expect := func(path, want string) {
			t.Helper()
			time.Sleep(checkEvery + 2*checkTimeout)
			response := httptest.NewRecorder()
			mux.ServeHTTP(response, httptest.NewRequest(http.MethodGet, path, nil))
			if got := fmt.Sprint(response.Code, " ", strings.TrimSpace(response.Body.String())); got != want {
				t.Errorf("%s gave %q, want %q", path, got, want)
			}
		}
		expect("/readyz", "200 ready")
		hung.Store(true)
		expect("/readyz", "503 queue: it is away")
		expect("/readyz?exclude=queue", "200 ready")
		expect("/healthz", "200 ok")
		hung.Store(false)
		expect("/readyz", "200 ready")
		full.Store(true)
		expect("/healthz", "503 disk: restart")
		stop()
		expect("/readyz", "503 shutting down")
	})
}

func TestWorkRunsOnlyWhileItsPartIsWell(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		var away, working atomic.Bool
		away.Store(true)
		health := NewHealth(t.Context(), slog.New(slog.DiscardHandler),
			Check{Part: "other", Run: func(context.Context) error { return errors.New("it never works") }},
			Check{Part: "needed", Run: func(context.Context) error {
				if away.Load() {
					return errors.New("no answer")
				}
				return nil
			}},
		)
		go health.Watch(t.Context())
		starts, failure, ended := 0, errors.New("the third start fails"), make(chan error)
		go func() {
			ended <- health.While(t.Context(), "needed", func(ctx context.Context) error {
				if starts++; starts == 3 {
					return failure
				}
				working.Store(true)
				<-ctx.Done()
				working.Store(false)
				return nil
			})
		}()
		for _, isAway := range []bool{true, false, true, false, true} {
			away.Store(isAway)
			time.Sleep(2 * checkEvery)
			if working.Load() == isAway {
				t.Errorf("away is %t, and so is working", isAway)
			}
		}
		away.Store(false)
		if err := <-ended; !errors.Is(err, failure) {
			t.Errorf("it ended with %v", err)
		}
	})
}
