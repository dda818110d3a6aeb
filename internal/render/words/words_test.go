package words

import (
	"testing"

	"github.com/spanpass/spanpass/internal/testkit"
)

func TestMeasuresReadAsInTheTrade(t *testing.T) {
	for want, got := range map[string]string{
		"1 bridge":       Count(1, "bridge"),
		"1200 bridges":   Count(1200, "bridge"),
		"112,500 lb":     Pounds(112.5),
		"1,320.3 ft":     Feet(1320.26),
		"13 ft 6 in":     FeetAndInches(13.5),
		"14 ft":          FeetAndInches(13.9999),
		"4 ft 1.5 in":    FeetAndInches(4.125),
		"260 ft":         Miles(0.05),
		"12.3 mi":        Miles(12.34),
		"$1,234.50":      Dollars(1234.5),
		"80,000\u00a0lb": Unbroken(Pounds(80)),
	} {
		testkit.Equal(t, want, got)
	}
}
