package cli

import (
	"errors"
	"fmt"
	"io"
	"os"

	"github.com/spf13/cobra"

	"github.com/spanpass/spanpass/engine/bridge"
	"github.com/spanpass/spanpass/engine/critical"
	"github.com/spanpass/spanpass/engine/formula"
	"github.com/spanpass/spanpass/engine/vehicle"
	"github.com/spanpass/spanpass/internal/input"
)

type criticalCase struct {
	Bridge  string `json:"bridge"`
	Vehicle string `json:"vehicle"`
	critical.Result
	AllowableGrossKip map[formula.Name]float64 `json:"allowable_gross_kip"`
}

type criticalTable struct {
	Cases []criticalCase `json:"cases"`
	// Protects is true of a formula that allows no more than the critical weight in any case.
	Protects map[formula.Name]bool `json:"protects"`
}

func criticalWeightCommand() *cobra.Command {
	var options critical.Options
	command := &cobra.Command{
		Use:   "critical-weight BRIDGE... VEHICLE...",
		Short: "Find the gross weight at which a vehicle overstresses a steel girder",
		Long: "Scales the whole vehicle until it overstresses the girder by a ratio. Given several bridges or vehicles,\n" +
			"it sets each critical weight beside what the weight formulas allow.\n\n" + vehicleHelp(),
		Example: "  spanpass critical-weight bridges/*.json type3s2 su7 --overstress 1.05",
		Args:    cobra.MinimumNArgs(2),
		RunE: func(command *cobra.Command, args []string) error {
			if err := options.Validate(); err != nil {
				return BadInput(err)
			}
			models, vehicles, err := readBridgesAndVehicles(command, args)
			if err != nil {
				return err
			}
			table, err := compareWeights(models, vehicles, options)
			if err != nil {
				return BadInput(err)
			}
			if len(table.Cases) == 1 {
				return Print(command, table.Cases[0], table.Cases[0].write)
			}
			return Print(command, table, table.write)
		},
	}
	command.Flags().Float64Var(&options.Overstress, "overstress", 1.05,
		"the ratio of stress to its limit, usually 1.05 or 1.10")
	command.Flags().BoolVar(&options.Redistribute, "redistribute", false,
		"move a tenth of the negative moment into the spans, as compact sections allow")
	return command
}

// readBridgesAndVehicles takes the first argument as a bridge, and tells the rest by their content.
func readBridgesAndVehicles(
	command *cobra.Command, args []string,
) (models []bridge.Model, vehicles []vehicle.Vehicle, err error) {
	for i, arg := range args {
		if i == 0 || holdsModel(arg) {
			model, err := readModel(arg)
			if err != nil {
				return nil, nil, err
			}
			models = append(models, model)
			continue
		}
		v, err := readAxles(command, arg)
		if err != nil {
			return nil, nil, err
		}
		vehicles = append(vehicles, v)
	}
	if len(vehicles) == 0 {
		return nil, nil, BadInput(errors.New("name at least one vehicle after the bridges"))
	}
	return models, vehicles, nil
}

// holdsModel leaves a pipe unread, and any error to the reader that follows.
func holdsModel(path string) bool {
	if info, err := os.Stat(path); err != nil || !info.Mode().IsRegular() {
		return false
	}
	file, err := input.ReadFile(path)
	return err == nil && input.KindOf(file) == input.KindModel
}

func compareWeights(models []bridge.Model, vehicles []vehicle.Vehicle, o critical.Options) (criticalTable, error) {
	table := criticalTable{Protects: map[formula.Name]bool{}}
	for _, name := range formula.Names() {
		table.Protects[name] = true
	}
	for _, model := range models {
		for _, v := range vehicles {
			result, err := critical.Weight(model, v, o)
			if err != nil {
				return table, fmt.Errorf("bridge %s: %w", model.ID, err)
			}
			formulas, err := everyFormula(v)
			if err != nil {
				return table, err
			}
			c := criticalCase{model.ID, v.Name, result, map[formula.Name]float64{}}
			for name, allowed := range formulas {
				c.AllowableGrossKip[name] = allowed.AllowableGrossLb / 1000
				table.Protects[name] = table.Protects[name] && c.AllowableGrossKip[name] <= c.WeightKip
			}
			table.Cases = append(table.Cases, c)
		}
	}
	return table, nil
}

func (c criticalCase) write(w io.Writer) {
	fmt.Fprintf(w, "%s on %s: the critical weight is %.1f kip\n", c.Vehicle, c.Bridge, c.WeightKip)
	fmt.Fprintf(w, "  The %s flange governs at %.2f ft, with the front axle at %.2f ft, going %s.\n",
		c.Flange, c.XFt, c.Position.FrontAxleFt, c.Position.Direction)
	fmt.Fprintf(w, "  %.4g kip gross × %.2f ksi available (%s) ÷ %.2f ksi of live load\n",
		c.GrossKip, c.AvailableKsi, c.Method, c.LiveKsi)
	fmt.Fprintf(w, "  The live load is %.1f kip-ft, with a distribution factor of %.4g and impact of %.3f.\n",
		c.LiveKipFt, c.Distribution, c.Impact)
}

func (t criticalTable) write(w io.Writer) {
	inColumns(w, func(w io.Writer) {
		row := func(start string, cell func(formula.Name) string) {
			for _, name := range formula.Names() {
				start += "\t" + cell(name)
			}
			fmt.Fprintln(w, start)
		}
		row("Bridge\tVehicle\tCritical", func(name formula.Name) string { return string(name) })
		for _, c := range t.Cases {
			row(fmt.Sprintf("%s\t%s\t%.1f", c.Bridge, c.Vehicle, c.WeightKip), func(name formula.Name) string {
				if c.AllowableGrossKip[name] > c.WeightKip {
					return fmt.Sprintf("%.1f *", c.AllowableGrossKip[name])
				}
				return fmt.Sprintf("%.1f", c.AllowableGrossKip[name])
			})
		}
		row("Protects\tthem all\t", func(name formula.Name) string {
			return map[bool]string{true: "yes", false: "no"}[t.Protects[name]]
		})
	})
	fmt.Fprintln(w, "\nGross weights are in kip. * marks a formula that allows more than the critical weight.")
}
