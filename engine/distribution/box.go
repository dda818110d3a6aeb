package distribution

import (
	"cmp"
	"fmt"
	"math"

	"github.com/spanpass/spanpass/engine/bridge"
)

// Box is one box girder, or one web of a multicell box with its share of the flanges.
type Box struct {
	Arrangement      bridge.Arrangement
	WidthIn, DepthIn float64
	// InertiaIn4 is I, and TorsionIn4 is J.
	InertiaIn4, TorsionIn4 float64
	// OuterWebFt runs from the middle of the exterior girder out to that of its outer web.
	// OverhangFt runs from the middle of the exterior girder to the edge of the deck.
	OuterWebFt, OverhangFt float64
}

func (b Box) adjacent() bool {
	return b.Arrangement != bridge.SpreadBoxes && b.Arrangement != bridge.Multicell
}

// Lanes holds a girder's factors with one lane loaded and with more, each with multiple presence.
type Lanes struct {
	One, More float64
	// fixed is set for a factor that is the same for any number of lanes, from which presence cannot be taken out.
	fixed bool
}

// outside names a quantity that is out of its range.
func outside(name string, value, low, high float64, unit string) error {
	if within(value, low, high) {
		return nil
	}
	return fmt.Errorf("%s is outside %g to %g%s", name, low, high, unit)
}

// InteriorBox gives an interior box's factors without skew (AASHTO LRFD 4.6.2.2.2b and 4.6.2.2.3a). The geometry must
// have its Box. The error names a limit that is passed, and the factors that come with it must not be relied on.
func (g Geometry) InteriorBox(effect Effect) (Lanes, error) {
	s, l, d, count := g.SpacingFt, g.SpanFt, g.Box.DepthIn, float64(g.Girders)
	slender := power(d/(12*l), 0.1)
	switch {
	case g.Box.adjacent():
		return g.adjacentBox(effect)
	case g.Box.Arrangement == bridge.SpreadBoxes:
		err := cmp.Or(outside("the spacing", s, 6, 18, " ft"), outside("the span", l, 20, 140, " ft"),
			outside("the depth", d, 18, 65, " in"), outside("the number of boxes", count, 3, 60, ""))
		if effect == Shear {
			return Lanes{One: power(s/10, 0.6) * slender, More: power(s/7.4, 0.8) * slender}, err
		}
		k := s * d / (12 * l * l)
		return Lanes{One: power(s/3, 0.35) * power(k, 0.25), More: power(s/6.3, 0.6) * power(k, 0.125)}, err
	case effect == Shear:
		err := cmp.Or(outside("the spacing of the webs", s, 6, 13, " ft"), outside("the span", l, 20, 240, " ft"),
			outside("the depth", d, 35, 110, " in"), outside("the number of cells", count-1, 3, 59, ""))
		return Lanes{One: power(s/9.5, 0.6) * slender, More: power(s/7.3, 0.9) * slender}, err
	default:
		err := cmp.Or(outside("the spacing of the webs", s, 7, 13, " ft"), outside("the span", l, 60, 240, " ft"),
			outside("the number of cells", count-1, 3, 59, ""))
		cells := min(count-1, 8)
		return Lanes{
			One:  (1.75 + s/3.6) * power(l, -0.35) * power(cells, -0.45),
			More: power(13/cells, 0.3) * s / 5.8 * power(l, -0.25),
		}, err
	}
}

func (g Geometry) adjacentBox(effect Effect) (Lanes, error) {
	box, l, count := g.Box, g.SpanFt, float64(g.Girders)
	b, twist := box.WidthIn, box.InertiaIn4/box.TorsionIn4
	err := cmp.Or(outside("the width of a beam", b, 35, 60, " in"), outside("the span", l, 20, 120, " ft"),
		outside("the number of beams", count, 5, 20, ""))
	switch {
	case box.Arrangement == bridge.AdjacentLoose:
		return Lanes{}, fmt.Errorf("the arrangement is %s", box.Arrangement)
	case effect == Shear:
		err = cmp.Or(err, outside("I", box.InertiaIn4, 40000, 610000, " in⁴"),
			outside("J", box.TorsionIn4, 25000, 610000, " in⁴"))
		return Lanes{
			One:  power(b/(130*l), 0.15) * power(twist, 0.05),
			More: power(b/156, 0.4) * power(b/(12*l), 0.1) * power(twist, 0.05) * max(b/48, 1),
		}, err
	case box.Arrangement == bridge.AdjacentKeyed:
		lanes, width := float64(g.Lanes()), (count-1)*g.SpacingFt+2*box.OverhangFt
		c := min(math.Sqrt(1.2*twist)*min(width/l, 1), 5)
		factor := g.SpacingFt / (11.5 - lanes + 1.4*lanes*(1-0.2*c)*(1-0.2*c))
		return Lanes{factor, factor, true}, cmp.Or(outside("the skew", g.SkewDeg, -45, 45, "°"),
			outside("the number of lanes", lanes, 1, 6, ""), outside("the number of beams", count, 4, 60, ""))
	default:
		k := max(2.5*power(count, -0.2), 1.5)
		return Lanes{
			One:  k * math.Sqrt(b/(33.3*l)) * power(twist, 0.25),
			More: k * power(b/305, 0.6) * power(b/(12*l), 0.2) * power(twist, 0.06),
		}, err
	}
}

// ExteriorBox is InteriorBox for an exterior box. One is zero where the lever rule takes its place.
func (g Geometry) ExteriorBox(effect Effect) (Lanes, error) {
	f, err := g.InteriorBox(effect)
	de, b := g.CurbOffsetFt-g.Box.OuterWebFt, g.Box.WidthIn
	const curb = "the curb's distance beyond the outer web"
	switch spread := g.Box.Arrangement == bridge.SpreadBoxes; {
	case g.Box.adjacent() && effect == Shear:
		f.One, f.More = f.One*max(1.25+de/20, 1), f.More*(1+math.Sqrt(max(de+b/12-2, 0)/40))*min(48/b, 1)
		return f, cmp.Or(err, outside(curb, de, -25, 2, " ft"))
	case g.Box.adjacent():
		f.One, f.More = f.One*max(1.125+de/30, 1), f.More*max(1.04+de/25, 1)
		return f, cmp.Or(err, outside(curb, de, -25, 2, " ft"))
	case spread && effect == Shear:
		return Lanes{More: f.More * (0.8 + de/10)}, cmp.Or(err, outside(curb, de, 0, 4.5, " ft"))
	case spread:
		return Lanes{More: f.More * (0.97 + de/28.5)}, cmp.Or(err, outside(curb, de, 0, 4.5, " ft"))
	case effect == Shear:
		return Lanes{More: f.More * (0.64 + de/12.5)}, cmp.Or(err, outside(curb, de, -2, 5, " ft"))
	default:
		edge := g.SpacingFt/2 + g.Box.OverhangFt
		err = cmp.Or(err, outside("half a cell with the overhang", edge, 0, g.SpacingFt, " ft"))
		return Lanes{edge / 14, edge / 14, true}, err
	}
}

// boxShearSkew is the increase of shear toward an obtuse corner (AASHTO LRFD 4.6.2.2.3c). Every box takes it.
func (g Geometry) boxShearSkew() (float64, error) {
	s, l, d, t := g.SpacingFt, g.SpanFt, g.Box.DepthIn, tan(math.Abs(g.SkewDeg))
	switch {
	case g.Box.adjacent():
		err := cmp.Or(outside("the depth", d, 17, 60, " in"), outside("the span", l, 20, 120, " ft"))
		return 1 + 12*l/(90*d)*math.Sqrt(t), err
	case g.Box.Arrangement == bridge.SpreadBoxes:
		err := cmp.Or(outside("the spacing", s, 6, 11.5, " ft"), outside("the span", l, 20, 140, " ft"),
			outside("the depth", d, 18, 65, " in"))
		return 1 + math.Sqrt(l*d/12)*t/(6*s), err
	default:
		return 1 + (0.25+12*l/(70*d))*t, nil
	}
}

func (g Geometry) boxShare(c Case) (Share, error) {
	if err := g.plateLimit(c); err != nil {
		return Share{}, err
	}
	factors := g.InteriorBox
	if c.Exterior {
		factors = g.ExteriorBox
	}
	f, err := factors(c.Effect)
	var share Share
	switch {
	case err != nil && g.Box.Arrangement == bridge.Multicell:
		return Share{}, err
	case err != nil:
		share.Fallback = whyNotStandard(err)
		g.leverForBoxes(&share, c, g.loadedLanes(c))
	default:
		share = f.share(c, string(g.Box.Arrangement))
		g.reduceForSkew(&share, c)
		// An unusual axle may put a wheel nearer the curb than the equations did.
		if c.Exterior && (f.One == 0 || !ordinary(c.GapsFt)) {
			g.leverForBoxes(&share, c, 1)
		}
	}
	if c.Effect != Shear || g.SkewDeg == 0 {
		return share, nil
	}
	skew, err := g.boxShearSkew()
	if err != nil {
		return Share{}, fmt.Errorf("the skew correction for shear does not hold, as %w", err)
	}
	share.Factor *= skew
	share.Rule += ", raised for skew"
	return share, nil
}

func (f Lanes) share(c Case, name string) Share {
	switch {
	case c.Traffic == AllLanes && f.More > f.One:
		return Share{Factor: f.More, Rule: name + ", two or more lanes"}
	case c.Traffic == AllLanes || f.fixed:
		return Share{Factor: f.One, Rule: name + ", one lane"}
	default:
		return Share{Factor: f.One / MultiplePresence(1), Rule: name + ", one lane ÷ 1.2"}
	}
}

// leverForBoxes raises a share to the lever rule's. A wheel anywhere on a beam that stands alone is all that beam's.
func (g Geometry) leverForBoxes(share *Share, c Case, mostLanes int) {
	margin, wheelsFt := g.nearestCurb(c)
	for lanes := 1; lanes <= mostLanes; lanes++ {
		lever := g.InteriorLever(c.GapsFt, lanes)
		if c.Exterior {
			lever, share.WheelsFt = g.ExteriorLever(c.GapsFt, lanes, margin), wheelsFt
		}
		share.raise(c.presence(lanes)*lever, "lever rule")
	}
	if g.Box.Arrangement == bridge.AdjacentLoose {
		share.raise(c.presence(1)*g.onOneBeam(c.GapsFt), "the wheels on one beam")
	}
	share.raise(1/float64(g.Girders), "an even share")
}

// onOneBeam is the greatest share of an axle's wheel sets that fits within a beam's width.
func (g Geometry) onOneBeam(gapsFt []float64) float64 {
	most := 1
	for i := range gapsFt {
		var width float64
		for n, gap := range gapsFt[i:] {
			width += gap
			if width < g.SpacingFt {
				most = max(most, n+2)
			}
		}
	}
	return float64(most) / float64(len(gapsFt)+1)
}
