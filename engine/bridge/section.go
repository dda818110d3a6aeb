package bridge

// Section is the cross-section of one girder. Properties that are given win over those that
// follow from the plates and slab.
type Section struct {
	// DC1Klf is the weight of the girder and its share of the wet deck.
	DC1Klf float64 `json:"dc1_klf,omitempty"`
	KgIn4  float64 `json:"kg_in4,omitempty"`

	FyKsi        float64 `json:"fy_ksi,omitempty"`
	AllowableKsi float64 `json:"allowable_ksi,omitempty"`
	// CompressionLimitKsi is the stress at which a flange buckles: the bottom one in negative flexure,
	// and in positive flexure a top one that no deck holds.
	CompressionLimitKsi float64 `json:"compression_limit_ksi,omitempty"`
	// TopFlangeHeld says that the top flange is encased in the deck or tied to it. A composite one always is.
	TopFlangeHeld bool `json:"top_flange_held,omitempty"`

	// Bare carries DC1, LongTerm DC2 and DW, and ShortTerm the live load. A missing stage
	// takes the one before it.
	Bare      *Properties `json:"bare,omitempty"`
	LongTerm  *Properties `json:"long_term,omitempty"`
	ShortTerm *Properties `json:"short_term,omitempty"`
	// Cracked is the girder with the slab's bars alone, for stresses in negative flexure.
	// It defaults to Bare.
	Cracked *Properties `json:"cracked,omitempty"`

	Plates   *Plates   `json:"plates,omitempty"`
	Slab     *Slab     `json:"slab,omitempty"`
	Capacity *Capacity `json:"capacity,omitempty"`

	// UnbracedFt runs between the braces of a steel girder's compression flange.
	UnbracedFt float64 `json:"unbraced_ft,omitempty"`
	// MomentGradientFactor (Cb) defaults to 1.
	MomentGradientFactor float64 `json:"moment_gradient_factor,omitempty"`

	Concrete *ConcreteSection `json:"concrete,omitempty"`
	// Bars is a pointer, so that sections can be compared with ==.
	Bars     *BarLayers `json:"bars,omitempty"`
	Strands  *Strands   `json:"strands,omitempty"`
	Stirrups *Stirrups  `json:"stirrups,omitempty"`
}

// Properties are the stiffness of a section and the moduli of its two flanges, at one stage.
type Properties struct {
	InertiaIn4 float64 `json:"inertia_in4"`
	TopIn3     float64 `json:"top_in3,omitempty"`
	BottomIn3  float64 `json:"bottom_in3,omitempty"`
}

// Capacity holds factored capacities, as magnitudes.
type Capacity struct {
	PositiveMomentKipFt float64 `json:"positive_moment_kip_ft,omitempty"`
	NegativeMomentKipFt float64 `json:"negative_moment_kip_ft,omitempty"`
	ShearKip            float64 `json:"shear_kip,omitempty"`
}

// Plates make up a steel I girder.
type Plates struct {
	TopFlange    Flange `json:"top_flange"`
	Web          Web    `json:"web"`
	BottomFlange Flange `json:"bottom_flange"`
	// A cover plate counts wherever its section lies, so the section must stop where the plate is still developed.
	TopCover    *Flange `json:"top_cover,omitempty"`
	BottomCover *Flange `json:"bottom_cover,omitempty"`
	// Rolled is nil for a welded girder.
	Rolled *Rolled `json:"rolled,omitempty"`
}

// Rolled marks a rolled beam. Its handbook properties, which count the fillets, default to those of its plates.
type Rolled struct {
	AreaIn2    float64 `json:"area_in2,omitempty"`
	InertiaIn4 float64 `json:"inertia_in4,omitempty"`
}

// Flange is a horizontal plate.
type Flange struct {
	WidthIn     float64 `json:"width_in"`
	ThicknessIn float64 `json:"thickness_in"`
	// FyKsi defaults to the section's, and on a cover plate to its flange's.
	FyKsi float64 `json:"fy_ksi,omitempty"`
}

// Web is the plate between the flanges.
type Web struct {
	DepthIn     float64 `json:"depth_in"`
	ThicknessIn float64 `json:"thickness_in"`
	// StiffenerSpacingIn is zero for a web without transverse stiffeners.
	StiffenerSpacingIn float64 `json:"stiffener_spacing_in,omitempty"`
	// FyKsi defaults to the section's.
	FyKsi float64 `json:"fy_ksi,omitempty"`
}

// Slab is the concrete that acts together with a girder.
type Slab struct {
	// WidthIn defaults to the least of a quarter of the span, the girder spacing and 12 slab depths.
	// On a girder that is rated from its plans it is the girder spacing, by default and at most.
	WidthIn float64 `json:"width_in,omitempty"`
	// ThicknessIn defaults to the deck's.
	ThicknessIn float64 `json:"thickness_in,omitempty"`
	// HaunchIn is the gap between the top flange and the slab.
	HaunchIn float64 `json:"haunch_in,omitempty"`
	// ModularRatio is the girder's stiffness over the slab's. It defaults to what their strengths give.
	ModularRatio float64 `json:"modular_ratio,omitempty"`
	// BarsIn2 is the area of the lengthwise bars, which lie BarsHeightIn above the girder's underside.
	BarsIn2      float64 `json:"bars_in2,omitempty"`
	BarsHeightIn float64 `json:"bars_height_in,omitempty"`
	// BarsFyKsi is for a steel girder, and defaults to the deck's. On a concrete one they are the section's bars.
	BarsFyKsi float64 `json:"bars_fy_ksi,omitempty"`
	// FcKsi allows a steel girder its plastic moment. On a concrete girder it defaults to the deck's.
	FcKsi float64 `json:"fc_ksi,omitempty"`
}
