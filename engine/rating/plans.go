package rating

import (
	"slices"

	"github.com/spanpass/spanpass/engine/beam"
	"github.com/spanpass/spanpass/engine/bridge"
	"github.com/spanpass/spanpass/engine/girder"
	"github.com/spanpass/spanpass/engine/internal/capacity"
)

// plans finds the resistance along a girder, which depends on what lies beside a section as well as on the section.
type plans struct {
	model  bridge.Model
	line   *beam.Line
	pieces []piece
	// spans holds each span's first piece, and then the number of pieces.
	spans []int
	// strongest is the greatest nominal moment that a span's concrete has, in each sense.
	strongest [][2]float64
}

// piece is a stretch, with its sections at its start and its end.
type piece struct {
	girder.Stretch
	ends [2]material
}

// material is a section. Steel and concrete are both nil unless its capacity follows from its plans.
type material struct {
	plans     *bridge.Section
	steel     *capacity.Steel
	concrete  *capacity.Concrete
	prestress *capacity.Prestress
	box       *boxGirder
	// missing names what keeps the rules from a concrete section.
	missing string
}

// mostPieces bounds the work of comparing each section of a span with the others.
const mostPieces = 200

// newPlans is nil if no section has its plans.
func newPlans(m bridge.Model, line *beam.Line, stretches []girder.Stretch) *plans {
	if !slices.ContainsFunc(stretches, func(s girder.Stretch) bool { return s.At(s.FromFt).Plans != nil }) {
		return nil
	}
	p := &plans{model: m, line: line, pieces: make([]piece, len(stretches)), strongest: make([][2]float64, line.Spans())}
	for i, s := range stretches {
		p.pieces[i].Stretch = s
		if s.Span == len(p.spans) {
			p.spans = append(p.spans, i)
		}
	}
	p.spans = append(p.spans, len(stretches))
	for i, s := range stretches {
		start := p.material(i, s.FromFt)
		p.pieces[i].ends = [2]material{start, start}
		if s.Tapered() {
			p.pieces[i].ends[1] = p.material(i, s.ToFt)
		}
		p.noteStrength(i)
	}
	return p
}

func (p *plans) inSpan(span int) []piece { return p.pieces[p.spans[span]:p.spans[span+1]] }

func (p *plans) material(i int, x float64) material {
	section := p.pieces[i].At(x)
	m := material{plans: section.Plans}
	switch {
	case m.plans == nil:
	case m.plans.Plates != nil:
		m.steel = capacity.NewSteel(*m.plans, elastic(&section))
	default:
		m.concrete = capacity.NewConcrete(*m.plans)
		m.box, m.missing = newBoxGirder(p.model, &section, m.concrete), m.concrete.Missing()
		if m.missing == "" && m.plans.Strands != nil {
			m.prestress, m.missing = p.prestress(p.pieces[i].Span, m.concrete)
		}
	}
	return m
}

func (p *plans) materialAt(i int, x float64) material {
	if p.pieces[i].Tapered() {
		return p.material(i, x)
	}
	return p.pieces[i].ends[0]
}

func (p *plans) crowded(span int) bool { return len(p.inSpan(span)) > mostPieces }

// breaks lists the places at which a piece's resistance may step or turn a corner. Some may lie outside it.
func (p *plans) breaks(i int) []float64 {
	if p == nil || p.crowded(p.pieces[i].Span) {
		return nil
	}
	switch m := p.pieces[i].ends[0]; {
	case m.steel != nil:
		return p.steelBreaks(i)
	case m.concrete != nil && m.missing == "":
		return p.concreteBreaks(i)
	default:
		return nil
	}
}

// throughout is the resistance between two breaks, or nil if it varies there.
func (p *plans) throughout(i int, from, to float64) *resistance {
	if p == nil || p.pieces[i].Tapered() {
		return nil
	}
	m := p.pieces[i].ends[0]
	if m.plans == nil || m.concrete != nil && m.missing == "" && !p.developed(i, m, (from+to)/2) {
		return nil
	}
	return p.at(i, from, to)
}

// at is the resistance that holds all the way between two places of a piece that has its plans.
func (p *plans) at(i int, from, to float64) *resistance {
	m := p.materialAt(i, (from+to)/2)
	r := &resistance{material: m}
	if p.crowded(p.pieces[i].Span) {
		m.missing = "a typed capacity, which is needed where a span has over 200 segments"
	}
	if m.steel != nil {
		r.serviceOfSteel()
	}
	switch {
	case m.missing != "":
		r.bending, r.shearMissing = [2]capacity.Bending{{Missing: m.missing}, {Missing: m.missing}}, m.missing
	case m.steel != nil:
		p.resistSteel(r, i, from, to)
	default:
		p.resistConcrete(r, i, (from+to)/2)
	}
	return r
}

func (p *plans) continuous(span int) bool {
	return p.line.ContinuousAt(span) || p.line.ContinuousAt(span+1)
}

func (p *plans) senses(span int) []capacity.Sense {
	if p.continuous(span) {
		return []capacity.Sense{capacity.Sagging, capacity.Hogging}
	}
	return []capacity.Sense{capacity.Sagging}
}

// distance is from a place to the nearest point of a piece.
func (p *piece) distance(x float64) float64 { return max(0, p.FromFt-x, x-p.ToFt) }
