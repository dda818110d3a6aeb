package input_test

import (
	"encoding/json"
	"testing"

	"github.com/spanpass/spanpass/engine/bridge"
	"github.com/spanpass/spanpass/internal/input"
	"github.com/spanpass/spanpass/internal/testkit"
)

func TestADeadLoadOfZeroIsNotOneLeftOut(t *testing.T) {
	for text, want := range map[string]bridge.Model{
		``:                          {},
		`,"dc2_klf":0`:              {NoDC2: true},
		`,"dc2_klf":0.2,"dw_klf":0`: {DC2Klf: 0.2, NoDW: true},
		`,"dw_klf":0.1`:             {DWKlf: 0.1},
	} {
		text = `{"id":"a","spans_ft":[50]` + text + `}`
		want.ID, want.SpansFt = "a", []float64{50}
		got, err := input.Model(file(text))
		reads(t, want, got, err)
		testkit.Equal(t, text, string(testkit.Must(json.Marshal(got))))
		var decoded bridge.Model
		testkit.NoError(t, json.Unmarshal([]byte(text), &decoded))
		testkit.Equal(t, want, decoded)
	}
}
