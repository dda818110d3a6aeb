package csv

import (
	"bytes"
	"encoding/csv"
	"testing"

	"github.com/spanpass/spanpass/internal/store/views"
)

func TestDisarmsFormulas(t *testing.T) {
	for typed, want := range map[string]string{
		"=1+1": "'=1+1", "+x": "'+x", "-x": "'-x", "@x": "'@x", "\t =x": "'\t =x", "＝x": "'＝x", "a=b": "a=b",
		`重型, "x"`: `重型, "x"`, "": "",
	} {
		var out bytes.Buffer
		if err := Applications(&out, func(visit func(views.Summary) error) error {
			return visit(views.Summary{Reference: typed})
		}); err != nil {
			t.Fatal(err)
		}
		rows, err := csv.NewReader(&out).ReadAll()
		if err != nil || rows[0][0] != "\uFEFFid" || rows[1][2] != want {
			t.Errorf("%q came out as %q (%v)", typed, rows, err)
		}
	}
}
