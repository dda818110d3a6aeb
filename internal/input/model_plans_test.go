package input_test

import (
	"strings"
	"testing"

	"github.com/spanpass/spanpass/engine/bridge"
	"github.com/spanpass/spanpass/internal/input"
	"github.com/spanpass/spanpass/internal/testkit"
)

func modelWithSection(keys string) (bridge.Model, error) {
	return input.Model(file("{id: X, spans_ft: [80], sections: {a: {" + keys + "}}}"))
}

func TestAShapeMayBeSpelledAsOnPlans(t *testing.T) {
	for typed, want := range map[string]bridge.Shape{
		"AASHTO Type IV": bridge.AASHTOIV, "Type III": bridge.AASHTOIII, "aashto-v": bridge.AASHTOV, "BT72": bridge.BT72,
	} {
		m, err := modelWithSection("concrete: {shape: " + typed + ", fc_psi: 6000}")
		testkit.NoError(t, err)
		testkit.Equal(t, bridge.ConcreteSection{Shape: want, FcKsi: 6}, *m.Sections["a"].Concrete)
	}
}

func TestPlansThatNoBridgeCanHaveAreRefused(t *testing.T) {
	const girder, strand = "concrete: {shape: aashto-iv}, ", "strands: {area_in2: 0.153, fpu_ksi: 270, "
	for keys, want := range map[string]string{
		"concrete: {shape: aashto-vii}":                        "must be one of aashto-i",
		"concrete: {shape: bt-72, web_in: 8}":                  "fixes every dimension",
		"concrete: {fc_ksi: 4}":                                "depth_in and web_in",
		"concrete: {shape: box, depth_in: 27, web_in: 10}":     "flange_in is 0",
		"bars: [{area_in2: 2, depth_in: 10}]":                  "need concrete",
		girder + "bars: [{area_in2: 2, depth_in: 60}]":         "layer 1: depth_in is 60",
		girder + "unbraced_ft: 20":                             "needs the section's plates",
		girder + "stirrups: {area_in2: 0.4}":                   "spacing_in is 0",
		girder + "strands: {area_in2: 4.9, fpu_ksi: 270}":      "area_in2 of one strand",
		girder + strand + "rows: []}":                          "rows must list",
		girder + strand + "rows: [{count: 8, height_in: 59}]}": "row 1: height_in is 59",

		girder + strand + "rows: [{count: 8, height_in: 4, end_height_in: 40}]}": "needs harp_ft",
	} {
		if _, err := modelWithSection(keys); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: %v", keys, err)
		}
	}
}
