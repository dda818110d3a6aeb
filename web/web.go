// Package web serves the pages. It reads the office's views and sends it commands, and decides nothing.
package web

import (
	"log/slog"
	"net/http"

	"github.com/spanpass/spanpass/internal/accounts"
	"github.com/spanpass/spanpass/internal/office"
)

// Config is what the pages need.
type Config struct {
	Office   *office.Office
	Accounts *accounts.Accounts
	// PublicURL is where people reach the pages, with no slash at its end. Permits link to it.
	PublicURL string
	// TileURL, if set, is the template of a tile server for maps.
	TileURL string
	Demo    bool
	Log     *slog.Logger
}

// New returns the pages.
func New(config Config) http.Handler { return http.NotFoundHandler() }
