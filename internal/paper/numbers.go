package paper

import (
	"fmt"
	"math"

	"golang.org/x/text/language"
	"golang.org/x/text/message"
)

func grouped(value float64, decimals int) string {
	return message.NewPrinter(language.AmericanEnglish).Sprintf("%.*f", decimals, value)
}

func pounds(kip float64) string { return grouped(kip*1000, 0) + " lb" }

// feet writes a length in feet and inches, to a tenth of an inch.
func feet(ft float64) string {
	tenths := int(math.Round(ft * 120))
	if tenths%120 == 0 {
		return fmt.Sprintf("%d ft", tenths/120)
	}
	return fmt.Sprintf("%d ft %g in", tenths/120, float64(tenths%120)/10)
}
