package server

import (
	"crypto/tls"
	"errors"
	"fmt"
	"log/slog"
	"time"

	"github.com/nats-io/nats.go"
	"github.com/nats-io/nats.go/jetstream"
	"github.com/spf13/pflag"
	"go.temporal.io/sdk/client"

	"github.com/spanpass/spanpass/cmd/spanpass/internal/cli"
	"github.com/spanpass/spanpass/internal/dispatch"
	"github.com/spanpass/spanpass/internal/ops/tlsfiles"
)

func registerTLS(flags *pflag.FlagSet, files *tlsfiles.Files, prefix, peer string) {
	flags.StringVar(&files.CA, prefix+"-ca", "",
		"a file of the authorities that "+peer+"'s certificate must come from; turns TLS on")
	flags.StringVar(&files.Cert, prefix+"-cert", "", "a certificate file to show to "+peer)
	flags.StringVar(&files.Key, prefix+"-key", "", "the key file of that certificate")
}

// natsOptions reach an outside NATS.
type natsOptions struct {
	url, user, passwordFile, credentialsFile string
	tlsFiles                                 tlsfiles.Files
	replicas                                 int
}

func (o *natsOptions) register(flags *pflag.FlagSet) {
	flags.StringVar(&o.url, "nats-url", "",
		"the cluster's NATS servers, separated by commas: tls://HOST:PORT, with USER:PASSWORD@ if need be")
	flags.StringVar(&o.user, "nats-user", "office", "the NATS user that --nats-password-file is for")
	flags.StringVar(&o.passwordFile, "nats-password-file", "", "a file that holds the NATS password")
	flags.StringVar(&o.credentialsFile, "nats-creds", "", "a NATS credentials file, in place of a password")
	flags.IntVar(&o.replicas, "replicas", 3, "how many NATS servers hold each stream; the same for every process")
	registerTLS(flags, &o.tlsFiles, "nats", "NATS")
}

func (o *natsOptions) settings() ([]nats.Option, error) {
	switch {
	case o.url == "":
		return nil, errors.New("--nats-url is required")
	case o.replicas < 1 || o.replicas > 5:
		return nil, fmt.Errorf("--replicas is %d; it must be from 1 to 5", o.replicas)
	}
	var settings []nats.Option
	if o.passwordFile != "" {
		password, err := readSecret(o.passwordFile)
		if err != nil {
			return nil, err
		}
		settings = append(settings, nats.UserInfo(o.user, password))
	}
	if o.credentialsFile != "" {
		if _, err := readSecret(o.credentialsFile); err != nil {
			return nil, err
		}
		settings = append(settings, nats.UserCredentials(o.credentialsFile))
	}
	security, err := o.tlsFiles.Client()
	if security != nil {
		settings = append(settings, nats.Secure(security))
	}
	return settings, err
}

// connect makes a connection that comes back by itself after any outage.
func (o *natsOptions) connect(log *slog.Logger) (jetstream.JetStream, error) {
	settings, err := o.settings()
	if err != nil {
		return nil, cli.BadInput(err)
	}
	connection, err := nats.Connect(o.url, append(settings,
		nats.Name("spanpass"), nats.Timeout(5*time.Second), nats.PingInterval(5*time.Second),
		nats.MaxReconnects(-1), nats.ReconnectWait(500*time.Millisecond), nats.IgnoreAuthErrorAbort(),
		nats.NoCallbacksAfterClientClose(),
		nats.DisconnectErrHandler(func(_ *nats.Conn, err error) { log.Warn("lost a NATS server", "cause", err) }),
		nats.ReconnectHandler(func(c *nats.Conn) { log.Info("reached a NATS server", "server", c.ConnectedServerName()) }),
		nats.ErrorHandler(func(_ *nats.Conn, _ *nats.Subscription, err error) {
			log.Warn("NATS reports an error", "cause", err)
		}),
	)...)
	switch {
	case errors.Is(err, nats.ErrAuthorization), errors.Is(err, nats.ErrSecureConnWanted),
		errors.As(err, new(*tls.CertificateVerificationError)):
		return nil, cli.BadInput(fmt.Errorf("connect to NATS: %w", err))
	case err != nil:
		return nil, fmt.Errorf("connect to NATS: %w", err)
	}
	return jetstream.New(connection)
}

// temporalOptions reach a Temporal frontend.
type temporalOptions struct {
	address, namespace, apiKeyFile string
	tlsFiles                       tlsfiles.Files
}

func (o *temporalOptions) register(flags *pflag.FlagSet) {
	flags.StringVar(&o.address, "temporal-address", "", "the host and port of Temporal's frontend")
	flags.StringVar(&o.namespace, "temporal-namespace", dispatch.Namespace, "the Temporal namespace, which must exist")
	flags.StringVar(&o.apiKeyFile, "temporal-api-key-file", "", "a file that holds an API key for Temporal; turns TLS on")
	registerTLS(flags, &o.tlsFiles, "temporal", "Temporal")
}

// connect dials on first use, so that applications can be taken while Temporal is away.
func (o *temporalOptions) connect(log *slog.Logger) (client.Client, error) {
	if o.address == "" {
		return nil, cli.BadInput(errors.New("--temporal-address is required"))
	}
	security, err := o.tlsFiles.Client()
	if err != nil {
		return nil, cli.BadInput(err)
	}
	options := client.Options{
		HostPort: o.address, Namespace: o.namespace, Logger: sdkLog{log},
		ConnectionOptions: client.ConnectionOptions{TLS: security},
	}
	if o.apiKeyFile != "" {
		key, err := readSecret(o.apiKeyFile)
		if err != nil {
			return nil, cli.BadInput(err)
		}
		options.Credentials = client.NewAPIKeyStaticCredentials(key)
	}
	return client.NewLazyClient(options)
}
