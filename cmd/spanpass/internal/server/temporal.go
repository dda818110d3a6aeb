package server

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"log/slog"
	"net/netip"
	"net/url"
	"os"
	"syscall"

	"github.com/spf13/cobra"

	"github.com/spanpass/spanpass/cmd/spanpass/internal/cli"
	"github.com/spanpass/spanpass/internal/ops/embedded"
	"github.com/spanpass/spanpass/internal/ops/tlsfiles"
)

type temporalServerOptions struct {
	listen, postgresURL, passwordFile string
	tlsFiles                          tlsfiles.Files
}

func temporalCommand() *cobra.Command {
	var options temporalServerOptions
	command := service("temporal",
		"Run a cluster's Temporal server on PostgreSQL, creating or migrating its schema", options.run)
	flags := command.Flags()
	flags.StringVar(&options.listen, "temporal-listen", "127.0.0.1:7233",
		"the address of the frontend; beyond loopback it needs the three TLS files")
	flags.StringVar(&options.postgresURL, "postgres-url", "",
		"postgres://USER@HOST:PORT/DATABASE, with ?sslmode=verify-full&sslrootcert=FILE for TLS")
	flags.StringVar(&options.passwordFile, "postgres-password-file", "", "a file that holds that user's password")
	registerTLS(flags, &options.tlsFiles, "temporal", "each client")
	return command
}

func (o *temporalServerOptions) run(command *cobra.Command, log *slog.Logger) error {
	database, databaseErr := o.database()
	frontend, frontendErr := o.frontend()
	clients, tlsErr := o.tlsFiles.Server()
	if err := cmp.Or(databaseErr, frontendErr, tlsErr); err != nil {
		return cli.BadInput(err)
	}
	release, err := embedded.LockPostgres(command.Context(), database, log, func(cause error) {
		log.Error("lost the database's lock; starting afresh, to wait for it", "cause", cause)
		startAfresh(command.Context(), log)
	})
	if err != nil {
		return err
	}
	defer release()
	server, err := embedded.StartTemporalOnPostgres(command.Context(), database, frontend, clients, log)
	if err != nil {
		return err
	}
	started := struct {
		Address string `json:"address"`
	}{server.Address}
	err = cli.Print(command, started, func(out io.Writer) { fmt.Fprintln(out, "Temporal is ready at", server.Address) })
	if err == nil {
		<-command.Context().Done()
	}
	return errors.Join(err, server.Stop())
}

// startAfresh replaces the process with a new run of itself. Another server may already be starting,
// and Temporal's orderly stop would go on using the database meanwhile.
func startAfresh(ctx context.Context, log *slog.Logger) {
	if ctx.Err() != nil {
		os.Exit(0) // it had been asked to stop
	}
	self, err := os.Executable()
	if err == nil {
		err = syscall.Exec(self, os.Args, os.Environ())
	}
	log.Error("could not start afresh", "cause", err)
	os.Exit(1)
}

func (o *temporalServerOptions) database() (url.URL, error) {
	database, err := url.Parse(o.postgresURL)
	if err != nil || database.Host == "" || database.Scheme != "postgres" && database.Scheme != "postgresql" {
		return url.URL{}, errors.New("--postgres-url must be like postgres://USER@HOST:PORT/DATABASE")
	}
	if o.passwordFile == "" {
		return *database, nil
	}
	password, err := readSecret(o.passwordFile)
	database.User = url.UserPassword(database.User.Username(), password)
	return *database, err
}

func (o *temporalServerOptions) frontend() (netip.AddrPort, error) {
	address, err := resolve("--temporal-listen", o.listen)
	if err != nil {
		return netip.AddrPort{}, err
	}
	// Whoever reaches Temporal can send any command in any engineer's name.
	if o.tlsFiles.CA == "" && (!address.IP.IsLoopback() || o.tlsFiles != tlsfiles.Files{}) {
		return netip.AddrPort{}, errors.New(
			"to use TLS, or listen beyond loopback, give all of --temporal-ca, --temporal-cert and --temporal-key")
	}
	return netip.AddrPortFrom(cmp.Or(address.AddrPort().Addr().Unmap(), netip.IPv4Unspecified()),
		address.AddrPort().Port()), nil
}
