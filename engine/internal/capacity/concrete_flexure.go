package capacity

import (
	"math"

	"github.com/spanpass/spanpass/engine/bridge"
)

// crushingStrain is that of the face in compression when the section fails.
const crushingStrain = 0.003

// Place is where a concrete section lies, as far as that bears on its steel.
type Place struct {
	// Bars is the share of the bars in each sense that has developed. It is 1 away from where any stop.
	Bars [2]float64
	// Prestress is nil without strands. Strands is the like share of them, and BearingFt runs to the nearer bearing.
	Prestress          *Prestress
	Strands, BearingFt float64
}

// tensionSteel is what one sense of bending pulls on at a place. Depths run from the face in compression.
type tensionSteel struct {
	bars  []bridge.BarLayer
	share float64
	fyKsi float64
	strands
}

func (c *Concrete) tensionSteel(sense Sense, at Place) tensionSteel {
	t := tensionSteel{bars: c.bars[sense], share: at.Bars[sense], fyKsi: c.plans.FyKsi}
	if at.Prestress != nil && sense == Sagging {
		t.strands = at.Prestress.at(at.BearingFt, at.Strands)
	}
	return t
}

// pull sums the steel's force, and its moment about the face in compression, for an axis at depth c.
func (t *tensionSteel) pull(c float64) (force, moment float64) {
	for _, layer := range t.bars {
		f := t.share * layer.AreaIn2 * clamp(steelKsi*crushingStrain*(layer.DepthIn-c)/c, 0, t.fyKsi)
		force, moment = force+f, moment+f*layer.DepthIn
	}
	f := t.developedIn2 * t.stressKsi(c)
	return force + f, moment + f*t.depthIn
}

// Flexure is the strength of a concrete section in bending, by the rectangular stress block (AASHTO LRFD 5.6.3).
type Flexure struct {
	// AxisIn is c, and BlockIn is a. Both run from the face in compression.
	AxisIn, BlockIn float64
	// TensionKip is the force in all the steel, which acts at the depth DeIn.
	TensionKip, DeIn float64
	StrandKsi        float64
	NominalKipFt     float64
	Strain, Phi      float64

	sense           Sense
	fcKsi, heightIn float64
	steel           tensionSteel
	cracking        cracking
}

// Flexure gives the strength at a place. The section must have the strengths of its concrete and steel.
func (c *Concrete) Flexure(sense Sense, at Place) *Flexure {
	f := c.balance(sense, c.tensionSteel(sense, at))
	f.cracking = c.cracking(sense, f.steel.strands)
	return f
}

// balance finds the depth of concrete that balances the steel.
func (c *Concrete) balance(sense Sense, steel tensionSteel) *Flexure {
	f := &Flexure{sense: sense, fcKsi: c.fcKsi(sense), heightIn: c.heightIn, steel: steel, Phi: 0.9}
	α1, β1 := clamp(0.85-0.02*(f.fcKsi-10), 0.75, 0.85), clamp(0.85-0.05*(f.fcKsi-4), 0.65, 0.85)
	excess := func(axis float64) float64 {
		tension, _ := steel.pull(axis)
		return α1*f.fcKsi*c.solid[sense].within(β1*axis).area - tension
	}
	// The block nearly always ends in the first band, where the search takes one step.
	low, high := 1e-9, c.solid[sense][0].to/β1
	atLow, atHigh := excess(low), excess(high)
	if atLow >= 0 {
		return f
	}
	for atHigh < 0 {
		low, atLow, high = high, atHigh, 2*high
		atHigh = excess(high)
	}
	f.AxisIn = root(excess, low, atLow, high, atHigh)
	tension, moment := steel.pull(f.AxisIn)
	f.BlockIn, f.TensionKip, f.DeIn, f.StrandKsi = β1*f.AxisIn, tension, moment/tension, steel.stressKsi(f.AxisIn)
	f.NominalKipFt = tension * (f.DeIn - c.solid[sense].within(f.BlockIn).centroid()) / 12

	deepest := steel.deepestIn
	for _, layer := range steel.bars {
		deepest = max(deepest, layer.DepthIn)
	}
	if steel.developedIn2 > 0 {
		f.Phi = 1
	}
	f.Strain = crushingStrain * (deepest - f.AxisIn) / f.AxisIn
	f.Phi = 0.75 + (f.Phi-0.75)*clamp((f.Strain-0.002)/0.003, 0, 1)
	return f
}

// cracking gives the moment that the least steel must be able to carry (AASHTO LRFD 5.6.3.3).
type cracking struct{ stressKsi, compositeIn3, bareIn3 float64 }

func (c *Concrete) cracking(sense Sense, s strands) cracking {
	// 0.75 is the ratio of yield to tensile strength of A706 bars, which is the stricter one.
	const γ3 = 0.75
	switch {
	case s.Prestress != nil:
		return cracking{1.6*c.ruptureKsi() + 1.1*s.bottomKsi, c.compositeIn3(), c.bareIn3()}
	case sense == Hogging:
		top := c.CompositeIn4 / (c.heightIn - c.CompositeCentroidIn)
		return cracking{1.6 * γ3 * c.ruptureKsi(), top, top}
	default:
		return cracking{1.6 * γ3 * c.ruptureKsi(), c.compositeIn3(), c.compositeIn3()}
	}
}

func (c cracking) kipFt(d Dead) float64 {
	return max(c.stressKsi*c.compositeIn3/12-d.Bare*(c.compositeIn3/c.bareIn3-1), c.stressKsi*c.bareIn3/12)
}

// lightness is K = φMn ÷ the lesser of Mcr and 1.33·Mu, at most 1 (MBE 6A.5.6), at the load Mu = K·φMn that uses
// the section up.
func (f *Flexure) lightness(d Dead) float64 {
	return clamp(f.Phi*f.NominalKipFt/f.cracking.kipFt(d), 1/math.Sqrt(1.33), 1)
}

// KipFt implements Limit.
func (f *Flexure) KipFt(d Dead) float64 { return f.lightness(d) * f.Phi * f.NominalKipFt }

// Sheet implements Limit.
func (f *Flexure) Sheet(d Dead) Sheet {
	sheet := Sheet{Rule: "Flexure of reinforced concrete", Source: "AASHTO LRFD 5.6.3", AxisIn: f.heightIn - f.AxisIn}
	if f.sense == Hogging {
		sheet.AxisIn = f.AxisIn
	}
	terms := append(make([]Term, 0, 20), Term{"f′c", f.fcKsi, ksi})
	if area := f.steel.barsIn2(); area > 0 {
		terms = append(terms, Term{"As", area, in2}, Term{"fy", f.steel.fyKsi, ksi})
		if f.steel.share < 1 {
			sheet.Notes = append(sheet.Notes, "As counts bars that stop nearby only as far as they have developed")
		}
	}
	if s := f.steel.strands; s.Prestress != nil {
		sheet.Rule = "Flexure of prestressed concrete"
		terms = append(s.appendTerms(terms), Term{"Aps", s.developedIn2, in2}, Term{"fps", f.StrandKsi, ksi})
		sheet.Notes = append(sheet.Notes, s.notes()...)
	}
	terms = append(terms, Term{"de", f.DeIn, inch}, Term{"c", f.AxisIn, inch}, Term{"a", f.BlockIn, inch},
		Term{"εt", f.Strain, ""}, Term{"Mn", f.NominalKipFt, kipFt}, Term{"φf", f.Phi, ""})
	sheet.Terms = terms
	if k := f.lightness(d); k < 1 {
		sheet.Terms = append(sheet.Terms, Term{"Mcr", f.cracking.kipFt(d), kipFt}, Term{"K", k, ""})
		sheet.Notes = append(sheet.Notes, "K reduces a section that has less than the least steel (MBE 6A.5.6)")
	}
	return sheet
}

func (t *tensionSteel) barsIn2() float64 {
	var area float64
	for _, layer := range t.bars {
		area += t.share * layer.AreaIn2
	}
	return area
}
