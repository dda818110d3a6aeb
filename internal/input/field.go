package input

import (
	"fmt"
	"strings"

	"github.com/spanpass/spanpass/internal/input/measure"
	"github.com/spanpass/spanpass/internal/input/text"
	"github.com/spanpass/spanpass/internal/permit"
)

// Weight reads a form field such as "21,500 lb". A bare number is in defaultUnit, and is
// refused where that is empty.
func Weight(field, defaultUnit string) (kip float64, err error) {
	return quantity(field, defaultUnit, measure.Kip)
}

// Length reads a form field such as 14' 6". A bare number is in defaultUnit, and is refused
// where that is empty.
func Length(field, defaultUnit string) (ft float64, err error) {
	return quantity(field, defaultUnit, measure.Foot)
}

func quantity(field, defaultUnit string, wanted measure.Unit) (float64, error) {
	assumed, known := wanted.Kind.Unit(text.Key(defaultUnit))
	if !known && defaultUnit != "" {
		return 0, fmt.Errorf("%.40q is not a unit of %s such as %s", defaultUnit, wanted.Kind.Name, wanted.Kind.Examples)
	}
	value, err := measure.DecimalPoint.Quantity(field, assumed, wanted)
	if err == nil && value < 0 {
		return 0, fmt.Errorf("%.40q is negative", field)
	}
	return value, err
}

// Date reads a form field that holds an ISO or US date.
func Date(field string) (permit.Date, error) {
	day, err := measure.Date(field)
	return permit.Date(day), err
}

// tidyCode gives "Single Trip" as "single-trip".
func tidyCode[Code ~string](code Code) Code {
	return Code(strings.ReplaceAll(text.Key(string(code)), "_", "-"))
}
