package cli

import (
	"fmt"
	"io"
	"runtime/debug"
	"slices"

	"github.com/spf13/cobra"

	"github.com/spanpass/spanpass/engine/formula"
	"github.com/spanpass/spanpass/engine/rating"
	"github.com/spanpass/spanpass/engine/screening"
	"github.com/spanpass/spanpass/internal/input"
)

type screenReport struct {
	Vehicle  string                 `json:"vehicle"`
	Counts   map[rating.Verdict]int `json:"counts"`
	Bridges  []screenedBridge       `json:"bridges"`
	Warnings []string               `json:"warnings"`
}

type screenedBridge struct {
	ID    string `json:"id"`
	State string `json:"state,omitempty"`
	screening.Result
}

func screenCommand() *cobra.Command {
	var options screening.Options
	var inventory string
	var marginIn float64
	command := &cobra.Command{
		Use:   "screen VEHICLE --inventory FILE",
		Short: "Screen a vehicle over every bridge of an inventory file",
		Long: "Bounds the rating factor on each bridge from its National Bridge Inventory record, and checks " +
			"height and width.\n" +
			"A dimension that the vehicle does not give is not checked.\n\n" + vehicleHelp(),
		Example: "  spanpass screen truck.json --inventory DE25.txt",
		Args:    cobra.ExactArgs(1),
		RunE: func(command *cobra.Command, args []string) error {
			v, err := readAxles(command, args[0])
			if err != nil {
				return err
			}
			if !(marginIn >= 0 && marginIn <= 120) {
				return BadInput(fmt.Errorf("--clearance-margin-in is %g, but must be from 0 to 120", marginIn))
			}
			options.ClearanceMarginFt = marginIn / 12
			screener, err := screening.New(v, options)
			if err != nil {
				return BadInput(err)
			}
			report, err := screenFile(screener, inventory)
			if err != nil {
				return BadInput(err)
			}
			report.Vehicle = v.Name
			return Print(command, report, report.write)
		},
	}
	flags := command.Flags()
	flags.StringVar(&inventory, "inventory", "", "a National Bridge Inventory `FILE`")
	flags.StringVar((*string)(&options.Formula), "formula", string(formula.Federal),
		fmt.Sprint("the formula that says what is legal: one of ", formula.Names()))
	flags.Float64Var(&options.LeastRatingFactor, "least-rating-factor", 1, "the rating factor that passes")
	flags.Float64Var(&marginIn, "clearance-margin-in", 3, "inches of vertical clearance to keep above the vehicle")
	cobra.CheckErr(command.MarkFlagRequired("inventory"))
	return command
}

func screenFile(screener *screening.Screener, path string) (screenReport, error) {
	file, err := input.ReadFile(path)
	if err != nil {
		return screenReport{}, err
	}
	// A national file's structures fill half a gigabyte, which garbage would otherwise double.
	const largeFileBytes, garbagePercent = 64 << 20, 15
	if len(file.Data) > largeFileBytes {
		debug.SetGCPercent(garbagePercent)
	}
	inventory, err := input.Inventory(file)
	if err != nil {
		return screenReport{}, err
	}
	report := screenReport{
		Counts:   map[rating.Verdict]int{rating.Pass: 0, rating.Conditional: 0, rating.Refer: 0, rating.Fail: 0},
		Bridges:  make([]screenedBridge, 0, len(inventory.Structures)),
		Warnings: append([]string{}, inventory.Warnings...),
	}
	const batch = 10_000
	for structures := range slices.Chunk(inventory.Structures, batch) {
		// A structure without a record keeps the empty one, which is referred.
		records := make([]screening.Record, len(structures))
		for i, structure := range structures {
			if structure.Record != nil {
				records[i] = *structure.Record
			}
		}
		for i, result := range screener.ScreenAll(records) {
			report.Bridges = append(report.Bridges, screenedBridge{structures[i].ID, structures[i].State, result})
			report.Counts[result.Verdict]++
		}
		clear(structures)
	}
	return report, nil
}

func (r screenReport) write(w io.Writer) {
	inColumns(w, func(w io.Writer) {
		fmt.Fprintln(w, "Bridge\tVerdict\tRF\tReason")
		for _, b := range r.Bridges {
			fmt.Fprintf(w, "%s\t%s\t%s\t%s\n", b.ID, b.Verdict, factorOrDash(b.RatingFactor), b.Reason)
		}
	})
	for _, warning := range r.Warnings {
		fmt.Fprintln(w, "Warning:", warning)
	}
	fmt.Fprintf(w, "\n%s on %d bridges: %d pass, %d conditional, %d refer, %d fail\n", r.Vehicle, len(r.Bridges),
		r.Counts[rating.Pass], r.Counts[rating.Conditional], r.Counts[rating.Refer], r.Counts[rating.Fail])
}
