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
