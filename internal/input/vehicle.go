package input

import (
	"cmp"
	"errors"
	"fmt"

	"github.com/spanpass/spanpass/engine/vehicle"
	"github.com/spanpass/spanpass/internal/input/document"
	"github.com/spanpass/spanpass/internal/input/table"
	"github.com/spanpass/spanpass/internal/input/text"
)

// Vehicle reads and checks a vehicle in JSON or YAML, or in a table of its axles or their groups.
func Vehicle(f File) (vehicle.Vehicle, error) {
	v, err := readVehicle(f)
	if err == nil {
		err = cmp.Or(checkPlausible(v), v.Validate())
	}
	if err != nil {
		return vehicle.Vehicle{}, f.wrap(err)
	}
	return v, nil
}

var errNoAxleTable = errors.New("no table of axles was found: it needs a header row with a weight and a spacing, " +
	"such as weight_lb,spacing_ft, then one axle a row")

func readVehicle(f File) (v vehicle.Vehicle, err error) {
	root, sheets, err := documentOr(f, MaxDocumentBytes, errNoAxleTable, func() ([]sheet, error) {
		sheets, err := vehicleSheets(f)
		if errors.Is(err, table.ErrNoHeader) {
			err = explainNoHeader(f)
		}
		return sheets, err
	})
	switch {
	case err != nil:
		return v, err
	case len(sheets) > 1:
		return v, fmt.Errorf("the sheets %q and %q both list axles; keep one, or hide the other",
			sheets[0].Sheet, sheets[1].Sheet)
	case len(sheets) == 1:
		read := readAxleTable
		if sheets[0].has(weightColumns) {
			read = readOneRow
		}
		if v, err = read(&sheets[0]); err == nil {
			f.reportIgnored(sheets)
		}
		return v, err
	case root.Get("vehicle").Kind == document.Object:
		return v, errors.New(`this is an application; a vehicle file holds only what is under "vehicle"`)
	}
	err = bindRoot(root, &v)
	v.Name = text.Trim(v.Name)
	return v, err
}
