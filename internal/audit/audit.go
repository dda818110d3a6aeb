// Package audit is the permit office as an auditor meets it: bundles and their archive, the check
// of the whole ledger, and what-if. Its methods take the person who asks.
package audit

import (
	"log/slog"

	"github.com/nats-io/nats.go/jetstream"
	"go.temporal.io/sdk/worker"

	"github.com/spanpass/spanpass/internal/office"
)

// Config says what the service runs on.
type Config struct {
	Office    *office.Office
	JetStream jetstream.JetStream
	Replicas  int
	// Folder is the archive folder. A process that only serves pages may have none.
	Folder string
	// Workflows registers the workflows that histories are replayed against.
	Workflows func(worker.WorkflowReplayer)
	Log       *slog.Logger
}

// Service is safe for concurrent use.
type Service struct {
	config Config
}

// New makes a Service.
func New(config Config) *Service { return &Service{config: config} }
