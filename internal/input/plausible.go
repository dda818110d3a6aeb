package input

import (
	"cmp"
	"fmt"
	"strings"

	"github.com/spanpass/spanpass/engine/vehicle"
)

// bounds is the range that a real value has, which is far narrower than what the engine can
// compute with. Most values outside it are right in another unit.
type bounds struct {
	least, most float64
	unit        string
	slips       []slip
}

// slip is a likely mistake, and the factor that undoes it.
type slip struct {
	factor float64
	meant  string
}

var (
	weightSlips = []slip{{0.001, "lb"}, {1000, "kip"}}
	lengthSlips = []slip{{1.0 / 12, "in"}, {1 / 0.3048, "m"}, {1 / 30.48, "cm"}, {1 / 304.8, "mm"}}

	// The most is under 1,000 times the least, so that pounds for kips, or the reverse, never passes.
	axleWeight  = bounds{0.3, 250, "kip", weightSlips}
	grossWeight = bounds{2, 1900, "kip", weightSlips}
	axleSpacing = bounds{1, 300, "ft", lengthSlips}
	wheelGap    = bounds{0.5, 30, "ft", lengthSlips}
	height      = bounds{5, 60, "ft", lengthSlips}
	width       = bounds{4, 80, "ft", lengthSlips}
	length      = bounds{5, 10_000, "ft", lengthSlips}
)

// check passes zero, which stands for absent: whether that is allowed is not decided here.
func (b bounds) check(what string, value float64) error {
	if value == 0 || b.holds(value) {
		return nil
	}
	// The hint names every unit that fits, since any one of them would be taken without complaint.
	var meant []string
	for _, s := range b.slips {
		if b.holds(value * s.factor) {
			number := value
			if s.meant == b.unit {
				number *= s.factor
			}
			meant = append(meant, figure(number)+" "+s.meant)
		}
	}
	hint := ""
	if len(meant) > 0 {
		hint = "; did you mean " + strings.Join(meant, " or ") + "?"
	}
	return fmt.Errorf("%s of %s %s is outside the possible range of %s to %s %s%s",
		what, figure(value), b.unit, figure(b.least), figure(b.most), b.unit, hint)
}

func (b bounds) holds(value float64) bool { return value >= b.least && value <= b.most }

// figure writes a number to eight digits, with commas between thousands.
func figure(value float64) string {
	whole, decimals, _ := strings.Cut(fmt.Sprintf("%.8g", value), ".")
	for at := len(whole) - 3; at > 0 && whole[at-1] != '-' && !strings.Contains(whole, "e"); at -= 3 {
		whole = whole[:at] + "," + whole[at:]
	}
	return strings.TrimSuffix(whole+"."+decimals, ".")
}

func checkAxle(axle vehicle.Axle) error {
	if err := axleWeight.check("a weight", axle.WeightKip); err != nil {
		return err
	}
	for _, gap := range axle.WheelGapsFt {
		if err := wheelGap.check("a wheel gap", gap); err != nil {
			return err
		}
	}
	return axleSpacing.check("a spacing", axle.SpacingFt)
}

// checkPlausible comes before the engine's own validation, which cannot say what was meant.
func checkPlausible(v vehicle.Vehicle) error {
	for i, axle := range v.Axles {
		if err := checkAxle(axle); err != nil {
			return fmt.Errorf("axle %d: %w", i+1, err)
		}
	}
	if n := len(v.Axles); n > 1 && v.Axles[0].SpacingFt != 0 && v.Axles[n-1].SpacingFt == 0 {
		return fmt.Errorf("axle 1 has a spacing and axle %d has none, so each seems to be the distance to the next axle; "+
			"a spacing is the distance from the axle ahead: move each one axle back", n)
	}
	return cmp.Or(height.check("a height", v.HeightFt), width.check("a width", v.WidthFt), length.check("a length", v.LengthFt))
}
