package embedded

import (
	"crypto/rand"
	"crypto/tls"
	"errors"
	"fmt"
	"log/slog"
	"net"
	"net/url"
	"strconv"
	"time"

	"github.com/nats-io/nats-server/v2/server"
	"github.com/nats-io/nats.go"
)

const officeUser = "office"

// NATS is a NATS server with JetStream.
type NATS struct {
	// IssuerSeed is the key that admits carriers. It lasts as long as the process.
	IssuerSeed string

	server   *server.Server
	password string
}

// NATSOption changes how a server starts.
type NATSOption func(*server.Options)

// WithTLS makes the port speak TLS only, unless config is nil.
func WithTLS(config *tls.Config) NATSOption {
	return func(options *server.Options) { options.TLSConfig = config }
}

// StartNATS starts a server that stores in a folder. Port 0 picks a free port.
func StartNATS(dir, address string, log *slog.Logger, more ...NATSOption) (*NATS, error) {
	host, portText, err := net.SplitHostPort(address)
	if err != nil {
		return nil, err
	}
	port, err := strconv.Atoi(portText)
	if err != nil {
		return nil, fmt.Errorf("%q is not a port", portText)
	}
	if port == 0 {
		port = server.RANDOM_PORT
	}
	options := &server.Options{
		ServerName: "spanpass", Host: host, Port: port, NoSigs: true,
		JetStream: true, StoreDir: dir,
		// Without this, NATS acknowledges a message before it is on the disk.
		SyncAlways: true,
	}
	for _, option := range more {
		option(options)
	}
	n := &NATS{password: rand.Text()}
	if err := n.separateAccounts(options); err != nil {
		return nil, err
	}
	if n.server, err = server.NewServer(options); err != nil {
		return nil, err
	}
	fatal := make(chan error, 1)
	n.server.SetLogger(natsLog{log: log.With("part", "nats"), fatal: fatal}, false, false)
	n.server.Start()
	select {
	case err = <-fatal:
	default:
		if !n.server.ReadyForConnections(time.Minute) {
			err = errors.New("it did not become ready")
		}
	}
	if err != nil {
		n.Stop()
		return nil, fmt.Errorf("start NATS: %w", err)
	}
	return n, nil
}

// URL is the server's address with the office's credentials, which last as long as the process.
func (n *NATS) URL() string {
	address := url.URL{Scheme: "nats", User: url.UserPassword(officeUser, n.password), Host: n.server.Addr().String()}
	return address.String()
}

// Connect connects as the office, without a socket.
func (n *NATS) Connect() (*nats.Conn, error) {
	return nats.Connect("", nats.InProcessServer(n.server), nats.UserInfo(officeUser, n.password), nats.MaxReconnects(-1))
}

// Stop stops the server.
func (n *NATS) Stop() {
	n.server.Shutdown()
	n.server.WaitForShutdown()
}
