package web

import (
	"slices"
	"strconv"

	"github.com/spanpass/spanpass/engine/vehicle"
	"github.com/spanpass/spanpass/internal/input"
	"github.com/spanpass/spanpass/internal/permit"
)

var savedVehicleField = field{name: "saved", label: "Saved vehicle"}

// editVehicle serves the buttons beside the vehicle's fields. It files nothing.
func (v *visit) editVehicle() error {
	f, view := v.form, applyView{focus: "vehicle"}
	var err error
	switch f.get("do") {
	case "add":
		rows := append(f.axleRows(), axleRow{})
		f.setAxleRows(rows)
		view.focus = fieldsOfAxle(len(rows)).weight.name
	case "spread":
		err = f.spreadGroups()
	case "unit":
		rows := append(f.unitRows(), permit.Unit{})
		f.setUnitRows(rows)
		view.focus = fieldsOfUnit(len(rows)).kind.name
	case "use":
		err = v.blame(savedVehicleField, v.useSavedVehicle(f.get(savedVehicleField.name)))
	case "read":
		err = v.blame(vehicleFileField, v.readVehicleFile())
	case "save":
		if err = v.saveVehicle(); err == nil {
			view.saved = true
		}
	default:
		n, _ := strconv.Atoi(f.get("remove")) // no axle has the number zero
		f.setAxleRows(f.withoutAxle(n))
		view.focus = "add-axle"
	}
	return v.showApply(err, view)
}

// blame puts a refusal beside the field that caused it.
func (v *visit) blame(fd field, err error) error {
	if permit.CodeOf(err) == "" {
		return err
	}
	v.form.fail(fd.name, err.Error())
	return v.form.err()
}

func (v *visit) useSavedVehicle(name string) error {
	saved, err := v.savedVehicles()
	if err != nil {
		return err
	}
	i := slices.IndexFunc(saved, func(s vehicle.Vehicle) bool { return s.Name == name })
	if i < 0 {
		return permit.Refuse(permit.NotFound, "no vehicle is saved as %.80q", name)
	}
	v.form.setVehicle(saved[i])
	return nil
}

func (v *visit) readVehicleFile() error {
	file, ok := v.file(vehicleFileField.name)
	if !ok {
		return permit.Refuse(permit.Invalid, "choose a vehicle file first")
	}
	read, err := input.Vehicle(file)
	if err != nil {
		return permit.Refuse(permit.Invalid, "%v", err)
	}
	v.form.setVehicle(read)
	return nil
}

func (v *visit) saveVehicle() error {
	v.form.require(vehicleNameField)
	if v.who.Staff() {
		v.form.require(carrierField)
	}
	typed := v.form.vehicle()
	if err := v.form.err(); err != nil {
		return err
	}
	if err := checkVehicle(typed); err != nil {
		return err
	}
	return v.Office.Fleets.Save(v.ctx, v.who, v.carrier(), typed)
}
