// Package api serves the JSON API.
package api

import (
	"log/slog"
	"net/http"

	"github.com/spanpass/spanpass/internal/accounts"
	"github.com/spanpass/spanpass/internal/office"
)

// Config is what the API needs.
type Config struct {
	Office   *office.Office
	Accounts *accounts.Accounts
	// PublicURL is where people reach the pages, with no slash at its end. Permits link to it.
	PublicURL string
	Log       *slog.Logger
}

// New returns the API, which serves the paths under /api/.
func New(config Config) http.Handler { return http.NotFoundHandler() }
