package cli

import (
	"context"
	"errors"
	"fmt"
	"net/http"
	"net/url"
	"strconv"
	"time"

	"github.com/spf13/cobra"

	"github.com/spanpass/spanpass/internal/input"
	"github.com/spanpass/spanpass/internal/permit"
)

func submitCommand() *cobra.Command {
	command := &cobra.Command{
		Use:   "submit FILE",
		Short: "File an application, or a batch of them",
		Long: "File one application in JSON or YAML, or a batch as a list, JSON Lines or a spreadsheet.\n" +
			"Sending a file again files nothing twice. The exit status is 2 if any application is rejected.",
		Args: cobra.ExactArgs(1),
	}
	wait := command.Flags().Bool("wait", false, "wait until each is decided or goes to an engineer")
	carrier := command.Flags().String("carrier", "", "for office staff: the carrier of the applications that name none")
	return WithClient(command, func(command *cobra.Command, client *Client, args []string) error {
		file, err := input.ReadFile(args[0])
		if err != nil {
			return BadInput(err)
		}
		file.Warn = warner(command)
		rows, err := input.Batch(file)
		if err != nil {
			return BadInput(err)
		}
		send := sender{client, *carrier}
		if !input.Single(rows) {
			return submitBatch(command, send, rows, *wait)
		}
		report, err := send.submit(command.Context(), rows[0], *wait)
		if err != nil {
			return err
		}
		if err := printReport(command, report); err != nil || report.Status != permit.Rejected {
			return err
		}
		return BadInput(fmt.Errorf("%s was rejected: %s", file.Name, harmless(report.Reason)))
	})
}

// sender submits applications.
type sender struct {
	*Client
	// carrier, if set, is that of the applications that name none.
	carrier string
}

// submit reports an application that the office refuses as rejected. Its error means that there was no answer.
func (c sender) submit(ctx context.Context, row input.Row, wait bool) (permit.Report, error) {
	report, err := c.file(ctx, row, wait)
	refusal, refused := errors.AsType[*problemError](err)
	switch {
	case refused && refusal.ID != "":
		return c.status(ctx, refusal.ID, false)
	case refused && errors.As(err, new(badInputError)) && refusal.Status != http.StatusNotFound:
		return unfiled(row, refusal), nil
	case err == nil && wait && report.Status.Pending():
		return c.status(ctx, report.ID, true)
	}
	return report, err
}

// file waits its turn where the office limits how fast a carrier may apply.
func (c sender) file(ctx context.Context, row input.Row, wait bool) (permit.Report, error) {
	const longestPause = 5 * time.Minute
	query := url.Values{"wait": {strconv.FormatBool(wait)}}
	if row.Carrier == "" {
		query.Set("carrier", c.carrier)
	}
	for giveUp := time.Now().Add(longestPause); ; {
		report, err := Call[permit.Report](ctx, c.Client, post("/applications", query, row.Body))
		refusal, refused := errors.AsType[*problemError](err)
		if !refused || refusal.Status != http.StatusTooManyRequests || time.Now().After(giveUp) {
			return report, err
		}
		select {
		case <-ctx.Done():
			return report, ctx.Err()
		case <-time.After(refusal.retryAfter):
		}
	}
}

// unfiled is the report on an application that was refused before it got an id.
func unfiled(row input.Row, cause error) permit.Report {
	return permit.Report{
		Reference: row.Reference, Carrier: row.Carrier, Status: permit.Rejected, Reason: cause.Error(),
		Bridges: []permit.BridgeVerdict{},
	}
}
