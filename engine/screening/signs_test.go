package screening

import (
	"strings"
	"testing"

	"github.com/spanpass/spanpass/engine/internal/reference"
	"github.com/spanpass/spanpass/engine/rating"
)

func TestWhatSNBIAdds(t *testing.T) {
	// Type 3S2 is legal: 36 tons, with tandems of 15.5.
	legal, heavy := screener(reference.Vehicle(t, "type3s2")), screener(reference.Vehicle(t, "wsdot-ol1"))
	for _, c := range []struct {
		screener *Screener
		want     rating.Verdict
		words    string
		change   func(*Record)
	}{
		{legal, rating.Fail, "30 tons gross, and the vehicle has 36", func(r *Record) { r.Status, r.PostedGrossKip = "P", 60 }},
		{legal, rating.Fail, "on an axle", func(r *Record) { r.Status, r.PostedAxleKip = "P", 15 }},
		{legal, rating.Fail, "on a tandem", func(r *Record) { r.Status, r.PostedTandemKip = "P", 30 }},
		{legal, rating.Fail, "all trucks", func(r *Record) { r.Status, r.PostedNoTrucks = "R", true }},
		{legal, rating.Refer, "posted", func(r *Record) { r.Status, r.PostedGrossKip = "P", 72 }},
		{legal, rating.Refer, "posted", func(r *Record) { r.PostedGrossKip = 80 }},
		{legal, rating.Pass, "legal", func(r *Record) { r.Curved, r.NonRedundant = true, true }},
		{heavy, rating.Refer, "curved", func(r *Record) { r.Curved = true }},
		{heavy, rating.Refer, "two girders", func(r *Record) { r.NonRedundant = true }},
	} {
		if got := c.screener.Screen(sound(c.change)); got.Verdict != c.want || !strings.Contains(got.Reason, c.words) {
			t.Errorf("want %s with %q, got %s: %s", c.want, c.words, got.Verdict, got.Reason)
		}
	}
	if got := heavy.Standing(sound(func(r *Record) { r.Curved = true })); got.Verdict != rating.Refer {
		t.Errorf("a model of straight girders stands for a curved bridge: %s", got.Reason)
	}
}
