// Package girder turns a bridge model into one girder's beam lines, sections and dead loads.
//
// Loads act in stages: DC1 on the bare section, DC2 and DW on the long-term section, and live
// load on the short-term section. Spans count from 0, as in package beam.
package girder

import (
	"cmp"
	"errors"
	"reflect"
	"slices"
	"sort"

	"github.com/spanpass/spanpass/engine/beam"
	"github.com/spanpass/spanpass/engine/bridge"
)

// Girder is one girder line. It never changes, and is safe for concurrent use.
type Girder struct {
	live      *beam.Line
	stretches []Stretch

	dc1, composite beam.Diagram
	dc2Klf, dwKlf  float64

	lacksDC1, lacksDC2, lacksDW              bool
	lacksInertia, partInertia, lacksErection bool
}

// maxSlices bounds the work that a model's tapers can ask for.
const maxSlices = 50000

// Interior is an interior girder of the model.
// An invalid model is an error. The caller must not change the model afterward.
func Interior(m bridge.Model) (*Girder, error) { return build(m, false) }

// Exterior is an exterior girder of the model.
// An invalid model is an error. The caller must not change the model afterward.
func Exterior(m bridge.Model) (*Girder, error) {
	if err := m.Validate(); err != nil {
		return nil, err
	}
	if e := m.Exterior; e != nil {
		if e.DC2Klf != nil {
			m.DC2Klf, m.NoDC2 = *e.DC2Klf, *e.DC2Klf == 0
		}
		if e.DWKlf != nil {
			m.DWKlf, m.NoDW = *e.DWKlf, *e.DWKlf == 0
		}
		if len(e.Segments) > 0 {
			m.Segments = e.Segments
		}
	}
	return build(m, true)
}

func build(m bridge.Model, exterior bool) (*Girder, error) {
	if err := m.Validate(); err != nil {
		return nil, err
	}
	g := &Girder{stretches: layOut(m, m.Segments, exterior), dc2Klf: m.DC2Klf, dwKlf: m.DWKlf}
	var parts []slice
	for i := range g.stretches {
		s := &g.stretches[i]
		parts = s.slices(parts, s.FromFt, s.ToFt, 0)
		if len(parts) > maxSlices {
			return nil, errors.New("the segments have too many steep tapers to analyze")
		}
	}
	g.noteGaps(m, parts)
	var lines [stages]*beam.Line
	for stage := range lines {
		var err error
		if lines[stage], err = line(m, parts, stage); err != nil {
			return nil, err
		}
	}
	g.live = lines[shortTerm]
	g.composite = lines[longTerm].Distributed(func(float64) float64 { return 1 })
	g.dc1 = lines[bare].Distributed(func(x float64) float64 {
		return parts[sort.Search(len(parts)-1, func(i int) bool { return parts[i].toFt > x })].dc1Klf
	})
	return g, nil
}

func (g *Girder) noteGaps(m bridge.Model, parts []slice) {
	g.lacksDC1 = slices.ContainsFunc(parts, func(p slice) bool { return p.dc1Klf == 0 })
	g.lacksDC2, g.lacksDW = m.DC2Klf == 0 && !m.NoDC2, m.DWKlf == 0 && !m.NoDW
	prestressed := m.Material == bridge.Prestressed || m.Material == bridge.PrestressedConcrete ||
		anySection(m, func(s bridge.Section) bool { return s.Strands != nil })
	g.lacksErection = prestressed && m.HasContinuousPier() && m.MadeContinuous == nil
	if m.Continuous && len(m.SpansFt) > 1 && len(m.Sections) > 1 {
		g.lacksInertia = slices.ContainsFunc(parts, func(p slice) bool { return p.inertia[shortTerm] == 0 })
		g.partInertia = g.lacksInertia && slices.ContainsFunc(parts, func(p slice) bool { return p.inertia[shortTerm] > 0 })
	}
}

func line(m bridge.Model, parts []slice, stage int) (*beam.Line, error) {
	if stage == bare && m.MadeContinuous != nil && *m.MadeContinuous {
		m.Continuous = false
	}
	spans := make([]beam.Span, len(m.SpansFt))
	for i, length := range m.SpansFt {
		spans[i] = beam.Span{LengthFt: length, Continuous: m.ContinuousAfter(i + 1)}
	}
	steps := make([]beam.Step, len(parts))
	for i, p := range parts {
		steps[i] = beam.Step{ToFt: p.toFt, Inertia: cmp.Or(p.inertia[stage], 1)}
	}
	return beam.New(spans, steps)
}

// Equal reports whether two girders have the same spans, sections and loads.
func (g *Girder) Equal(other *Girder) bool { return reflect.DeepEqual(g, other) }

// Line is the beam line that carries live load.
func (g *Girder) Line() *beam.Line { return g.live }

// Stretches lists the girder's lengths of one section or one taper, in order.
func (g *Girder) Stretches() []Stretch { return slices.Clone(g.stretches) }

// Missing names what the model lacks for the girder's dead-load forces. It is empty if they are known.
func (g *Girder) Missing() string {
	switch {
	case g.lacksDC1:
		return "the girder's own weight (dc1_klf)"
	case g.lacksInertia:
		return "the stiffness of every section (inertia_in4)"
	case g.lacksDC2:
		return "the weight of the barriers (dc2_klf, which may be 0)"
	case g.lacksDW:
		return "the weight of the wearing surface (dw_klf, which may be 0)"
	case g.lacksErection:
		return "whether its girders were erected as simple spans (made_continuous)"
	default:
		return ""
	}
}

// Dead holds one effect of the three dead loads, unfactored.
type Dead struct {
	DC1, DC2, DW float64
}

// Dead gives the dead-load moments and shears at a station of a span.
// It panics unless the span, counted from 0, is one of the model's. A station outside the span is moved to its
// nearer end.
func (g *Girder) Dead(span int, xFt float64) (moment, shear Dead) {
	m1, v1 := g.dc1.At(span, xFt)
	m2, v2 := g.composite.At(span, xFt)
	return Dead{m1, g.dc2Klf * m2, g.dwKlf * m2}, Dead{v1, g.dc2Klf * v2, g.dwKlf * v2}
}

// Envelope is the envelope of a load of the girder's Line, with each change of section among its stations.
// A station off the girder is an error, and so is a continuous girder that gives only some of its stiffness.
func (g *Girder) Envelope(load beam.Load, alsoFt ...float64) (beam.Envelope, error) {
	if g.partInertia {
		return beam.Envelope{}, errors.New("some sections of the continuous girder give inertia_in4 and others do not")
	}
	stations := slices.Clone(alsoFt)
	for i := range g.stretches {
		stations = append(stations, g.stretches[i].ToFt)
	}
	return g.live.Envelope(load, stations...)
}
