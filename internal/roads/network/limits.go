package network

import (
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/spanpass/spanpass/engine/vehicle"
	"github.com/spanpass/spanpass/internal/roads/pbf"
)

// Limit is the most that a vehicle may measure.
type Limit struct {
	Of Measure `json:"of"`
	// Most is in the measure's unit, and zero where the tag cannot be read.
	Most float64 `json:"most"`
	// Conditional is set for a limit that may not hold for this trip.
	Conditional bool   `json:"conditional"`
	Tag         string `json:"tag"`
}

// Measure is what a limit is about.
type Measure string

// The measures. Stored networks hold their words.
const (
	Height Measure = "height"
	Width  Measure = "width"
	Length Measure = "length"
	Gross  Measure = "gross weight"
	Axle   Measure = "axle weight"
	Tandem Measure = "tandem weight"
	Axles  Measure = "axles"
)

var limitKeys = map[string]Measure{
	"maxheight": Height, "maxwidth": Width, "maxlength": Length, "maxaxles": Axles,
	"maxweight": Gross, "maxweightrating": Gross, "maxgcweight": Gross, "maxgcweightrating": Gross,
	"maxaxleload": Axle, "maxbogieweight": Tandem,
}

// Unit is ft or kip, and empty for a count.
func (m Measure) Unit() string {
	switch m {
	case Height, Width, Length:
		return "ft"
	case Axles:
		return ""
	default:
		return "kip"
	}
}

// OfVehicle is zero where the vehicle does not give the measure.
func (m Measure) OfVehicle(v vehicle.Vehicle) float64 {
	const tandemFt = 8
	switch m {
	case Height:
		return v.HeightFt
	case Width:
		return v.WidthFt
	case Length:
		return max(v.LengthFt, v.WheelbaseFt())
	case Gross:
		return v.GrossKip()
	case Axles:
		return float64(len(v.Axles))
	}
	var most float64
	for i, a := range v.Axles {
		weight := a.WeightKip
		if m == Tandem && i > 0 && a.SpacingFt <= tandemFt {
			weight += v.Axles[i-1].WeightKip
		}
		most = max(most, weight)
	}
	return most
}

var (
	condition  = regexp.MustCompile(`@\s*(\([^)]*\)|[^;|]*)`)
	otherLimit = regexp.MustCompile(`^max.*(height|weight|width|length|axle|load|mass)|` +
		`^(height|weight|width|length|load)_?(limit|restriction)|^(vertical_)?clearance$`)

	// plainQualifiers leave a limit in force for any truck. One for a lane or a direction is applied to all.
	plainQualifiers = strings.Fields(`physical legal forward backward both_ways lanes hgv hgv_articulated goods
		motor_vehicle trailer`)
)

// looksLikeLimit reports whether a key that is not known may be a limit all the same.
func looksLikeLimit(key string) bool {
	likely := strings.HasPrefix(key, "max") && key != "maxspeed" ||
		strings.HasSuffix(key, "limit") || strings.HasSuffix(key, "restriction") || strings.HasSuffix(key, "clearance")
	return likely && otherLimit.MatchString(key)
}

func (r *Rules) readLimits(of Measure, qualifiers []string, tag pbf.Tag) {
	conditional := strings.Contains(tag.Value, "@") || !allAre(qualifiers, plainQualifiers...)
	for _, value := range valuesOf(tag) {
		switch {
		case slices.Contains([]string{"", "none", "no"}, value):
		case !oneOf(value, "default", "unsigned", "no_sign", "no_indications"):
			r.Limits = append(r.Limits, Limit{of, readAmount(of, value), conditional, quote(tag)})
		case of == Height:
			// Something is overhead, and only a vehicle of legal height is known to fit.
			r.Overhead = quote(tag)
		}
	}
}

// MetersPerFt converts lengths.
const MetersPerFt = 0.3048

const tonnesPerKip = 0.45359237

var (
	feetAndInches = regexp.MustCompile(`^(\d{1,3})\s*(?:'|′|’|ft|feet)[\s-]*(\d{1,7}(?:\.\d+)?)\s*(?:"|″|”|''|in|inches)?$`)
	numberAndUnit = regexp.MustCompile(`^(\d{1,7}(?:\.\d+)?)\s*(\D*)$`)

	// A bare number is in meters or tonnes. A "ton" is taken as the lightest of its meanings.
	units = map[string]map[string]float64{
		"": {"": 1},
		"ft": {
			"": 1 / MetersPerFt, "m": 1 / MetersPerFt, "cm": 0.01 / MetersPerFt,
			"ft": 1, "feet": 1, "'": 1, "′": 1, "’": 1, "in": 1.0 / 12, `"`: 1.0 / 12,
		},
		"kip": {
			"": 1 / tonnesPerKip, "t": 1 / tonnesPerKip, "kg": 0.001 / tonnesPerKip,
			"st": 2, "ton": 2, "tons": 2, "lt": 2.24, "lb": 0.001, "lbs": 0.001,
		},
	}

	// A bare number above these was surely meant in feet or pounds, and read as metric would let anything through.
	mostBare = map[Measure]float64{Height: 7.9, Width: 7.9, Length: 39, Gross: 200, Axle: 50, Tandem: 100, Axles: 99}
)

// readAmount gives ft or kip, and zero for a value that cannot be read.
func readAmount(of Measure, value string) float64 {
	number := func(digits string) float64 {
		n, _ := strconv.ParseFloat(digits, 64) // the patterns admit only short numbers
		return n
	}
	if parts := feetAndInches.FindStringSubmatch(value); parts != nil && of.Unit() == "ft" {
		return number(parts[1]) + number(parts[2])/12
	}
	parts := numberAndUnit.FindStringSubmatch(value)
	if parts == nil || parts[2] == "" && number(parts[1]) > mostBare[of] {
		return 0
	}
	return number(parts[1]) * units[of.Unit()][parts[2]]
}
