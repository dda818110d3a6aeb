package server

import (
	"context"

	"go.temporal.io/sdk/worker"

	"github.com/spanpass/spanpass/internal/audit"
	"github.com/spanpass/spanpass/workflows"
)

func (n *node) audit() *audit.Service {
	return audit.New(audit.Config{
		Office: n.office, JetStream: n.js, Replicas: n.replicas, Folder: n.archive, Log: n.log,
		Workflows: func(replayer worker.WorkflowReplayer) { workflows.Register(replayer) },
	})
}

// keepAudit archives decisions and writes checkpoints until the context ends.
func (n *node) keepAudit(ctx context.Context) error { return n.audit().Keep(ctx) }
