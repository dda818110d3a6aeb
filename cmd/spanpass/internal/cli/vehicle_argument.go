package cli

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"

	"github.com/spanpass/spanpass/engine/vehicle"
	"github.com/spanpass/spanpass/internal/input"
)

func vehicleHelp() string {
	return "VEHICLE is a file, or one of " + strings.Join(vehicle.BuiltinNames(), ", ") + "."
}

// readVehicle reads a VEHICLE argument: a built-in name, or else a file. Its errors are bad input.
func readVehicle(command *cobra.Command, arg string) (vehicle.Vehicle, error) {
	if v, ok := vehicle.Builtin(arg); ok {
		return v, nil
	}
	file, err := input.ReadFile(arg)
	if errors.Is(err, fs.ErrNotExist) {
		err = fmt.Errorf("%s: there is no such file or built-in vehicle (%s)", arg, strings.Join(vehicle.BuiltinNames(), ", "))
	}
	if err != nil {
		return vehicle.Vehicle{}, BadInput(err)
	}
	file.Warn = warner(command)
	v, err := input.Vehicle(file)
	v.Name = cmp.Or(v.Name, filepath.Base(arg))
	return v, BadInput(err)
}

// warner says on standard error what a reader ignored.
func warner(command *cobra.Command) func(string) {
	return func(warning string) { fmt.Fprintln(command.ErrOrStderr(), "warning:", warning) }
}

func isHL93(arg string) bool { return strings.EqualFold(arg, vehicle.HL93) }

// readAxles is readVehicle for a command that has no use for the other load cases of HL-93, and says so.
func readAxles(command *cobra.Command, arg string) (vehicle.Vehicle, error) {
	if isHL93(arg) {
		fmt.Fprintln(command.ErrOrStderr(), "note: here hl93 is the design truck alone, without lane load or tandem")
	}
	return readVehicle(command, arg)
}
