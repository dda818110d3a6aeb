// Package reference loads the reference bridges and vehicles for the engine's tests.
package reference

import (
	"bytes"
	"encoding/json"
	"testing"

	"github.com/spanpass/spanpass/engine/bridge"
	"github.com/spanpass/spanpass/engine/vehicle"
	"github.com/spanpass/spanpass/internal/testkit/testfiles"
)

// Load decodes a reference file, and fails on a key that T lacks.
func Load[T any](tb testing.TB, name string) T {
	tb.Helper()
	decoder := json.NewDecoder(bytes.NewReader(testfiles.Read(tb, testfiles.Reference(tb, name))))
	decoder.DisallowUnknownFields()
	var value T
	if err := decoder.Decode(&value); err != nil {
		tb.Fatalf("%s: %v", name, err)
	}
	return value
}

// Bridge is a reference bridge.
func Bridge(tb testing.TB, name string) bridge.Model {
	tb.Helper()
	return Load[bridge.Model](tb, "bridges/"+name+".json")
}

// Vehicle is a built-in or a reference vehicle.
func Vehicle(tb testing.TB, name string) vehicle.Vehicle {
	tb.Helper()
	if v, ok := vehicle.Builtin(name); ok {
		return v
	}
	return Load[vehicle.Vehicle](tb, "vehicles/"+name+".json")
}
