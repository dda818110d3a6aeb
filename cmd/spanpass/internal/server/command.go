// Package server wires the parts of Spanpass into the commands that run them.
package server

import (
	"context"
	"log/slog"
	"os"
	"runtime/debug"

	"github.com/spf13/cobra"

	"github.com/spanpass/spanpass/cmd/spanpass/internal/cli"
)

// Commands are the commands that run a server, check one, or copy one.
func Commands() []*cobra.Command {
	return []*cobra.Command{
		serveCommand(), workerCommand(), webCommand(), temporalCommand(),
		healthCommand(), backupCommand(), restoreCommand(),
	}
}

// configured gives a command its settings from the environment and a file, and a log.
func configured(command *cobra.Command, run func(*cobra.Command, *slog.Logger) error) *cobra.Command {
	var logs logOptions
	logs.register(command.Flags())
	command.Flags().String(configFlag, "",
		"a YAML file of settings, named as these flags are; each may also be set as SPANPASS_FLAG_NAME")
	command.RunE = func(command *cobra.Command, _ []string) error {
		if err := applySettings(command); err != nil {
			return cli.BadInput(err)
		}
		log, err := logs.open(command.ErrOrStderr())
		if err != nil {
			return cli.BadInput(err)
		}
		return run(command, log)
	}
	return command
}

// gcPercent gives up a little speed, of which there is more than enough, for a smaller heap.
const gcPercent = 65

// service makes a command that runs until it is signalled, which is no failure.
func service(use, short string, run func(*cobra.Command, *slog.Logger) error) *cobra.Command {
	return configured(&cobra.Command{Use: use, Short: short, Args: cobra.NoArgs},
		func(command *cobra.Command, log *slog.Logger) error {
			if os.Getenv("GOGC") == "" {
				debug.SetGCPercent(gcPercent)
			}
			ctx := command.Context()
			defer context.AfterFunc(ctx, func() { log.Info("finishing the work in hand; signal again to stop at once") })()
			err := run(command, log)
			if ctx.Err() == nil {
				return err
			}
			if err != nil {
				log.Debug("while stopping", "cause", err)
			}
			return nil
		})
}
