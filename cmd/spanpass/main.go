// Spanpass decides permits for overweight trucks by checking every bridge on their route.
package main

import (
	"context"
	"os"
	"os/signal"
	"syscall"

	"github.com/spanpass/spanpass/cmd/spanpass/internal/cli"
	"github.com/spanpass/spanpass/cmd/spanpass/internal/server"
)

func main() {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	// After the first signal a second one ends the process at once.
	context.AfterFunc(ctx, stop)
	os.Exit(cli.Run(ctx, os.Args[1:], os.Stdout, os.Stderr, server.Commands()...))
}
