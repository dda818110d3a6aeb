package plot

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/spanpass/spanpass/engine/bridge"
)

// sectionDrawing is to scale. Places on it are in inches, from the middle of the underside.
type sectionDrawing struct {
	canvas
	perInch, groundY float64
	callouts         []callout
}

// callout names what lies at a place.
type callout struct {
	at   point
	text string
}

const sectionMiddleX, calloutX = 150.0, 300.0

func (d *sectionDrawing) at(acrossIn, heightIn float64) point {
	return point{sectionMiddleX + acrossIn*d.perInch, d.groundY - heightIn*d.perInch}
}

func (d *sectionDrawing) name(acrossIn, heightIn float64, format string, values ...float64) {
	words := make([]any, len(values))
	for i, value := range values {
		words[i] = strings.TrimRight(strings.TrimRight(fmt.Sprintf("%.3f", value), "0"), ".")
	}
	d.callouts = append(d.callouts, callout{d.at(acrossIn, heightIn), fmt.Sprintf(format, words...)})
}

// solid fills an outline that is symmetric about the middle.
func (d *sectionDrawing) solid(fill string, levels ...bridge.Level) {
	var points []point
	for _, l := range levels {
		points = append(points, d.at(l.WidthIn/2, l.HeightIn))
	}
	for _, l := range slices.Backward(levels) {
		points = append(points, d.at(-l.WidthIn/2, l.HeightIn))
	}
	d.polygon(fill, points...)
	d.line(pen{ink, 1, ""}, append(points, points[0])...)
}

func (d *sectionDrawing) plate(fill string, bottomIn, thicknessIn, widthIn float64) {
	d.solid(fill, bridge.Level{HeightIn: bottomIn, WidthIn: widthIn},
		bridge.Level{HeightIn: bottomIn + thicknessIn, WidthIn: widthIn})
}

func drawSection(s bridge.Section, axisIn float64) string {
	slab := cmp.Or(s.Slab, &bridge.Slab{})
	girderIn, widthIn := extent(s)
	heightIn := girderIn + slab.HaunchIn + slab.ThicknessIn
	widthIn = max(widthIn, slab.WidthIn)
	const topY, mostWide, mostHigh = 20.0, 250.0, 220.0
	d := sectionDrawing{perInch: min(mostWide/widthIn, mostHigh/heightIn)}
	d.groundY = topY + heightIn*d.perInch
	if s.Slab != nil {
		d.plate(pale, heightIn-slab.ThicknessIn, slab.ThicknessIn, slab.WidthIn)
		d.name(slab.WidthIn/2, heightIn-slab.ThicknessIn/2, "Slab %s × %s in", slab.WidthIn, slab.ThicknessIn)
	}
	if s.Plates != nil {
		d.steel(*s.Plates)
	} else {
		d.concrete(s, heightIn)
	}
	if slab.BarsIn2 > 0 {
		d.bars(slab.BarsIn2, slab.BarsHeightIn, slab.WidthIn)
	}
	if axisIn > 0 {
		d.line(pen{warning, 1.5, "6 3"}, d.at(-widthIn/2-4/d.perInch, axisIn), d.at(widthIn/2, axisIn))
		d.name(widthIn/2, axisIn, "Neutral axis, %s in up", float64(int(10*axisIn+0.5))/10)
	}
	summary, bottomY := d.writeCallouts(topY)
	return d.svg("Section of the girder: "+summary, max(bottomY, d.groundY)+topY)
}

func extent(s bridge.Section) (heightIn, widthIn float64) {
	if p := s.Plates; p != nil {
		top, bottom := cmp.Or(p.TopCover, &bridge.Flange{}), cmp.Or(p.BottomCover, &bridge.Flange{})
		return p.DepthIn(), max(p.TopFlange.WidthIn, p.BottomFlange.WidthIn, top.WidthIn, bottom.WidthIn)
	}
	for _, l := range s.Concrete.Outline() {
		widthIn = max(widthIn, l.WidthIn)
	}
	return s.Concrete.HeightIn(), widthIn
}

func (d *sectionDrawing) steel(p bridge.Plates) {
	var heightIn float64
	flange := func(name string, f *bridge.Flange) {
		if f != nil {
			d.plate(ink, heightIn, f.ThicknessIn, f.WidthIn)
			d.name(f.WidthIn/2, heightIn+f.ThicknessIn/2, name+" %s × %s in", f.WidthIn, f.ThicknessIn)
			heightIn += f.ThicknessIn
		}
	}
	flange("Cover plate", p.BottomCover)
	flange("Flange", &p.BottomFlange)
	d.plate(ink, heightIn, p.Web.DepthIn, p.Web.ThicknessIn)
	d.name(p.Web.ThicknessIn/2, heightIn+p.Web.DepthIn/2, "Web %s × %s in", p.Web.DepthIn, p.Web.ThicknessIn)
	heightIn += p.Web.DepthIn
	flange("Flange", &p.TopFlange)
	flange("Cover plate", p.TopCover)
}

func (d *sectionDrawing) concrete(s bridge.Section, heightIn float64) {
	c, outline := *s.Concrete, s.Concrete.Outline()
	if c.Shape == bridge.Box {
		// The outline has both webs as one, and the drawing puts them back at the sides.
		outerIn := min(outline[0].WidthIn, c.FlangeWidthIn)
		outline[2].WidthIn, outline[3].WidthIn = outerIn, outerIn
		d.solid(pale, outline...)
		d.plate("#fff", c.BottomFlangeIn, c.DepthIn-c.FlangeIn-c.BottomFlangeIn, outerIn-c.WebIn)
	} else {
		d.solid(pale, outline...)
	}
	widthAt := func(heightIn float64) float64 {
		i := slices.IndexFunc(outline, func(l bridge.Level) bool { return l.HeightIn >= heightIn })
		if i < 1 {
			return cmp.Or(s.Slab, &bridge.Slab{WidthIn: outline[0].WidthIn}).WidthIn
		}
		return min(outline[i-1].WidthIn, outline[i].WidthIn)
	}
	if middleIn := c.HeightIn() / 2; c.Shape.Standard() {
		d.name(widthAt(middleIn)/2, middleIn, strings.ToUpper(string(c.Shape))+", %s in deep", c.HeightIn())
	} else {
		d.name(widthAt(middleIn)/2, middleIn, "%s in deep, web %s in", c.DepthIn, c.WebIn)
	}
	if c.FlangeIn > 0 {
		d.name(c.FlangeWidthIn/2, c.DepthIn-c.FlangeIn/2, "Flange %s × %s in", c.FlangeWidthIn, c.FlangeIn)
	}
	for _, layer := range *cmp.Or(s.Bars, &bridge.BarLayers{}) {
		d.bars(layer.AreaIn2, heightIn-layer.DepthIn, widthAt(heightIn-layer.DepthIn))
	}
	if s.Strands == nil {
		return
	}
	counts, total := map[float64]int{}, 0
	for _, row := range s.Strands.Rows {
		counts[row.HeightIn], total = counts[row.HeightIn]+row.Count, total+row.Count
	}
	var sumIn float64
	for _, row := range s.Strands.Rows {
		sumIn += float64(row.Count) * row.HeightIn
		n := float64(counts[row.HeightIn])
		pitchIn := min(2, outline[0].WidthIn/(n+1))
		for i := range counts[row.HeightIn] {
			d.circle(load, d.at((float64(i)-(n-1)/2)*pitchIn, row.HeightIn), min(max(0.35*d.perInch, 1.2), 3))
		}
		delete(counts, row.HeightIn)
	}
	d.name(outline[0].WidthIn/2, sumIn/float64(total), "%s strands, at midspan", float64(total))
}

func (d *sectionDrawing) bars(areaIn2, heightIn, widthIn float64) {
	d.line(pen{load, 3.5, "3.5 4"}, d.at(-0.42*widthIn, heightIn), d.at(0.42*widthIn, heightIn))
	d.name(0.42*widthIn, heightIn, "Bars, %s in²", areaIn2)
}

// writeCallouts puts each text level with its place, or else as near below as there is room.
func (d *sectionDrawing) writeCallouts(topY float64) (summary string, bottomY float64) {
	slices.SortStableFunc(d.callouts, func(a, b callout) int { return cmp.Compare(a.at.y, b.at.y) })
	const lineY = fontSize + 4
	texts := make([]string, len(d.callouts))
	bottomY = topY - lineY
	for i, c := range d.callouts {
		bottomY, texts[i] = max(c.at.y, bottomY+lineY), c.text
		d.line(pen{faint, 0.6, ""}, c.at, point{calloutX - 20, c.at.y}, point{calloutX - 4, bottomY})
		d.text(ink, start, point{calloutX, bottomY + 0.35*fontSize}, c.text)
	}
	return strings.Join(texts, "; "), bottomY
}
