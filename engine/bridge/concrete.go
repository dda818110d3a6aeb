package bridge

import (
	"cmp"
	"slices"
)

// ConcreteSection is a concrete girder or slab as its plans give it: a standard shape, or its dimensions.
// Dimensions alone make a rectangle, a tee with the top flange, and an I with both flanges.
type ConcreteSection struct {
	FcKsi float64 `json:"fc_ksi,omitempty"`
	// FciKsi is the strength at which the strands were released.
	FciKsi float64 `json:"fci_ksi,omitempty"`
	Shape  Shape   `json:"shape,omitempty"`

	// DepthIn includes the flanges. WebIn is both webs of a box together.
	DepthIn       float64 `json:"depth_in,omitempty"`
	WebIn         float64 `json:"web_in,omitempty"`
	FlangeWidthIn float64 `json:"flange_width_in,omitempty"`
	FlangeIn      float64 `json:"flange_in,omitempty"`
	// BottomFlangeWidthIn defaults, on a box, to the top flange's.
	BottomFlangeWidthIn float64 `json:"bottom_flange_width_in,omitempty"`
	BottomFlangeIn      float64 `json:"bottom_flange_in,omitempty"`
}

// Shape is a standard pretensioned girder, or a box.
type Shape string

// The shapes. A Box needs its dimensions, since they differ from state to state.
const (
	AASHTOI   Shape = "aashto-i"
	AASHTOII  Shape = "aashto-ii"
	AASHTOIII Shape = "aashto-iii"
	AASHTOIV  Shape = "aashto-iv"
	AASHTOV   Shape = "aashto-v"
	AASHTOVI  Shape = "aashto-vi"
	BT54      Shape = "bt-54"
	BT63      Shape = "bt-63"
	BT72      Shape = "bt-72"
	Box       Shape = "box"
)

// Shapes lists the shapes.
func Shapes() []Shape {
	return []Shape{AASHTOI, AASHTOII, AASHTOIII, AASHTOIV, AASHTOV, AASHTOVI, BT54, BT63, BT72, Box}
}

// Standard reports whether the shape fixes every dimension.
func (s Shape) Standard() bool { return standardOutlines[s] != nil }

// Level is the width of a section at a height above its underside.
type Level struct{ HeightIn, WidthIn float64 }

var standardOutlines = map[Shape][]Level{
	AASHTOI:   {{0, 16}, {5, 16}, {10, 6}, {21, 6}, {24, 12}, {28, 12}},
	AASHTOII:  {{0, 18}, {6, 18}, {12, 6}, {27, 6}, {30, 12}, {36, 12}},
	AASHTOIII: {{0, 22}, {7, 22}, {14.5, 7}, {33.5, 7}, {38, 16}, {45, 16}},
	AASHTOIV:  {{0, 26}, {8, 26}, {17, 8}, {40, 8}, {46, 20}, {54, 20}},
	AASHTOV:   {{0, 28}, {8, 28}, {18, 8}, {51, 8}, {55, 16}, {58, 42}, {63, 42}},
	AASHTOVI:  {{0, 28}, {8, 28}, {18, 8}, {60, 8}, {64, 16}, {67, 42}, {72, 42}},
	BT54:      {{0, 26}, {6, 26}, {10.5, 6}, {46.5, 6}, {48.5, 10}, {50.5, 42}, {54, 42}},
	BT63:      {{0, 26}, {6, 26}, {10.5, 6}, {55.5, 6}, {57.5, 10}, {59.5, 42}, {63, 42}},
	BT72:      {{0, 26}, {6, 26}, {10.5, 6}, {64.5, 6}, {66.5, 10}, {68.5, 42}, {72, 42}},
}

// Outline gives the width of concrete from the underside to the top, with straight lines between
// the levels. The section must be that of a valid model.
func (c ConcreteSection) Outline() []Level {
	if c.Shape.Standard() {
		return slices.Clone(standardOutlines[c.Shape])
	}
	levels := make([]Level, 0, 6)
	if c.BottomFlangeIn > 0 {
		width := cmp.Or(c.BottomFlangeWidthIn, c.FlangeWidthIn)
		levels = append(levels, Level{0, width}, Level{c.BottomFlangeIn, width})
	}
	webTop := c.DepthIn - c.FlangeIn
	levels = append(levels, Level{c.BottomFlangeIn, c.WebIn}, Level{webTop, c.WebIn})
	if c.FlangeIn > 0 {
		levels = append(levels, Level{webTop, c.FlangeWidthIn}, Level{c.DepthIn, c.FlangeWidthIn})
	}
	return levels
}

// HeightIn is the depth of the girder, without any slab on it.
func (c ConcreteSection) HeightIn() float64 {
	if outline := standardOutlines[c.Shape]; outline != nil {
		return outline[len(outline)-1].HeightIn
	}
	return c.DepthIn
}

// BarLayers are the lengthwise bars of a concrete section. They yield at the section's FyKsi.
type BarLayers []BarLayer

// BarLayer is the bars at one depth.
type BarLayer struct {
	// AreaIn2 is that of the whole layer.
	AreaIn2 float64 `json:"area_in2"`
	// DepthIn runs from the top of the section, which is that of the slab if it has one.
	DepthIn float64 `json:"depth_in"`
	// DiameterIn sets the length over which bars that stop gain their strength. It defaults to 1.41, a No. 11.
	DiameterIn  float64 `json:"diameter_in,omitempty"`
	EpoxyCoated bool    `json:"epoxy_coated,omitempty"`
}

// Stirrups are vertical. An area of zero says that there are none.
type Stirrups struct {
	// AreaIn2 is that of all legs.
	AreaIn2   float64 `json:"area_in2"`
	SpacingIn float64 `json:"spacing_in,omitempty"`
	// FyKsi defaults to the section's.
	FyKsi float64 `json:"fy_ksi,omitempty"`
}

// Strands are bonded and pretensioned, and alike at the two ends of a span.
type Strands struct {
	// AreaIn2 is the area of one strand.
	AreaIn2 float64     `json:"area_in2"`
	FpuKsi  float64     `json:"fpu_ksi"`
	Rows    []StrandRow `json:"rows"`
	// Kind defaults to low relaxation from 270 ksi, and below that to stress-relieved.
	Kind StrandKind `json:"kind,omitempty"`
	// InitialKsi is the stress before release. It defaults to 0.75 fpu, or 0.70 fpu if stress-relieved.
	InitialKsi float64 `json:"initial_ksi,omitempty"`
	// EffectiveKsi is the stress after all losses. It wins over their estimate.
	EffectiveKsi float64 `json:"effective_ksi,omitempty"`
	// HumidityPercent is the yearly mean, for the losses. It defaults to 70.
	HumidityPercent float64 `json:"humidity_percent,omitempty"`
	// SevereCorrosion halves the tension that Service III allows.
	SevereCorrosion bool `json:"severe_corrosion,omitempty"`
	// EndIn is how far the girder runs past the center of its bearing.
	EndIn float64 `json:"end_in,omitempty"`
	// HarpFt runs from the bearing to the point at which harped rows are held down.
	HarpFt float64 `json:"harp_ft,omitempty"`
}

// StrandRow is the strands that share a path and a debonded length.
type StrandRow struct {
	Count int `json:"count"`
	// HeightIn is above the underside at midspan, and EndHeightIn over the bearing if the row is harped.
	HeightIn    float64 `json:"height_in"`
	EndHeightIn float64 `json:"end_height_in,omitempty"`
	// DebondedFt runs from each end of the girder.
	DebondedFt float64 `json:"debonded_ft,omitempty"`
}

// StrandKind is how a strand was made.
type StrandKind string

// The kinds of strand.
const (
	LowRelaxation  StrandKind = "low-relaxation"
	StressRelieved StrandKind = "stress-relieved"
)

// Arrangement is how box girders share a load.
type Arrangement string

// The arrangements. Adjacent beams are tied if a topping or transverse prestress makes them act as one,
// keyed if grouted keys alone join them, and loose if the keys leak or have failed. A girder of a
// multicell box is one web with its share of the flanges.
const (
	SpreadBoxes   Arrangement = "spread-boxes"
	AdjacentTied  Arrangement = "adjacent-tied"
	AdjacentKeyed Arrangement = "adjacent-keyed"
	AdjacentLoose Arrangement = "adjacent-loose"
	Multicell     Arrangement = "multicell"
)

// Arrangements lists the arrangements.
func Arrangements() []Arrangement {
	return []Arrangement{SpreadBoxes, AdjacentTied, AdjacentKeyed, AdjacentLoose, Multicell}
}

// SlabBridge is the cross-section of a solid slab that spans between the supports. Its loads, sections and
// capacities are those of a strip one foot wide, and the strips along its edges are its exterior girders.
type SlabBridge struct {
	// WidthFt runs from edge to edge, and RoadwayFt from curb to curb.
	WidthFt   float64 `json:"width_ft"`
	RoadwayFt float64 `json:"roadway_ft"`
}
