package capacity

import (
	"cmp"
	"math"
	"slices"

	"github.com/spanpass/spanpass/engine/bridge"
)

// ConcreteModulusKsi is Ec for concrete of normal weight, 0.145 kcf.
func ConcreteModulusKsi(fcKsi float64) float64 { return 33000 * 0.145 * math.Sqrt(0.145*fcKsi) }

// SteelModularRatio is n for steel under a slab of that strength.
func SteelModularRatio(fcKsi float64) float64 { return steelKsi / ConcreteModulusKsi(fcKsi) }

// Gross holds the properties of a concrete section that has not cracked.
type Gross struct {
	// AreaIn2, CentroidIn and InertiaIn4 are of the girder alone. The centroid is above its underside.
	AreaIn2, CentroidIn, InertiaIn4 float64
	// The composite section has the slab's width divided by the modular ratio, and no haunch.
	CompositeCentroidIn, CompositeIn4 float64
	// KgIn4 is zero for a girder that has neither a slab nor a top flange.
	KgIn4 float64
	// TorsionIn4 is J: that of a box's walls, or else of a solid beam.
	TorsionIn4 float64
}

func (g Gross) bareIn3() float64 { return g.InertiaIn4 / g.CentroidIn }

func (g Gross) compositeIn3() float64 { return g.CompositeIn4 / g.CompositeCentroidIn }

// Concrete is a reinforced or pretensioned section.
type Concrete struct {
	Gross
	plans bridge.Section
	// solid is the concrete, and transformed has the slab in the girder's stiffness. Both run from
	// the face that the sense puts in compression.
	solid, transformed [2]outline
	heightIn, webIn    float64
	// bars are those in the half that each sense puts in tension.
	bars [2][]bridge.BarLayer
}

// NewConcrete takes a section that has concrete, and whose slab, if it has one, has its width, thickness and
// modular ratio.
func NewConcrete(plans bridge.Section) *Concrete {
	girder := upward(plans.Concrete.Outline())
	c := &Concrete{plans: plans, webIn: girder.leastWidth()}
	bare := girder.whole()
	c.Gross = Gross{AreaIn2: bare.area, CentroidIn: bare.centroid(), InertiaIn4: bare.inertia()}
	c.TorsionIn4 = torsion(*plans.Concrete, bare)
	solid, transformed := girder, girder
	if slab := plans.Slab; slab != nil {
		from := girder.depth() + slab.HaunchIn
		with := func(width float64) outline {
			return append(slices.Clone(girder), band{from, from + slab.ThicknessIn, width, width})
		}
		solid, transformed = with(slab.WidthIn), with(slab.WidthIn/slab.ModularRatio)
		c.KgIn4 = slab.ModularRatio * stiffness(bare, from+slab.ThicknessIn/2)
	} else if flangeIn := plans.Concrete.FlangeIn; flangeIn > 0 {
		c.KgIn4 = stiffness(girder.within(girder.depth()-flangeIn), girder.depth()-flangeIn/2)
	}
	whole := transformed.whole()
	c.CompositeCentroidIn, c.CompositeIn4, c.heightIn = whole.centroid(), whole.inertia(), solid.depth()
	c.solid = [2]outline{Sagging: solid.flipped(), Hogging: solid}
	c.transformed = [2]outline{Sagging: transformed.flipped(), Hogging: transformed}
	c.sortBars()
	return c
}

// stiffness is I + A·eg², for a deck whose middle lies at a height.
func stiffness(girder moments, deckIn float64) float64 {
	return girder.inertia() + girder.area*square(deckIn-girder.centroid())
}

func torsion(c bridge.ConcreteSection, gross moments) float64 {
	if c.Shape != bridge.Box {
		polar := gross.inertia() + gross.area*square(gross.area/c.HeightIn())/12
		return math.Pow(gross.area, 4) / (40 * polar)
	}
	wall := c.WebIn / 2
	across := min(c.FlangeWidthIn, cmp.Or(c.BottomFlangeWidthIn, c.FlangeWidthIn)) - wall
	down := c.DepthIn - (c.FlangeIn+c.BottomFlangeIn)/2
	return 4 * square(across*down) / (across/c.FlangeIn + across/c.BottomFlangeIn + 2*down/wall)
}

// sortBars measures each layer from the face opposite it. Bars in compression are left out.
func (c *Concrete) sortBars() {
	var layers []bridge.BarLayer
	if c.plans.Bars != nil {
		layers = slices.Clone(*c.plans.Bars)
	}
	if slab := c.plans.Slab; slab != nil && slab.BarsIn2 > 0 {
		layers = append(layers, bridge.BarLayer{AreaIn2: slab.BarsIn2, DepthIn: c.heightIn - slab.BarsHeightIn})
	}
	for _, layer := range layers {
		sense := Sagging
		if layer.DepthIn < c.heightIn/2 {
			sense, layer.DepthIn = Hogging, c.heightIn-layer.DepthIn
		}
		c.bars[sense] = append(c.bars[sense], layer)
	}
}

// fcKsi is the strength of the concrete in compression. In sagging it is the weaker of slab and girder.
func (c *Concrete) fcKsi(sense Sense) float64 {
	if slab := c.plans.Slab; slab != nil && sense == Sagging {
		return min(slab.FcKsi, c.plans.Concrete.FcKsi)
	}
	return c.plans.Concrete.FcKsi
}

// Missing names what keeps the rules from the section. It is empty if they hold.
func (c *Concrete) Missing() string {
	const typed = "a typed capacity, which is needed where "
	hasBars := len(c.bars[Sagging])+len(c.bars[Hogging]) > 0
	switch {
	case c.plans.Concrete.FcKsi == 0:
		return "the concrete's strength (fc_ksi)"
	case c.fcKsi(Sagging) == 0:
		return "the strength of the slab's concrete (fc_ksi of the slab or the deck)"
	case c.plans.Concrete.Shape.Standard() && c.plans.Slab == nil:
		return "the deck that acts with the girder (its thickness_in and fc_ksi, and the girder spacing)"
	case c.fcKsi(Sagging) < 2.4 || c.fcKsi(Hogging) > 15 || c.plans.Slab != nil && c.plans.Slab.FcKsi > 15:
		return typed + "the concrete's strength is outside 2.4 to 15 ksi"
	case c.BarsIn2(Sagging)+c.BarsIn2(Hogging) > 0.08*c.solid[Sagging].whole().area:
		return "bars that are at most 8% of the section (area_in2 is of one girder, or one foot of a slab)"
	case hasBars && c.plans.FyKsi == 0:
		return "the yield stress of the bars (fy_ksi)"
	case hasBars && c.plans.FyKsi > 60:
		return typed + "the bars yield above 60 ksi"
	default:
		return ""
	}
}

// HeightIn is the depth of the section with its slab.
func (c *Concrete) HeightIn() float64 { return c.heightIn }

// BarsIn2 is the area of the bars that the bending puts in tension.
func (c *Concrete) BarsIn2(sense Sense) float64 {
	var area float64
	for _, layer := range c.bars[sense] {
		area += layer.AreaIn2
	}
	return area
}

// DevelopmentIn is the length over which those bars gain their strength where they stop (AASHTO LRFD 5.10.8.2.1).
// The section must lack nothing.
func (c *Concrete) DevelopmentIn(sense Sense) float64 {
	const number11In = 1.41
	var longest float64
	for _, layer := range c.bars[sense] {
		factor := 1.0
		if sense == Hogging {
			factor = 1.3
		}
		if layer.EpoxyCoated {
			factor = min(1.5*factor, 1.7)
		}
		basic := 2.4 * cmp.Or(layer.DiameterIn, number11In) * c.plans.FyKsi / math.Sqrt(c.fcKsi(Sagging))
		longest = max(longest, factor*basic, 12)
	}
	return longest
}

// ruptureKsi is the stress at which the concrete cracks.
func (c *Concrete) ruptureKsi() float64 { return 0.24 * math.Sqrt(c.plans.Concrete.FcKsi) }
