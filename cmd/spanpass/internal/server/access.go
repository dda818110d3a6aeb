package server

import (
	"context"
	"io"

	"github.com/spanpass/spanpass/internal/accounts"
	"github.com/spanpass/spanpass/internal/embedded"
)

// access is who may use a server.
type access struct {
	accounts *accounts.Accounts
	// administratorToken goes into server.json.
	administratorToken string
}

// openAccess opens the accounts. The NATS server is nil where it is an outside one.
func (n *node) openAccess(context.Context, webOptions, *embedded.NATS) (*access, error) {
	return &access{accounts: &accounts.Accounts{}}, nil
}

// greet tells whoever started the server how to sign in.
func (a *access) greet(io.Writer) {}
