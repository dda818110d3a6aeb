package server

import (
	"context"
	"errors"
	"fmt"
	"io"
	"log/slog"
	"net"

	"github.com/nats-io/nats.go/jetstream"
	"github.com/spf13/cobra"
	"go.temporal.io/sdk/client"
	"golang.org/x/sync/errgroup"

	"github.com/spanpass/spanpass/cmd/spanpass/internal/cli"
	"github.com/spanpass/spanpass/internal/datadir"
	"github.com/spanpass/spanpass/internal/embedded"
	"github.com/spanpass/spanpass/internal/office"
)

// node is one process's hold on the office.
type node struct {
	office   *office.Office
	js       jetstream.JetStream
	temporal client.Client
	replicas int
	// archive is the folder of audit bundles.
	archive string
	log     *slog.Logger
}

func serve(command *cobra.Command, options serveOptions) (err error) {
	ctx, log := command.Context(), slog.New(slog.NewTextHandler(command.ErrOrStderr(), nil))
	if err := checkAddresses(options); err != nil {
		return cli.BadInput(err)
	}
	dir, err := datadir.Open(options.data, embedded.TemporalSchema)
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, dir.Close()) }()
	listener, err := net.Listen("tcp", options.listen)
	if err != nil {
		return fmt.Errorf("%w; choose another address with --listen", err)
	}
	defer listener.Close()

	natsServer, err := embedded.StartNATS(dir.NATS(), options.natsListen, log)
	if err != nil {
		return err
	}
	defer natsServer.Stop()
	connection, err := natsServer.Connect()
	if err != nil {
		return err
	}
	defer connection.Close()
	temporalServer, err := embedded.StartTemporal(dir.Temporal(), log)
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, temporalServer.Stop()) }()

	n := &node{replicas: 1, archive: dir.Archive(), log: log}
	if n.js, err = jetstream.New(connection); err != nil {
		return err
	}
	n.temporal, err = client.DialContext(ctx, client.Options{HostPort: temporalServer.Address, Namespace: embedded.Namespace, Logger: sdkLog{log}})
	if err != nil {
		return unlessStopped(ctx, err)
	}
	defer n.temporal.Close()
	n.office, err = office.Open(ctx, office.Config{JetStream: n.js, Temporal: n.temporal, Replicas: 1, CacheDir: dir.Cache(), Log: log})
	if err != nil {
		return unlessStopped(ctx, err)
	}
	defer func() { err = errors.Join(err, n.office.Close()) }()

	reach := datadir.Server{URL: "http://" + reachable(listener.Addr()), NATSURL: natsServer.URL(), TemporalAddress: temporalServer.Address}
	if options.publicURL == "" {
		options.publicURL = reach.URL
	}
	access, err := n.openAccess(ctx, options.webOptions, natsServer)
	if err != nil {
		return unlessStopped(ctx, err)
	}
	reach.Token = access.administratorToken

	group, running := errgroup.WithContext(ctx)
	group.Go(func() error { return n.work(running) })
	group.Go(func() error { return n.serveWeb(running, listener, options.webOptions, access) })
	group.Go(func() error {
		if options.demo {
			if err := n.loadDemo(running); err != nil {
				return fmt.Errorf("load the demo: %w", err)
			}
		}
		if err := dir.Announce(reach); err != nil {
			return err
		}
		return cli.Print(command, ready{URL: reach.URL, Data: dir.Path}, func(out io.Writer) {
			fmt.Fprintf(out, "Spanpass is ready at %s\nIts data is in %s. Press Ctrl-C to stop.\n", reach.URL, dir.Path)
			access.greet(out)
		})
	})
	return unlessStopped(ctx, group.Wait())
}

// ready is what serve prints under --json.
type ready struct {
	URL  string `json:"url"`
	Data string `json:"data"`
}

// unlessStopped drops an error that a signal to stop has caused.
func unlessStopped(ctx context.Context, err error) error {
	if ctx.Err() != nil {
		return nil
	}
	return err
}

func checkAddresses(options serveOptions) error {
	for _, flag := range []struct{ name, address string }{{"--listen", options.listen}, {"--nats-listen", options.natsListen}} {
		address, err := net.ResolveTCPAddr("tcp", flag.address)
		switch {
		case err != nil || flag.address == "":
			return fmt.Errorf("%s %q is not a host and port, such as 127.0.0.1:8080", flag.name, flag.address)
		case options.demo && !address.IP.IsLoopback():
			return fmt.Errorf("%s %s: the demo's accounts are open to anyone, so it listens on loopback only", flag.name, flag.address)
		}
	}
	return nil
}

// reachable turns the address of every interface into one that can be dialled.
func reachable(address net.Addr) string {
	if tcp, ok := address.(*net.TCPAddr); ok && tcp.IP.IsUnspecified() {
		return (&net.TCPAddr{IP: net.IPv4(127, 0, 0, 1), Port: tcp.Port}).String()
	}
	return address.String()
}
