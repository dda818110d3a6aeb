package cli

import (
	"context"
	"errors"
	"fmt"
	"io"
	"net/http"
	"strings"

	"github.com/spf13/cobra"
	"golang.org/x/sync/errgroup"

	"github.com/spanpass/spanpass/internal/input"
	"github.com/spanpass/spanpass/internal/permit"
	"github.com/spanpass/spanpass/internal/render/words"
)

const batchWorkers = 8

// unconfirmed is the status of a row that got no answer. Sending the batch again settles it.
const unconfirmed permit.Status = "unconfirmed"

type rowResult struct {
	Place     string                 `json:"place"`
	ID        string                 `json:"id"`
	Reference string                 `json:"reference"`
	Status    permit.Status          `json:"status"`
	Reason    string                 `json:"reason"`
	Bridges   []permit.BridgeVerdict `json:"bridges"`
}

type batchResult struct {
	Applications []rowResult `json:"applications"`
	Rejected     int         `json:"rejected"`
}

func (r *rowResult) take(report permit.Report) {
	r.ID, r.Status, r.Reason, r.Bridges = report.ID, report.Status, report.Reason, report.Bridges
}

func submitBatch(command *cobra.Command, client sender, rows []input.Row, wait bool) error {
	results := make([]rowResult, len(rows))
	for i, row := range rows {
		results[i] = rowResult{
			Place: row.Place, Reference: row.Reference, Status: unconfirmed, Bridges: []permit.BridgeVerdict{},
		}
	}
	failure := inLanes(command, "Submitting", rows, func(ctx context.Context, i int) error {
		report, err := client.submitRow(ctx, rows[i])
		if err == nil {
			results[i].take(report)
		}
		return err
	})
	if failure == nil && wait {
		failure = inLanes(command, "Waiting for answers", rows, func(ctx context.Context, i int) error {
			if !results[i].Status.Pending() {
				return nil
			}
			report, err := client.status(ctx, results[i].ID, true)
			if err == nil {
				results[i].take(report)
			}
			return err
		})
	}
	return concludeBatch(command, results, failure)
}

// submitRow rejects a faulty row itself, since only here is its place in the file known.
func (c sender) submitRow(ctx context.Context, row input.Row) (permit.Report, error) {
	if row.Err != nil {
		return unfiled(row, row.Err), nil //nolint:nilerr // it is this row's result, and stops no other
	}
	report, err := c.submit(ctx, row, false)
	if refusal, ok := errors.AsType[*problemError](err); ok && refusal.Status == http.StatusForbidden {
		return unfiled(row, refusal), nil // it names another carrier
	}
	return report, err
}

// inLanes works on several rows at once, but on those with one reference in order, so that the first of them wins.
func inLanes(command *cobra.Command, label string, rows []input.Row, work func(ctx context.Context, row int) error) error {
	progress := newMeter(command, label, int64(len(rows)))
	defer progress.close()
	var lanes [batchWorkers][]int
	laneOf := make(map[string]int)
	for i, row := range rows {
		if _, seen := laneOf[row.Reference]; !seen {
			laneOf[row.Reference] = len(laneOf) % batchWorkers
		}
		lanes[laneOf[row.Reference]] = append(lanes[laneOf[row.Reference]], i)
	}
	group, ctx := errgroup.WithContext(command.Context())
	for _, lane := range lanes {
		group.Go(func() error {
			for _, i := range lane {
				if err := work(ctx, i); err != nil {
					return err
				}
				progress.add(1)
			}
			return nil
		})
	}
	return group.Wait()
}

func concludeBatch(command *cobra.Command, results []rowResult, failure error) error {
	counts := make(map[permit.Status]int)
	for _, result := range results {
		counts[result.Status]++
	}
	err := Print(command, batchResult{results, counts[permit.Rejected]},
		func(out io.Writer) { printBatch(out, results, counts) })
	switch {
	case failure != nil:
		// The batch as a whole failed, whatever the server made of the one row.
		return errors.New(failure.Error() + ". It is safe to send the file again")
	case err == nil && counts[permit.Rejected] > 0:
		return BadInput(fmt.Errorf("%d of %s rejected", counts[permit.Rejected], words.Count(len(results), "application")))
	}
	return err
}

func printBatch(out io.Writer, results []rowResult, counts map[permit.Status]int) {
	rows := make([][]string, len(results))
	for i, r := range results {
		rows[i] = []string{r.Place, r.Reference, r.ID, string(r.Status), r.Reason}
	}
	printColumns(out, []string{"PLACE", "REFERENCE", "ID", "STATUS", "REASON"}, rows)
	var totals []string
	for _, status := range append(permit.Statuses(), unconfirmed) {
		if counts[status] > 0 {
			totals = append(totals, fmt.Sprintf("%d %s", counts[status], status))
		}
	}
	fmt.Fprintf(out, "\n%s: %s.\n", words.Count(len(results), "application"), strings.Join(totals, ", "))
}
