// Package server wires the parts of Spanpass into the commands that run them.
package server

import (
	"github.com/spf13/cobra"

	"github.com/spanpass/spanpass/internal/datadir"
)

// Commands are the commands that run a server.
func Commands() []*cobra.Command { return []*cobra.Command{serveCommand()} }

type serveOptions struct {
	webOptions
	data       string
	natsListen string
}

type webOptions struct {
	listen    string
	publicURL string
	tileURL   string
	demo      bool
}

func serveCommand() *cobra.Command {
	var options serveOptions
	command := &cobra.Command{
		Use:   "serve",
		Short: "Run the whole office in one process: NATS, Temporal, a worker and the pages",
		Args:  cobra.NoArgs,
		RunE:  func(command *cobra.Command, _ []string) error { return serve(command, options) },
	}
	flags := command.Flags()
	flags.BoolVar(&options.demo, "demo", false, "load a made-up inventory and send sample applications")
	flags.StringVar(&options.data, "data", datadir.Default, "the folder that holds everything")
	flags.StringVar(&options.listen, "listen", "127.0.0.1:8080", "the address of the pages and the API; port 0 picks a free one")
	flags.StringVar(&options.natsListen, "nats-listen", "127.0.0.1:4222", "the address of NATS; port 0 picks a free one")
	flags.StringVar(&options.publicURL, "public-url", "", "where people reach the pages, if not at the address above")
	flags.StringVar(&options.tileURL, "tile-url", "", "a tile server for maps, such as https://tiles.example/{z}/{x}/{y}.png")
	return command
}
