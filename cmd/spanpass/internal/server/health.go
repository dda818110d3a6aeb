package server

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"net"
	"net/http"
	"net/url"
	"os"
	"slices"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/spanpass/spanpass/cmd/spanpass/internal/cli"
	"github.com/spanpass/spanpass/internal/retry"
)

const (
	healthVariable = "SPANPASS_HEALTH_URL"
	healthDefault  = "http://127.0.0.1:9090/readyz"
	healthTimeout  = 4 * time.Second
)

func healthCommand() *cobra.Command {
	command := &cobra.Command{
		Use:   "health [URL]",
		Short: "Exit with status 0 if a server is ready: the health check of a container",
		Long: "Asks an http or https URL for status 200, or connects to tcp://HOST:PORT.\n" +
			"The default is " + healthVariable + ", or else " + healthDefault + ".",
		Args: cobra.MaximumNArgs(1),
	}
	wait := command.Flags().Duration("wait", 0, "how long to go on asking")
	command.RunE = func(command *cobra.Command, _ []string) error {
		text := cmp.Or(command.Flags().Arg(0), os.Getenv(healthVariable), healthDefault)
		target, err := url.Parse(text)
		if err != nil || target.Host == "" || !slices.Contains([]string{"http", "https", "tcp"}, target.Scheme) {
			return cli.BadInput(fmt.Errorf("%q is not a URL such as %s or tcp://127.0.0.1:7233", text, healthDefault))
		}
		if err := awaitHealth(command.Context(), target, time.Now().Add(*wait)); err != nil {
			return err
		}
		answer := struct {
			Ready bool `json:"ready"`
		}{true}
		return cli.Print(command, answer, func(out io.Writer) { fmt.Fprintln(out, "ready") })
	}
	return command
}

func awaitHealth(ctx context.Context, target *url.URL, deadline time.Time) error {
	for {
		err := askHealth(ctx, target)
		if err == nil || ctx.Err() != nil || time.Now().After(deadline) {
			return err
		}
		retry.Sleep(ctx, 250*time.Millisecond)
	}
}

func askHealth(ctx context.Context, target *url.URL) error {
	ctx, cancel := context.WithTimeout(ctx, healthTimeout)
	defer cancel()
	if target.Scheme == "tcp" {
		connection, err := new(net.Dialer).DialContext(ctx, "tcp", target.Host)
		if err != nil {
			return err
		}
		return connection.Close()
	}
	request, err := http.NewRequestWithContext(ctx, http.MethodGet, target.String(), nil)
	if err != nil {
		return err
	}
	// A bare transport follows no redirect and uses no proxy, either of which could answer in the server's place.
	response, err := (&http.Transport{DisableKeepAlives: true}).RoundTrip(request)
	if err != nil {
		return err
	}
	defer response.Body.Close()
	if response.StatusCode == http.StatusOK {
		return nil
	}
	troubles, _ := io.ReadAll(io.LimitReader(response.Body, 1024)) // the status is enough without them
	return fmt.Errorf("%s: %s", response.Status, strings.TrimSpace(string(troubles)))
}
