package web

import (
	"encoding/json"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/spanpass/spanpass/engine/vehicle"
	"github.com/spanpass/spanpass/internal/input"
	"github.com/spanpass/spanpass/internal/permit"
	"github.com/spanpass/spanpass/internal/render/words"
)

const (
	firstAxleRows = 5
	maxAxleRows   = 1000
)

var (
	vehicleNameField = field{name: "vehicle_name", label: "Vehicle name"}
	vehicleFileField = field{name: "vehicle_file", label: "Vehicle file", kind: "file"}
	heightField      = field{name: "height", label: "Height"}
	widthField       = field{name: "width", label: "Width"}
	lengthField      = field{name: "length", label: "Length"}

	weightUnits = []option{{"lb", "Pounds"}, {"kip", "Kips"}, {"kg", "Kilograms"}, {"tonne", "Metric tons"}}
	lengthUnits = []option{{"ft", "Feet"}, {"m", "Meters"}}
)

// axleRow is one axle as it was typed.
type axleRow struct{ weight, spacing, gaps string }

type axleFields struct{ weight, spacing, gaps field }

// fieldsOfAxle counts from 1.
func fieldsOfAxle(n int) axleFields {
	of := func(name, label string) field {
		return field{name: fmt.Sprintf("%s_%d", name, n), label: fmt.Sprintf("Axle %d, %s", n, label)}
	}
	return axleFields{of("weight", "weight"), of("spacing", "spacing"), of("gaps", "wheel gaps")}
}

func (f *form) axleRows() []axleRow {
	var rows []axleRow
	for n := 1; n <= maxAxleRows && f.values.Has(fieldsOfAxle(n).weight.name); n++ {
		fields := fieldsOfAxle(n)
		rows = append(rows, axleRow{f.get(fields.weight.name), f.get(fields.spacing.name), f.get(fields.gaps.name)})
	}
	return rows
}

func (f *form) setAxleRows(rows []axleRow) {
	for i, row := range rows {
		fields := fieldsOfAxle(i + 1)
		f.set(fields.weight.name, row.weight)
		f.set(fields.spacing.name, row.spacing)
		f.set(fields.gaps.name, row.gaps)
	}
	f.values.Del(fieldsOfAxle(len(rows) + 1).weight.name)
}

// withoutAxle keeps the other axles where they are: the next one takes over the spacing.
func (f *form) withoutAxle(n int) []axleRow {
	rows := f.axleRows()
	if n < 1 || n > len(rows) || len(rows) == 1 {
		return rows
	}
	if n < len(rows) {
		next, unit := &rows[n], f.get("length_unit")
		ahead, aheadErr := input.Length(rows[n-1].spacing, unit)
		behind, behindErr := input.Length(next.spacing, unit)
		switch {
		case n == 1:
			next.spacing = ""
		case aheadErr == nil && behindErr == nil:
			next.spacing = typedFeet(ahead+behind, unit)
		}
	}
	return slices.Delete(rows, n-1, n)
}

func (f *form) axlesTyped() bool {
	return slices.ContainsFunc(f.axleRows(), func(row axleRow) bool { return row != axleRow{} })
}

// axles leaves out blank rows at the end. One in the middle is a fault, since it may be an axle forgotten.
func (f *form) axles() []vehicle.Axle {
	if f.groupsTyped() > 0 {
		if f.axlesTyped() {
			f.fail(fieldsOfGroup(1).axles.name,
				"axles are given both by group and one by one. Empty the groups, or press “List these axles one by one”")
		}
		return f.groupedAxles()
	}
	rows := f.axleRows()
	for len(rows) > 1 && rows[len(rows)-1] == (axleRow{}) {
		rows = rows[:len(rows)-1]
	}
	axles, lengthUnit := make([]vehicle.Axle, len(rows)), f.get("length_unit")
	for i := range axles {
		fields := fieldsOfAxle(i + 1)
		f.require(fields.weight)
		if i > 0 {
			f.require(fields.spacing)
		}
		axles[i] = vehicle.Axle{
			WeightKip:   f.kip(fields.weight, f.get("weight_unit")),
			SpacingFt:   f.feet(fields.spacing, lengthUnit),
			WheelGapsFt: parse(f, fields.gaps, func(text string) ([]float64, error) { return readGaps(text, lengthUnit) }),
		}
	}
	return axles
}

func readGaps(text, bareUnit string) ([]float64, error) {
	var gaps []float64
	for part := range strings.SplitSeq(text, ";") {
		gap, err := input.Length(strings.TrimSpace(part), bareUnit)
		if err != nil {
			return nil, fmt.Errorf("%w. Put a semicolon between gaps", err)
		}
		gaps = append(gaps, gap)
	}
	return gaps, nil
}

// vehicle reads the vehicle's fields, and marks those that are wrong.
func (f *form) vehicle() vehicle.Vehicle {
	unit := f.get("length_unit")
	return vehicle.Vehicle{
		Name:     f.get(vehicleNameField.name),
		HeightFt: f.feet(heightField, unit), WidthFt: f.feet(widthField, unit), LengthFt: f.feet(lengthField, unit),
		Axles: f.axles(),
	}
}

// checkVehicle holds a typed vehicle to all that a file is held to.
func checkVehicle(v vehicle.Vehicle) error {
	data, err := json.Marshal(v)
	if err == nil {
		_, err = input.Vehicle(input.File{Data: data})
	}
	if err != nil {
		return permit.Refuse(permit.Invalid, "%s", formWords.Replace(err.Error()))
	}
	return nil
}

// setVehicle types a vehicle into the form, in pounds and feet.
func (f *form) setVehicle(v vehicle.Vehicle) {
	f.set("weight_unit", "lb")
	f.set("length_unit", "ft")
	f.set(vehicleNameField.name, v.Name)
	f.set(heightField.name, typedFeet(v.HeightFt, "ft"))
	f.set(widthField.name, typedFeet(v.WidthFt, "ft"))
	f.set(lengthField.name, typedFeet(v.LengthFt, "ft"))
	f.setAxles(v.Axles)
}

// setAxles types axles into the form in its own units, in place of any groups.
func (f *form) setAxles(axles []vehicle.Axle) {
	f.clearGroups()
	rows, unit := make([]axleRow, len(axles)), f.get("length_unit")
	for i, axle := range axles {
		weight := words.Decimal(axle.WeightKip*1000, 3)
		if f.get("weight_unit") != "lb" {
			weight += " lb"
		}
		gaps := make([]string, len(axle.WheelGapsFt))
		for j, gap := range axle.WheelGapsFt {
			gaps[j] = typedFeet(gap, unit)
		}
		rows[i] = axleRow{weight, typedFeet(axle.SpacingFt, unit), strings.Join(gaps, "; ")}
	}
	f.setAxleRows(rows)
}

// typedFeet writes a length so that it reads back the same where a bare number is in the given unit.
func typedFeet(ft float64, bareUnit string) string {
	inches := math.Round(ft * 12)
	switch text := strconv.FormatFloat(math.Round(ft*1e6)/1e6, 'f', -1, 64); {
	case ft == 0:
		return ""
	case math.Abs(ft*12-inches) < 1e-9 && int(inches)%12 != 0:
		return fmt.Sprintf(`%d' %d"`, int(inches)/12, int(inches)%12)
	case bareUnit != "ft":
		return text + " ft"
	default:
		return text
	}
}
