package server

import (
	"context"
	"errors"
	"fmt"
	"log/slog"
	"net"
	"net/http"
	"strings"
	"time"

	"go.temporal.io/sdk/client"

	"github.com/spanpass/spanpass/web"
	"github.com/spanpass/spanpass/web/api"
)

// serveWeb serves the pages and the API until the context ends.
func (n *node) serveWeb(ctx context.Context, listener net.Listener, options webOptions, access *access) error {
	publicURL := strings.TrimRight(options.publicURL, "/")
	mux := http.NewServeMux()
	mux.Handle("/", web.New(web.Config{
		Office: n.office, Accounts: access.accounts, PublicURL: publicURL, TileURL: options.tileURL, Demo: options.demo, Log: n.log,
	}))
	mux.Handle("/api/", api.New(api.Config{Office: n.office, Accounts: access.accounts, PublicURL: publicURL, Log: n.log}))
	mux.HandleFunc("GET /healthz", func(w http.ResponseWriter, _ *http.Request) { fmt.Fprintln(w, "ok") })
	mux.HandleFunc("GET /readyz", n.readiness)

	// Event streams never end by themselves, so requests are cancelled once they have had time to finish.
	requests, cancelRequests := context.WithCancel(context.WithoutCancel(ctx))
	defer cancelRequests()
	server := &http.Server{
		Handler: mux, ReadHeaderTimeout: 10 * time.Second, IdleTimeout: 2 * time.Minute,
		BaseContext: func(net.Listener) context.Context { return requests },
		ErrorLog:    slog.NewLogLogger(n.log.Handler(), slog.LevelWarn),
	}
	failed := make(chan error, 1)
	go func() { failed <- server.Serve(listener) }()
	select {
	case err := <-failed:
		return err
	case <-ctx.Done():
	}
	defer time.AfterFunc(2*time.Second, cancelRequests).Stop()
	draining, cancel := context.WithTimeout(context.WithoutCancel(ctx), drainTimeout)
	defer cancel()
	return errors.Join(server.Shutdown(draining), server.Close())
}

func (n *node) readiness(w http.ResponseWriter, r *http.Request) {
	ctx, cancel := context.WithTimeout(r.Context(), 2*time.Second)
	defer cancel()
	if _, err := n.office.Ledger.Extent(ctx); err != nil {
		http.Error(w, "NATS is not ready", http.StatusServiceUnavailable)
		return
	}
	if _, err := n.temporal.CheckHealth(ctx, &client.CheckHealthRequest{}); err != nil {
		http.Error(w, "Temporal is not ready", http.StatusServiceUnavailable)
		return
	}
	fmt.Fprintln(w, "ready")
}
