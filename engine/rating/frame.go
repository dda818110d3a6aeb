package rating

import (
	"math"
	"slices"

	"github.com/spanpass/spanpass/engine/beam"
	"github.com/spanpass/spanpass/engine/bridge"
	"github.com/spanpass/spanpass/engine/girder"
)

// frame is a girder laid out for rating.
type frame struct {
	girder *girder.Girder
	line   *beam.Line
	steel  bool
	spans  []spanFrame
}

type spanFrame struct {
	zones    []*zone
	groups   []group
	bearings []bearing
}

// zone is a length of one span with a single distribution factor for each effect.
//
// For any position of the vehicle, shear is monotonic along a span and moment is concave. So
// within a zone of one section shear and negative moment govern at an end, and only positive
// moment needs a search between the stations.
type zone struct {
	span    int
	stretch girder.Stretch
	// stations run from the zone's start to its end. The middle is not among them.
	stations []station
	middle   station
	// spanFt and negativeSpanFt are L in the distribution factors.
	spanFt, negativeSpanFt float64
}

type station struct {
	x             float64
	section       girder.Section
	moment, shear girder.Dead
}

// zonesPerTaper keeps the larger factor of a zone's two ends close to the factor anywhere in it.
const zonesPerTaper = 8

func newFrame(m bridge.Model, g *girder.Girder) *frame {
	f := &frame{girder: g, line: g.Line(), spans: make([]spanFrame, len(m.SpansFt))}
	stretches := g.Stretches()
	f.steel = m.Material == bridge.Steel ||
		m.Material == "" && slices.ContainsFunc(stretches, func(s girder.Stretch) bool { return s.At(s.FromFt).FyKsi > 0 })
	uniform := f.line.Distributed(func(float64) float64 { return 1 })
	for _, s := range stretches {
		sagsFrom, sagsTo := f.sagging(uniform, s.Span)
		cuts := []float64{s.FromFt, s.ToFt, sagsFrom, sagsTo}
		for i := 1.0; s.Tapered() && i < zonesPerTaper; i++ {
			cuts = append(cuts, s.FromFt+(s.ToFt-s.FromFt)*i/zonesPerTaper)
		}
		cuts = between(cuts, s.FromFt, s.ToFt)
		for i := 1; i < len(cuts); i++ {
			z := f.newZone(s, cuts[i-1], cuts[i])
			z.spanFt, z.negativeSpanFt = m.SpansFt[s.Span], m.SpansFt[s.Span]
			if z.middle.x < sagsFrom && f.line.ContinuousAt(s.Span) {
				z.negativeSpanFt = (z.spanFt + m.SpansFt[s.Span-1]) / 2
			} else if z.middle.x > sagsTo && f.line.ContinuousAt(s.Span+1) {
				z.negativeSpanFt = (z.spanFt + m.SpansFt[s.Span+1]) / 2
			}
			f.spans[s.Span].zones = append(f.spans[s.Span].zones, z)
		}
	}
	for span := range f.spans {
		f.spans[span].groups, f.spans[span].bearings = f.groups(span), f.bearings(span)
	}
	return f
}

// sagging gives the points of contraflexure of a uniform load. They meet if the whole span hogs.
func (f *frame) sagging(uniform beam.Diagram, span int) (from, to float64) {
	start := f.line.SupportFt(span)
	moment, shear := uniform.At(span, start)
	half := math.Sqrt(max(0, shear*shear+2*moment))
	return start + shear - half, start + shear + half
}

// between orders the places that lie clear of both ends and of each other, and adds the ends.
func between(places []float64, from, to float64) []float64 {
	const clearFt = 1e-4
	slices.Sort(places)
	kept := []float64{from}
	for _, x := range places {
		if x > kept[len(kept)-1]+clearFt && x < to-clearFt {
			kept = append(kept, x)
		}
	}
	return append(kept, to)
}

func (f *frame) newZone(s girder.Stretch, from, to float64) *zone {
	z := &zone{span: s.Span, stretch: s}
	for _, x := range between(f.line.TenthPoints(nil, s.Span), from, to) {
		z.stations = append(z.stations, f.station(z, x))
	}
	z.middle = f.station(z, (from+to)/2)
	return z
}

func (f *frame) station(z *zone, x float64) station {
	moment, shear := f.girder.Dead(z.span, x)
	return station{x, z.stretch.At(x), moment, shear}
}

func (z *zone) first() *station { return &z.stations[0] }
func (z *zone) last() *station  { return &z.stations[len(z.stations)-1] }

// group is the two limits whose worse makes one check: both flanges, or both senses of shear.
type group [2]limit

func (f *frame) groups(span int) []group {
	kinds := []Kind{Flexure}
	hasModuli := func(z *zone) bool { return bottom.of(z.middle.section.Bare) > 0 || top.of(z.middle.section.Bare) > 0 }
	if f.steel && slices.ContainsFunc(f.spans[span].zones, hasModuli) {
		kinds = append(kinds, Service)
	}
	groups := []group{{{kind: Shear, sign: 1}, {kind: Shear, sign: -1}}}
	for _, kind := range kinds {
		groups = append(groups, group{{kind, 1, bottom}, {kind, 1, top}})
		if f.line.ContinuousAt(span) || f.line.ContinuousAt(span+1) {
			groups = append(groups, group{{kind, -1, bottom}, {kind, -1, top}})
		}
	}
	return groups
}
