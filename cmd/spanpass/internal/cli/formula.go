package cli

import (
	"fmt"
	"io"
	"math"

	"github.com/spf13/cobra"

	"github.com/spanpass/spanpass/engine/formula"
	"github.com/spanpass/spanpass/engine/vehicle"
)

type formulaReport struct {
	Vehicle  string                          `json:"vehicle"`
	GrossLb  float64                         `json:"gross_lb"`
	Formulas map[formula.Name]formula.Result `json:"formulas"`
}

func formulaCommand() *cobra.Command {
	var kurtC4 float64
	command := &cobra.Command{
		Use:     "formula VEHICLE",
		Short:   "Check every group of a vehicle's axles against the six weight formulas",
		Long:    "Applies each weight formula to every run of consecutive axles.\n\n" + vehicleHelp(),
		Example: "  spanpass formula su7",
		Args:    cobra.ExactArgs(1),
		RunE: func(command *cobra.Command, args []string) error {
			v, err := readAxles(command, args[0])
			if err != nil {
				return err
			}
			report := formulaReport{Vehicle: v.Name, GrossLb: math.Round(v.GrossKip()*1e4) / 10}
			if report.Formulas, err = everyFormula(v); err != nil {
				return BadInput(err)
			}
			if report.Formulas[formula.Kurt], err = formula.CheckKurt(v, kurtC4); err != nil {
				return BadInput(err)
			}
			return Print(command, report, report.write)
		},
	}
	command.Flags().Float64Var(&kurtC4, "kurt-c4", formula.DefaultKurtC4, "the constant C4 of Kurt's formula, in kip")
	return command
}

func everyFormula(v vehicle.Vehicle) (map[formula.Name]formula.Result, error) {
	results := map[formula.Name]formula.Result{}
	for _, name := range formula.Names() {
		result, err := formula.Check(v, name)
		if err != nil {
			return nil, err
		}
		results[name] = result
	}
	return results, nil
}

func (r formulaReport) write(w io.Writer) {
	const mostListed = 8
	fmt.Fprintf(w, "%s weighs %.0f lb\n", r.Vehicle, r.GrossLb)
	for _, name := range formula.Names() {
		result, standing := r.Formulas[name], "legal"
		if !result.Legal {
			standing = "not legal"
		}
		fmt.Fprintf(w, "\n%s: %s, allowable gross %.0f lb\n", name, standing, result.AllowableGrossLb)
		inColumns(w, func(w io.Writer) {
			for _, v := range result.Violations[:min(len(result.Violations), mostListed)] {
				fmt.Fprintf(w, "  %s\t%.0f lb\tlimit %.0f lb\n", axleRun(v.FirstAxle, v.LastAxle), v.WeightLb, v.LimitLb)
			}
		})
		if more := len(result.Violations) - mostListed; more > 0 {
			fmt.Fprintf(w, "  and %d more, which --json lists\n", more)
		}
	}
}
