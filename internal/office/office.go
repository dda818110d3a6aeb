// Package office is the permit office as the pages, the API and the workers meet it.
// Its methods take the person who asks, and refuse what that person may not do.
package office

import (
	"context"
	"errors"
	"log/slog"
	"path/filepath"

	"github.com/nats-io/nats.go/jetstream"
	"go.temporal.io/sdk/client"

	"github.com/spanpass/spanpass/engine/rating"
	"github.com/spanpass/spanpass/internal/assess"
	"github.com/spanpass/spanpass/internal/cache"
	"github.com/spanpass/spanpass/internal/casework"
	"github.com/spanpass/spanpass/internal/dispatch"
	"github.com/spanpass/spanpass/internal/garage"
	"github.com/spanpass/spanpass/internal/intake"
	"github.com/spanpass/spanpass/internal/ledger"
	"github.com/spanpass/spanpass/internal/registry"
	"github.com/spanpass/spanpass/internal/signing"
	"github.com/spanpass/spanpass/internal/views"
)

const resultCacheBytes = 64 << 20

// Config says what an office runs on.
type Config struct {
	JetStream jetstream.JetStream
	Temporal  client.Client
	// Replicas is how many NATS servers hold each stream.
	Replicas int
	// CacheDir holds this process's bbolt files, which may be deleted while it is stopped.
	CacheDir string
	Log      *slog.Logger
}

// Office is safe for concurrent use. Of its parts, Registry's changes and Garage check who asks; the others do not.
type Office struct {
	Registry *registry.Keeper
	Garage   *garage.Garage

	Ledger    *ledger.Ledger
	Keys      *signing.Keyring
	Assessor  *assess.Assessor
	Desk      *casework.Desk
	Intake    *intake.Intake
	Views     *views.Views
	Workflows dispatch.Dispatcher

	js      jetstream.JetStream
	log     *slog.Logger
	results *cache.Store[[]rating.Check]
	// unfollow stops the views, and returns once they have stopped.
	unfollow func()
}

// Open creates whatever streams are missing, and starts to follow the ledger.
func Open(ctx context.Context, config Config) (*Office, error) {
	js, replicas := config.JetStream, config.Replicas
	o := &Office{js: js, log: config.Log, Workflows: dispatch.Dispatcher{Client: config.Temporal}}
	var err error
	if o.Ledger, err = ledger.Open(ctx, js, replicas); err != nil {
		return nil, err
	}
	if o.Keys, err = signing.Open(ctx, js, o.Ledger, replicas); err != nil {
		return nil, err
	}
	if o.Intake, err = intake.Open(ctx, js, o.Ledger, replicas); err != nil {
		return nil, err
	}
	if o.Garage, err = garage.Open(ctx, js, replicas); err != nil {
		return nil, err
	}
	if o.results, err = cache.Open[[]rating.Check](filepath.Join(config.CacheDir, "results.db"), resultCacheBytes, config.Log); err != nil {
		return nil, err
	}
	o.Registry, o.Assessor = registry.New(o.Ledger), assess.New(o.results)
	o.Desk = casework.New(o.Ledger, o.Registry, o.Assessor, o.Keys)
	if o.Views, err = views.Open(ctx, filepath.Join(config.CacheDir, "views.db"), o.Ledger, o.Desk.Analyses, config.Log); err != nil {
		return nil, errors.Join(err, o.results.Close())
	}
	following, cancel := context.WithCancel(context.WithoutCancel(ctx))
	stopped := make(chan struct{})
	go func() {
		defer close(stopped)
		o.Views.Follow(following)
	}()
	o.unfollow = func() { cancel(); <-stopped }
	return o, nil
}

// Close closes the bbolt files.
func (o *Office) Close() error {
	o.unfollow()
	return errors.Join(o.Views.Close(), o.results.Close())
}
