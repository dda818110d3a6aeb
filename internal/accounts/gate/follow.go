package gate

import (
	"context"
	"net/url"
	"strings"
	"time"

	"github.com/nats-io/nats.go"

	"github.com/spanpass/spanpass/internal/retry"
)

// The office's connection leaves a server that is silent or cut off from the others. The gate's own
// connections could not tell the latter, so they go wherever that one goes.

const reconnectWait = 250 * time.Millisecond

// serverOf is a connection's host and port, and empty while it is not connected.
func serverOf(connection *nats.Conn) string {
	address, err := url.Parse(connection.ConnectedUrl())
	if err != nil {
		return ""
	}
	return address.Host
}

// servers lists the office's servers, with the one that it is connected to first.
func (g *gate) servers() []string {
	servers, present := g.Office.Servers(), "//"+serverOf(g.Office)
	for i, server := range servers {
		if strings.HasSuffix(server, present) {
			servers[0], servers[i] = servers[i], servers[0]
		}
	}
	return servers
}

// officeServer picks the server to reconnect to. Nil leaves the choice to the client.
func (g *gate) officeServer(servers []nats.Server, _ nats.ServerInfo) (*nats.Server, time.Duration) {
	wanted := serverOf(g.Office)
	for i := range servers {
		if servers[i].URL.Host == wanted {
			return &servers[i], reconnectWait
		}
	}
	return nil, reconnectWait
}

func (g *gate) followOffice(ctx context.Context, connection *nats.Conn) {
	// Once for each server, since this connection may not know of one that the office's has learned of.
	for followed := ""; retry.Sleep(ctx, time.Second); {
		wanted, present := serverOf(g.Office), serverOf(connection)
		switch {
		case wanted == "" || present == "":
		case wanted == present:
			followed = ""
		case wanted != followed:
			followed = wanted
			_ = connection.ForceReconnect() // it fails only once the connection is closed
		}
	}
}
