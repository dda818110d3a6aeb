package plot

import (
	"fmt"
	"slices"

	"github.com/spanpass/spanpass/engine/bridge"
	"github.com/spanpass/spanpass/engine/rating"
	"github.com/spanpass/spanpass/engine/vehicle"
)

// CrossSection draws the deck and girders, with the wheels where they govern a check. It is empty
// if the model has neither girders nor a slab, or it or the vehicle is invalid.
func CrossSection(m bridge.Model, v vehicle.Vehicle, check rating.Check) string {
	switch {
	case m.Girders == nil && m.SlabBridge == nil || m.Validate() != nil || v.Validate() != nil:
		return ""
	case m.SlabBridge != nil:
		return slabCrossSection(m, v, check)
	}
	const deckTop, deckBottom, foot, below = 96.0, 106.0, 140.0, 176.0
	g := m.Girders
	outer := float64(g.Count-1) * g.SpacingFt / 2
	roadway, hasCurbs := m.RoadwayFt()
	edge := max(outer, roadway/2) + 0.5
	if g.OverhangFt != nil {
		edge = outer + *g.OverhangFt
	}
	wheels, caption := wheelsOf(v, check)
	reach := max(edge, 1-wheels[0], wheels[len(wheels)-1]+1)
	across := scale{-reach, reach, margin, width - margin}

	var c canvas
	c.line(pen{faint, 1, "8 3 2 3"}, point{width / 2, 66}, point{width / 2, foot + 4})
	c.box(faint, across.at(-edge), deckTop, across.at(edge), deckBottom)
	summary := fmt.Sprintf("%d girders at %s ft", g.Count, number(g.SpacingFt))
	if hasCurbs {
		summary += ", " + number(roadway) + " ft between curbs"
		for _, side := range []float64{-1, 1} {
			c.box(faint, across.at(side*roadway/2), deckTop-18, across.at(side*edge)+side*2, deckTop)
		}
	}
	places := make([]float64, g.Count)
	for i := range places {
		x, steel := across.at(float64(i)*g.SpacingFt-outer), pen{ink, 2.5, ""}
		if check.Girder == rating.Exterior && i == 0 || check.Girder == rating.Interior && i == g.Count/2 {
			steel = pen{warning, 4, ""}
			c.text(warning, middle, point{x, foot + 20}, string(check.Girder))
		}
		flange := min(8, (across.at(g.SpacingFt)-across.at(0))/3)
		if g.Arrangement == "" {
			c.line(steel, point{x - flange, deckBottom + 1}, point{x + flange, deckBottom + 1}, point{x, deckBottom + 1},
				point{x, foot}, point{x - flange, foot}, point{x + flange, foot})
		} else {
			left, right := x-1.3*flange, x+1.3*flange
			c.line(steel, point{left, deckBottom + 1}, point{left, foot}, point{right, foot}, point{right, deckBottom + 1})
		}
		places[i] = x
	}
	c.dimension(below, places)
	c.text(ink, middle, point{width / 2, below + 19}, summary)
	c.axle(wheels, across, deckTop)
	c.text(ink, start, point{margin / 2, 20}, caption)
	return c.svg("Cross-section of bridge "+m.ID+": "+summary+". "+caption, 206)
}

func slabCrossSection(m bridge.Model, v vehicle.Vehicle, check rating.Check) string {
	const top, bottom = 96.0, 116.0
	edge, curb := m.SlabBridge.WidthFt/2, m.SlabBridge.RoadwayFt/2
	wheels, caption := wheelsOf(v, check)
	reach := max(edge, 1-wheels[0], wheels[len(wheels)-1]+1)
	across := scale{-reach, reach, margin, width - margin}
	summary := fmt.Sprintf("A slab %s ft wide, %s ft between curbs", number(2*edge), number(2*curb))

	var c canvas
	c.box(faint, across.at(-edge), top, across.at(edge), bottom)
	for _, side := range []float64{-1, 1} {
		c.box(faint, across.at(side*curb), top-18, across.at(side*edge)+side*2, top)
	}
	c.text(ink, middle, point{width / 2, bottom + 22}, summary)
	c.axle(wheels, across, top)
	c.text(ink, start, point{margin / 2, 20}, caption)
	return c.svg("Cross-section of bridge "+m.ID+": "+summary+". "+caption, bottom+34)
}

// wheelsOf centers the check's axle, or else the widest, if the check does not place it.
func wheelsOf(v vehicle.Vehicle, check rating.Check) (wheelsFt []float64, caption string) {
	if len(check.WheelsFt) > 0 {
		return check.WheelsFt, "Wheels where they govern"
	}
	i := slices.IndexFunc(v.Axles, func(a vehicle.Axle) bool { return a.TrackFt() == v.TrackFt() })
	if check.Axle >= 1 && check.Axle <= len(v.Axles) {
		i = check.Axle - 1
	}
	wheelsFt = []float64{-v.Axles[i].TrackFt() / 2}
	for k, gap := range v.Axles[i].Gaps() {
		wheelsFt = append(wheelsFt, wheelsFt[k]+gap)
	}
	return wheelsFt, "Wheels shown centered; the check holds wherever they are"
}

func (c *canvas) axle(wheelsFt []float64, across scale, road float64) {
	c.line(pen{load, 3, ""}, point{across.at(wheelsFt[0]), road - 14}, point{across.at(wheelsFt[len(wheelsFt)-1]), road - 14})
	gaps := labels{canvas: c, rows: []float64{road - 36}}
	for i, at := range wheelsFt {
		c.box(load, across.at(at-0.8), road-28, across.at(at+0.8), road)
		if i > 0 {
			gaps.add(load, across.at((wheelsFt[i-1]+at)/2), number(at-wheelsFt[i-1])+" ft")
		}
	}
}
