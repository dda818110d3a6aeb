package vehicle

import "strings"

// HL93 names AASHTO's design load. It is a set of load cases and not one vehicle: Builtin
// gives only its design truck, beam.HL93 its envelope and rating.Bridge.Design its ratings.
const HL93 = "hl93"

type builtin struct {
	name              string
	weights, spacings []float64
}

// The legal and emergency vehicles are as state manuals quote them from AASHTO and FHWA.
func builtins() []builtin {
	return []builtin{
		{HL93, []float64{8, 32, 32}, []float64{14, 14}},
		{"hs20", []float64{8, 32, 32}, []float64{14, 14}},
		{"type3", []float64{16, 17, 17}, []float64{15, 4}},
		{"type3s2", []float64{10, 15.5, 15.5, 15.5, 15.5}, []float64{11, 4, 22, 4}},
		{"type3-3", []float64{12, 12, 12, 16, 14, 14}, []float64{15, 4, 15, 16, 4}},
		{"su4", []float64{12, 8, 17, 17}, []float64{10, 4, 4}},
		{"su5", []float64{12, 8, 8, 17, 17}, []float64{10, 4, 4, 4}},
		{"su6", []float64{11.5, 8, 8, 17, 17, 8}, []float64{10, 4, 4, 4, 4}},
		{"su7", []float64{11.5, 8, 8, 17, 17, 8, 8}, []float64{10, 4, 4, 4, 4, 4}},
		{"ev2", []float64{24, 33.5}, []float64{15}},
		{"ev3", []float64{24, 31, 31}, []float64{15, 4}},
	}
}

// BuiltinNames lists the names that Builtin knows.
func BuiltinNames() []string {
	var names []string
	for _, b := range builtins() {
		names = append(names, b.name)
	}
	return names
}

// Builtin is a standard vehicle, by a name in either letter case. It has no height, width or length.
// The design truck has its shortest rear spacing, 14 ft.
func Builtin(name string) (Vehicle, bool) {
	for _, b := range builtins() {
		if !strings.EqualFold(b.name, name) {
			continue
		}
		v := Vehicle{Name: b.name, Axles: []Axle{{WeightKip: b.weights[0]}}}
		for i, spacing := range b.spacings {
			v.Axles = append(v.Axles, Axle{WeightKip: b.weights[i+1], SpacingFt: spacing})
		}
		return v, true
	}
	return Vehicle{}, false
}
