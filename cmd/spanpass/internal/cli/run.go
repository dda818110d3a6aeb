// Package cli holds the commands that need no embedded server, and the conventions of all commands.
package cli

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"runtime/debug"

	"github.com/spf13/cobra"

	"github.com/spanpass/spanpass/engine"
)

// Exit statuses.
const (
	exitDone     = 0
	exitFailed   = 1
	exitBadInput = 2
)

type badInputError struct{ error }

func (e badInputError) Unwrap() error { return e.error }

// BadInput marks an error as the user's to fix, so that the command exits with status 2.
func BadInput(err error) error {
	if err == nil {
		return nil
	}
	return badInputError{err}
}

// IsBadInput reports whether an error was marked by BadInput.
func IsBadInput(err error) bool { return errors.As(err, new(badInputError)) }

// Run executes a command line and returns its exit status.
func Run(ctx context.Context, args []string, stdout, stderr io.Writer, more ...*cobra.Command) int {
	root := &cobra.Command{
		Use:           "spanpass",
		Short:         "Permits for overweight trucks, checked bridge by bridge",
		Version:       version(),
		SilenceErrors: true,
		SilenceUsage:  true,
	}
	root.PersistentFlags().Bool("json", false, "print one JSON object")
	root.AddCommand(more...)
	root.AddCommand(engineCommands()...)
	root.AddCommand(routeCommands()...)
	root.AddCommand(clientCommands()...)
	root.AddCommand(auditCommands()...)
	root.SetArgs(args)
	root.SetOut(stdout)
	root.SetErr(stderr)

	// Whatever goes wrong before a command's own code runs is a fault of usage.
	started := false
	noteStart(root, &started)
	command, err := root.ExecuteContextC(ctx)
	if err == nil {
		return exitDone
	}
	fmt.Fprintln(stderr, "spanpass:", err)
	if !started {
		fmt.Fprintf(stderr, "See '%s --help'.\n", command.CommandPath())
		return exitBadInput
	}
	if IsBadInput(err) {
		return exitBadInput
	}
	return exitFailed
}

// version names the build, and the engine that its decisions record.
func version() string {
	build := "(unknown)"
	if info, ok := debug.ReadBuildInfo(); ok {
		build = info.Main.Version
	}
	return build + ", engine " + engine.Version
}

func noteStart(command *cobra.Command, started *bool) {
	if run := command.RunE; run != nil {
		command.RunE = func(command *cobra.Command, args []string) error {
			*started = true
			return run(command, args)
		}
	} else if command.HasParent() {
		// Cobra would answer an unknown subcommand with help and status 0.
		command.Args = cobra.NoArgs
		command.RunE = func(command *cobra.Command, _ []string) error { return command.Help() }
	}
	for _, child := range command.Commands() {
		noteStart(child, started)
	}
}

// Print writes result as one JSON object under --json, and otherwise calls forPeople.
func Print[T any](command *cobra.Command, result T, forPeople func(io.Writer)) error {
	if asJSON, _ := command.Flags().GetBool("json"); !asJSON {
		forPeople(command.OutOrStdout())
		return nil
	}
	encoder := json.NewEncoder(command.OutOrStdout())
	encoder.SetIndent("", "  ")
	encoder.SetEscapeHTML(false)
	return encoder.Encode(result)
}
