// Package gate lets carriers' own systems onto NATS, embedded or outside. It checks their
// credentials for the server, relays their applications, and ends the connections of revoked ones.
//
// Carriers are in a NATS account that holds no stream and imports only events. NATS sends an
// acknowledgment to any reply subject that a publisher names, whatever its permissions, and does so
// through a service import too. So applications cross by the relay, which looks at that subject.
package gate

import (
	"context"
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"fmt"
	"log/slog"
	"time"

	"github.com/nats-io/nats.go"
	"github.com/nats-io/nkeys"

	"github.com/spanpass/spanpass/internal/accounts"
)

// The NATS accounts, as the server's configuration must name them.
const (
	carriersAccount = "CARRIERS"
	systemAccount   = "SYS"
)

const (
	// The gate's own users. No carrier's name has a dot.
	relayUser  = "spanpass.relay"
	systemUser = "spanpass.system"
	// group shares the work among the web processes.
	group = "spanpass-gate"
	// patience bounds each question to NATS.
	patience = 10 * time.Second
)

// ErrIssuerSeed means that the key to sign with is not one.
var ErrIssuerSeed = errors.New("it is not the seed of a NATS account key, as 'spanpass nats-key' prints")

// Config says what a gate stands between.
type Config struct {
	// Office is a connection of the server's auth callout user. The gate closes when it does.
	Office *nats.Conn
	// IssuerSeed is the secret half of the server's auth_callout issuer.
	IssuerSeed string
	Accounts   *accounts.Accounts
	Log        *slog.Logger
}

type gate struct {
	Config
	issuer nkeys.KeyPair
	// password is that of the gate's own users, and the same in every process.
	password string
	// relaying is closed once a carrier's message would be heard.
	relaying chan struct{}
}

// Open starts a gate. It outlives the start of a shutdown, since a message that nobody relays is lost.
func Open(config Config) (err error) {
	issuer, err := nkeys.FromSeed([]byte(config.IssuerSeed))
	if err != nil || nkeys.CompatibleKeyPair(issuer, nkeys.PrefixByteAccount) != nil {
		return ErrIssuerSeed
	}
	sum := sha256.Sum256([]byte("gate " + config.IssuerSeed))
	g := &gate{Config: config, issuer: issuer, password: hex.EncodeToString(sum[:]), relaying: make(chan struct{})}

	ctx, cancel := context.WithCancel(context.Background())
	if err := g.start(ctx); err != nil {
		cancel()
		return fmt.Errorf("open NATS to carriers: %w", err)
	}
	closed := config.Office.StatusChanged(nats.CLOSED)
	go func() { <-closed; cancel() }()
	return nil
}

func (g *gate) start(ctx context.Context) error {
	if err := g.answerCallouts(ctx); err != nil {
		return err
	}
	carriers, err := g.connect(ctx, relayUser)
	if err != nil {
		return err
	}
	system, err := g.connect(ctx, systemUser)
	if err != nil {
		return err
	}
	if err := g.relay(ctx, carriers); err != nil {
		return err
	}
	close(g.relaying)
	return g.sweep(ctx, system)
}

// connect reaches the office's servers as one of the gate's own users, until the context ends.
func (g *gate) connect(ctx context.Context, user string) (*nats.Conn, error) {
	options, office := nats.GetDefaultOptions(), &g.Office.Opts
	options.Servers, options.InProcessServer = g.servers(), office.InProcessServer
	options.Secure, options.TLSConfig = office.Secure, office.TLSConfig
	options.TLSCertCB, options.RootCAsCB = office.TLSCertCB, office.RootCAsCB
	options.Name, options.User, options.Password, options.Timeout = user, user, g.password, patience
	// After an outage, a server may be back before anyone answers its callouts.
	options.MaxReconnect, options.ReconnectWait, options.IgnoreAuthErrorAbort = -1, reconnectWait, true
	options.PingInterval, options.ReconnectToServerCB, options.NoRandomize = office.PingInterval, g.officeServer, true
	options.AsyncErrorCB = func(_ *nats.Conn, _ *nats.Subscription, err error) {
		g.Log.Warn("trouble at the NATS gate", "user", user, "cause", err)
	}
	connection, err := options.Connect()
	if err != nil {
		return nil, fmt.Errorf("connect as %s (does the server's auth_callout issuer match the seed?): %w", user, err)
	}
	context.AfterFunc(ctx, connection.Close)
	go g.followOffice(ctx, connection)
	return connection, nil
}

// listen subscribes until the context ends. An empty queue hears every message.
func listen(ctx context.Context, connection *nats.Conn, subject, queue string, handle nats.MsgHandler) error {
	subscription, err := connection.QueueSubscribe(subject, queue, handle)
	if err != nil {
		return err
	}
	context.AfterFunc(ctx, func() { _ = subscription.Unsubscribe() }) // it fails only once the connection is closed
	return connection.FlushTimeout(patience)
}
