// Package testprovider runs a real OpenID Connect provider, ZITADEL's, on loopback.
package testprovider

import (
	"encoding/json"
	"log/slog"
	"net/http/httptest"
	"os"
	"path/filepath"
	"testing"

	"github.com/zitadel/oidc/v3/example/server/exampleop"
	"github.com/zitadel/oidc/v3/example/server/storage"

	"github.com/spanpass/spanpass/internal/testkit"
)

// The one client that the provider knows, and every person's password.
const (
	ClientID     = "spanpass"
	ClientSecret = "made-up-client-secret"
	Password     = "made-up provider password"
)

// Person signs in at the provider under Username.
type Person struct {
	Username, Email string
	Unverified      bool
}

// Provider has its address from the start, so that a server can be told of it before it knows that server's.
type Provider struct {
	Issuer string
	tb     testing.TB
	server *httptest.Server
}

// New takes a port for a provider that does not answer yet.
func New(tb testing.TB) *Provider {
	server := httptest.NewUnstartedServer(nil)
	tb.Cleanup(server.Close)
	return &Provider{Issuer: "http://" + server.Listener.Addr().String(), tb: tb, server: server}
}

// Start serves until the test ends.
func (p *Provider) Start(redirectURL string, people ...Person) {
	p.tb.Helper()
	users := make(map[string]storage.User)
	for _, person := range people {
		id := "id-" + person.Username
		users[id] = storage.User{
			ID: id, Username: person.Username, Password: Password, Email: person.Email, EmailVerified: !person.Unverified,
		}
	}
	file := filepath.Join(p.tb.TempDir(), "users.json")
	testkit.NoError(p.tb, os.WriteFile(file, testkit.Must(json.Marshal(users)), 0o600))
	clients := map[string]*storage.Client{ClientID: storage.WebClient(ClientID, ClientSecret, redirectURL)}
	held := storage.NewStorageWithClients(testkit.Must(storage.StoreFromFile(file)), clients)
	p.server.Config.Handler = exampleop.SetupServer(p.Issuer, held, slog.New(slog.DiscardHandler), false)
	p.server.Start()
}
