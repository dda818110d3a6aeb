package web

import (
	"errors"
	"fmt"
	"slices"
	"strconv"

	"github.com/spanpass/spanpass/engine/vehicle"
)

const (
	axleGroupRows   = 8
	maxAxlesInGroup = 50
)

type axleGroupFields struct{ axles, weight, ahead, between field }

// fieldsOfGroup counts from 1.
func fieldsOfGroup(n int) axleGroupFields {
	of := func(name, label string) field {
		return field{name: fmt.Sprintf("group_%s_%d", name, n), label: fmt.Sprintf("Group %d, %s", n, label)}
	}
	return axleGroupFields{
		of("axles", "axles"), of("weight", "weight"), of("ahead", "from the axle ahead"), of("between", "between its axles"),
	}
}

func (g axleGroupFields) all() []field { return []field{g.axles, g.weight, g.ahead, g.between} }

// groupsTyped counts the rows of groups, up to the last that is not blank.
func (f *form) groupsTyped() int {
	n := axleGroupRows
	for n > 0 && !slices.ContainsFunc(fieldsOfGroup(n).all(), func(fd field) bool { return f.get(fd.name) != "" }) {
		n--
	}
	return n
}

// groupedAxles shares each group's weight equally among its axles. A blank row in the middle is a fault.
func (f *form) groupedAxles() []vehicle.Axle {
	var axles []vehicle.Axle
	unit := f.get("length_unit")
	for i := range f.groupsTyped() {
		fields := fieldsOfGroup(i + 1)
		f.require(fields.axles, fields.weight)
		if i > 0 {
			f.require(fields.ahead)
		}
		n := parse(f, fields.axles, readAxleCount)
		switch {
		case n > 1:
			f.require(fields.between)
		case n == 1 && f.get(fields.between.name) != "":
			f.fail(fields.between.name, fields.between.label+": the group has only one axle")
		}
		weightKip := f.kip(fields.weight, f.get("weight_unit"))
		spacingFt, betweenFt := f.feet(fields.ahead, unit), f.feet(fields.between, unit)
		for range n {
			axles = append(axles, vehicle.Axle{WeightKip: weightKip / float64(n), SpacingFt: spacingFt})
			spacingFt = betweenFt
		}
	}
	return axles
}

func readAxleCount(text string) (int, error) {
	n, err := strconv.Atoi(text)
	if err != nil || n < 1 || n > maxAxlesInGroup {
		return 0, errors.New("give a whole number from 1 to " + strconv.Itoa(maxAxlesInGroup))
	}
	return n, nil
}

// spreadGroups moves the groups into the rows of single axles, in place of what those held.
func (f *form) spreadGroups() error {
	if f.groupsTyped() == 0 {
		f.fail(fieldsOfGroup(1).axles.name, "enter the groups first")
	}
	axles := f.groupedAxles()
	if err := f.err(); err != nil {
		return err
	}
	f.setAxles(axles)
	return nil
}

func (f *form) clearGroups() {
	for i := range axleGroupRows {
		for _, fd := range fieldsOfGroup(i + 1).all() {
			f.values.Del(fd.name)
		}
	}
}
