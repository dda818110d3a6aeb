package network

import (
	"fmt"
	"regexp"
	"strconv"
	"strings"

	"github.com/spanpass/spanpass/engine/vehicle"
	"github.com/spanpass/spanpass/internal/roads/pbf"
)

// Rules say which trucks may use a road or pass a barrier. Each text is the tag that says so.
type Rules struct {
	Ban string `json:"ban,omitempty"`
	// Local roads serve only trips that start or end on them.
	Local string `json:"local,omitempty"`
	// Sometimes is a ban that holds at some times or in one direction.
	Sometimes string  `json:"sometimes,omitempty"`
	Limits    []Limit `json:"limits,omitempty"`
}

func (r Rules) Restricts() bool {
	return r.Ban != "" || r.Local != "" || r.Sometimes != "" || len(r.Limits) > 0
}

type Limit struct {
	Of Measure `json:"of"`
	// Most is in ft or kip, and zero where the tag cannot be read.
	Most        float64 `json:"most"`
	Conditional bool    `json:"conditional,omitempty"`
	Tag         string  `json:"tag"`
}

type Measure string

const (
	Height Measure = "height"
	Width  Measure = "width"
	Length Measure = "length"
	Gross  Measure = "gross weight"
	Axle   Measure = "axle weight"
	Tandem Measure = "tandem weight"
)

var limitKeys = map[string]Measure{
	"maxheight": Height, "maxwidth": Width, "maxlength": Length,
	"maxweight": Gross, "maxweightrating": Gross, "maxgcweight": Gross, "maxaxleload": Axle, "maxbogieweight": Tandem,
}

func (m Measure) Unit() string {
	if m == Height || m == Width || m == Length {
		return "ft"
	}
	return "kip"
}

// OfVehicle is zero where the vehicle does not give the measure.
func (m Measure) OfVehicle(v vehicle.Vehicle) float64 {
	const tandemFt = 8
	var most float64
	switch m {
	case Height:
		return v.HeightFt
	case Width:
		return v.WidthFt
	case Length:
		return max(v.LengthFt, v.WheelbaseFt())
	case Gross:
		return v.GrossKip()
	}
	for i, a := range v.Axles {
		weight := a.WeightKip
		if m == Tandem && i > 0 && a.SpacingFt <= tandemFt {
			weight += v.Axles[i-1].WeightKip
		}
		most = max(most, weight)
	}
	return most
}

func quote(tag pbf.Tag) string { return fmt.Sprintf("%.40s=%.80s", tag.Key, tag.Value) }

// accessKeys run from the one that is most about trucks to the least.
var accessKeys = []string{"hgv", "motor_vehicle", "vehicle", "access"}

func accessTag(tags pbf.Tags) (pbf.Tag, bool) {
	for _, key := range accessKeys {
		if value := tags.Get(key); value != "" {
			return pbf.Tag{Key: key, Value: value}, true
		}
	}
	return pbf.Tag{}, false
}

func readRules(tags pbf.Tags) Rules {
	var r Rules
	switch tag, stated := accessTag(tags); {
	case !stated || oneOf(tag.Value, "yes", "designated", "permissive", "official", "local", "public", "unknown", "discouraged"):
	case oneOf(tag.Value, "private", "customers", "permit", "residents"),
		strings.Contains(tag.Value, "destination"), strings.Contains(tag.Value, "delivery"):
		r.Local = quote(tag)
	default:
		r.Ban = quote(tag)
	}
	for _, tag := range tags {
		key, qualifiers, _ := strings.Cut(tag.Key, ":")
		if of, isLimit := limitKeys[key]; isLimit && concernsTrucks(qualifiers) {
			r.Limits = append(r.Limits, readLimits(of, tag)...)
		}
		partial := oneOf(qualifiers, "conditional", "forward", "backward") && (oneOf(key, accessKeys...) || key == "oneway")
		if partial && strings.HasPrefix(tag.Value, "no") != (key == "oneway") {
			r.Sometimes = quote(tag)
		}
	}
	return r
}

// concernsTrucks leaves out notes, and limits for other traffic. A limit on one lane or direction is applied to all.
func concernsTrucks(qualifiers string) bool {
	for qualifier := range strings.SplitSeq(qualifiers, ":") {
		if !oneOf(qualifier, "", "physical", "legal", "forward", "backward", "lanes", "conditional", "goods", "motor_vehicle", "trailer") &&
			!strings.HasPrefix(qualifier, "hgv") {
			return false
		}
	}
	return true
}

var condition = regexp.MustCompile(`@\s*(\([^)]*\)|[^;]*)`)

func readLimits(of Measure, tag pbf.Tag) []Limit {
	var limits []Limit
	values := condition.ReplaceAllString(strings.ToLower(tag.Value), "")
	for value := range strings.FieldsFuncSeq(values, func(r rune) bool { return r == ';' || r == '|' }) {
		if value = strings.TrimSpace(value); !oneOf(value, "", "none", "default", "no", "unsigned", "no_sign", "no_indications") {
			limits = append(limits, Limit{Of: of, Most: readAmount(of, value), Conditional: strings.Contains(tag.Value, "@"), Tag: quote(tag)})
		}
	}
	return limits
}

const (
	MetersPerFt  = 0.3048
	tonnesPerKip = 0.45359237
)

var (
	feetAndInches = regexp.MustCompile(`^(\d{1,3})\s*(?:'|′|’|ft|feet)[\s-]*(\d{1,7}(?:\.\d+)?)\s*(?:"|″|”|''|in|inches)?$`)
	numberAndUnit = regexp.MustCompile(`^(\d{1,7}(?:\.\d+)?)\s*(\D*)$`)

	// A bare number is in metres or tonnes. A "ton" is taken as the lightest of its meanings.
	units = map[string]map[string]float64{
		"ft": {"": 1 / MetersPerFt, "m": 1 / MetersPerFt, "cm": 0.01 / MetersPerFt, "ft": 1, "feet": 1, "'": 1, "′": 1, "’": 1, "in": 1.0 / 12, `"`: 1.0 / 12},
		"kip": {
			"": 1 / tonnesPerKip, "t": 1 / tonnesPerKip, "kg": 0.001 / tonnesPerKip,
			"st": 2, "ton": 2, "tons": 2, "lt": 2.24, "lb": 0.001, "lbs": 0.001,
		},
	}

	// A bare number above these was surely meant in feet or pounds, and read as metric would let anything through.
	mostBare = map[Measure]float64{Height: 7.9, Width: 7.9, Length: 39, Gross: 200, Axle: 50, Tandem: 100}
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
