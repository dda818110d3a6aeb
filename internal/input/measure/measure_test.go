package measure_test

import (
	"math"
	"slices"
	"testing"
	"time"

	"github.com/spanpass/spanpass/internal/input/inputtest"
	"github.com/spanpass/spanpass/internal/input/measure"
)

var weights = map[string]float64{
	"21,500 lb": 21.5, "21500lbs.": 21.5, "21 500 LB": 21.5, "21\u00a0500 pounds": 21.5, "21500#": 21.5,
	"21.5k": 21.5, "21,5 kips": 21.5,
	"2.15E+04 lb": 21.5, "1,021,500.5 lb": 1021.5005, "453.59237 kg": 1, "4.4482216152605 kN": 1, "10 short tons": 20,
	"4.5359237 tonnes": 10,
}

var lengths = map[string]float64{
	`14' 6"`: 14.5, `4'-6`: 4.5, `4'-6"`: 4.5, "4'6": 4.5, "14’ 6”": 14.5, "14' 6''": 14.5, "14 ft 6 in": 14.5,
	"14ft. 6in.": 14.5, `14-6"`: 14.5,
	`4' 1 1/2"`: 4.125, `4'-1½"`: 4.125, `4' 1.5"`: 4.125, "14'": 14, "14.6'": 14.6, `54"`: 4.5, "54 inches": 4.5,
	"2.4384 m": 8, "2,4384 m": 8, "2438.4 mm": 8, "243.84cm": 8,
}

func TestQuantities(t *testing.T) {
	for unit, cases := range map[measure.Unit]map[string]float64{measure.Kip: weights, measure.Foot: lengths} {
		for text, want := range cases {
			if got, err := measure.DecimalPoint.Quantity(text, measure.Unit{}, unit); err != nil || got != want {
				t.Errorf("%q = %v, %v; want %v", text, got, err, want)
			}
		}
	}
}

func TestRefusedQuantities(t *testing.T) {
	for unit, cases := range map[measure.Unit]map[string]string{
		measure.Kip: {
			"21500": "no unit", "10 tons": "short", "10 T": "metric", "": "missing", "legal": "actual figure",
			"12 ft":    "not a weight",
			"1,2,3 lb": "not a number", "21,50,0 lb": "not a number", "2 x 20 kip": "not a weight", "20-22 kip": "not a weight",
			"NaN": "not a weight", "1e999 lb": "not a number", "0x10 lb": "not a weight", "12 kip each": "not a weight",
			"20 kip?": "not a weight",
		},
		measure.Foot: {
			"Legal": "actual figure", `14' 12"`: "12 or more", "14 6 ft": "not a number", "4-6": "not a length",
			"14 lb":      "not a length",
			`14' 6 3/2"`: "fraction", `14.5' 6"`: "not a length", `14' 6'`: "not a length",
		},
	} {
		for text, want := range cases {
			_, err := measure.DecimalPoint.Quantity(text, measure.Unit{}, unit)
			t.Run(text, func(t *testing.T) { inputtest.Refused(t, err, want) })
		}
	}
}

func TestNotationSettlesOnlyWhatReadsTwoWays(t *testing.T) {
	for _, c := range []struct {
		text                 string
		point, comma, either float64
	}{
		{"1,250 kip", 1250, 1.25, 1.25}, {"1.250 kip", 1.25, 1250, 1.25}, {"21.500 lb", 0.0215, 21.5, 21.5},
		{"21,500 lb", 21.5, 0.0215, 21.5},
		{"0,250 kip", 0.25, 0.25, 0.25}, {"1.250,5 kip", 1250.5, 1250.5, 1250.5}, {"12.5 kip", 12.5, 12.5, 12.5},
		{"1.250.000 lb", 1250, 1250, 1250},
	} {
		for notation, want := range map[measure.Notation]float64{
			measure.DecimalPoint: c.point, measure.DecimalComma: c.comma, measure.EitherMark: c.either,
		} {
			if got, err := notation.Quantity(c.text, measure.Unit{}, measure.Kip); err != nil || got != want {
				t.Errorf("%q in notation %d = %v, %v; want %v", c.text, notation, got, err, want)
			}
		}
	}
}

// The factors are those of NIST Special Publication 811, appendix B, to its seven digits.
func TestKeyUnits(t *testing.T) {
	for _, c := range []struct {
		key, other string
		inOther    float64
	}{
		{"shear_kip", "kn", 4.448222}, {"moment_kip_ft", "kn_m", 1.355818}, {"dc1_klf", "kn_m", 14.59390},
		{"dc1_klf", "kg_m", 1488.164},
		{"fy_ksi", "mpa", 6.894757}, {"fy_ksi", "psi", 1000}, {"area_in2", "mm2", 645.16}, {"top_in3", "mm3", 16387.06},
		{"inertia_in4", "mm4", 416231.4}, {"positive_kip_ft_per_ft", "kn_m_per_m", 4.448222}, {"margin_in", "mm", 25.4},
		{"skew_deg", "rad", 0.01745329},
	} {
		_, unit, _ := measure.SplitKey(c.key)
		other, ok := unit.Kind.Unit(c.other)
		if !ok || math.Abs(unit.To(other, 1)/c.inOther-1) > 5e-7 {
			t.Errorf("one of %s is not %v %s", c.key, c.inOther, c.other)
		}
	}
}

func TestList(t *testing.T) {
	for cell, want := range map[string][]string{
		"4 10 4": {"4", "10", "4"}, "4,10,4": {"4", "10", "4"}, "[4, 10]": {"4", "10"}, "4,5;10": {"4,5", "10"},
		"12,000, 24,000": {"12,000", "24,000"},
		`6' 6"`:          {`6' 6"`}, "12,000 lb": {"12,000 lb"}, "4;;4": {"4", "", "4"}, "": nil,
	} {
		if got := measure.DecimalPoint.List(cell); !slices.Equal(got, want) {
			t.Errorf("%q = %q, want %q", cell, got, want)
		}
	}
}

var firstOfMarch = []string{
	"2027-03-01", " 2027-3-1 ", "3/1/2027", "03/01/27", "03-01-2027", "2027/03/01", "20270301", "March 1, 2027",
	"1-Mar-27", "1 MARCH 2027",
	"2027-03-01T00:00:00Z", "2027-03-01 17:30:00", "3/1/2027 12:00 AM",
}

func TestDate(t *testing.T) {
	for _, text := range firstOfMarch {
		if got, err := measure.Date(text); err != nil || got != "2027-03-01" {
			t.Errorf("%q = %q, %v", text, got, err)
		}
	}
	for text, want := range map[string]string{
		"25/03/2027": "day first", "01.03.2027": "not a date", "2/30/2027": "not a date", "3/1": "not a date", "": "not a date",
		"2027-03-01T02:00:00Z": "time zone",
	} {
		_, err := measure.Date(text)
		inputtest.Refused(t, err, want)
	}
}

func FuzzMeasure(f *testing.F) {
	for _, cases := range []map[string]float64{weights, lengths} {
		for text := range cases {
			f.Add(text)
		}
	}
	for _, text := range firstOfMarch {
		f.Add(text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		for notation := range measure.EitherMark + 1 {
			for _, unit := range []measure.Unit{measure.Kip, measure.Foot} {
				if value, err := notation.Quantity(text, unit, unit); err == nil &&
					(math.IsNaN(value) || math.IsInf(value, 0)) {
					t.Errorf("%q = %v", text, value)
				}
			}
			notation.List(text)
		}
		if day, err := measure.Date(text); err == nil {
			if _, err := time.Parse(time.DateOnly, day); err != nil {
				t.Errorf("%q = %q", text, day)
			}
		}
	})
}
