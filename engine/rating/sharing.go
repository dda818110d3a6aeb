package rating

import (
	"cmp"
	"slices"

	"github.com/spanpass/spanpass/engine/bridge"
	"github.com/spanpass/spanpass/engine/distribution"
	"github.com/spanpass/spanpass/engine/internal/wheels"
	"github.com/spanpass/spanpass/engine/vehicle"
)

// sharing is how one girder shares a vehicle, for one effect in one zone.
type sharing struct {
	key sharingKey
	// shares has an entry for each wheel layout, and largest points at the greatest.
	shares   []distribution.Share
	largest  *distribution.Share
	overload bool
	pattern  *pattern
	missing  string
}

type sharingKey struct {
	member  *member
	effect  distribution.Effect
	traffic distribution.Traffic
	spanFt  float64
	// start and end are the sections at the two ends of the zone.
	start, end stiffness
}

// stiffness is what distribution asks of a section.
type stiffness struct {
	kgIn4 float64
	box   *boxGirder
}

func (at *station) stiffness() stiffness {
	if at.plans != nil && at.plans.box != nil {
		return stiffness{box: at.plans.box}
	}
	return stiffness{kgIn4: at.section.KgIn4}
}

func (r *run) sharing(m *member, z *zone, effect distribution.Effect, traffic distribution.Traffic) *sharing {
	key := sharingKey{m, effect, traffic, z.spanFt, z.first().stiffness(), z.last().stiffness()}
	if effect == distribution.NegativeMoment {
		key.spanFt = z.negativeSpanFt
	}
	// Neighboring zones mostly share alike, and comparing a key is quicker than hashing it.
	if last := r.lastSharing[effect]; last != nil && last.key == key {
		return last
	}
	if s, ok := r.sharings[key]; ok {
		r.lastSharing[effect] = s
		return s
	}
	s := &sharing{key: key, shares: make([]distribution.Share, len(r.layouts))}
	r.sharings[key] = s
	for i, gaps := range r.layouts {
		s.shares[i], s.missing = r.share(key, gaps)
		if s.missing != "" {
			return s
		}
		s.overload = s.overload || s.shares[i].Overload
		if i == 0 || s.shares[i].Factor > s.largest.Factor {
			s.largest = &s.shares[i]
		}
	}
	s.pattern = r.pattern(m.frame, s)
	return s
}

const givenRule = "given in the model"

func givenFor(d bridge.Distribution, effect distribution.Effect) float64 {
	switch effect {
	case distribution.Shear:
		return d.Shear
	case distribution.NegativeMoment:
		return cmp.Or(d.NegativeMoment, d.Moment)
	default:
		return d.Moment
	}
}

// share lets the model's factor win. But it was worked out for ordinary wheels on one girder, so it
// is only a floor for a narrow axle, and for an exterior girder that borrows it.
func (r *run) share(key sharingKey, gaps []float64) (share distribution.Share, missing string) {
	own := givenFor(key.member.given, key.effect)
	narrow := vehicle.Axle{WheelGapsFt: gaps}.TrackFt() < vehicle.StandardGapFt-wheels.RoundingFt
	given := distribution.Share{Factor: cmp.Or(own, givenFor(key.member.borrowed, key.effect)), Rule: givenRule}
	if own > 0 && !narrow {
		return given, ""
	}
	share, missing = r.computed(key, gaps)
	noGeometry := r.bridge.model.Girders == nil && r.bridge.model.SlabBridge == nil
	if given.Factor > 0 && (missing == "" && given.Factor >= share.Factor || noGeometry && !narrow) {
		return given, ""
	}
	return share, missing
}

// computed takes the larger of the shares at the two ends of a zone.
func (r *run) computed(key sharingKey, gaps []float64) (share distribution.Share, missing string) {
	c := distribution.Case{
		Exterior: key.member.name == Exterior, FirstInterior: !r.options.ExteriorSkewOnly,
		Effect: key.effect, Traffic: key.traffic, Edition: r.options.Edition, GapsFt: gaps,
	}
	for _, section := range slices.Compact([]stiffness{key.start, key.end}) {
		g, missing := geometry(&r.bridge.model, section, c.Exterior)
		if missing != "" {
			return share, missing
		}
		g.SpanFt = key.spanFt
		end, err := g.Share(c)
		switch {
		case err != nil && section.box == nil && g.Slab.WidthFt == 0:
			return share, "the " + string(key.member.name) + " girder's distribution factor for shear (" + err.Error() + ")"
		case err != nil:
			return share, "a distribution factor that holds here (" + err.Error() + ")"
		case end.Factor > share.Factor:
			share = end
		}
	}
	return share, ""
}

// geometry has all but the span.
func geometry(m *bridge.Model, section stiffness, exterior bool) (g distribution.Geometry, missing string) {
	g = distribution.Geometry{SkewDeg: m.SkewDeg, KgIn4: section.kgIn4, Timber: m.Material == bridge.Timber}
	if m.SlabBridge != nil {
		g.Slab = *m.SlabBridge
		return g, ""
	}
	if m.Girders == nil {
		return g, "the number and spacing of the girders"
	}
	g.Girders, g.SpacingFt = m.Girders.Count, m.Girders.SpacingFt
	if m.Deck != nil {
		g.DeckIn = m.Deck.ThicknessIn
	}
	if m.Girders.CurbOffsetFt != nil {
		g.CurbOffsetFt = *m.Girders.CurbOffsetFt
	}
	switch {
	case (exterior || section.box != nil) && m.Girders.CurbOffsetFt == nil:
		return g, "the place of the curb (curb_offset_ft)"
	case section.box != nil:
		g.Box = section.box.Box
		return g, section.box.missing
	case m.Girders.Arrangement != "":
		return g, "the dimensions of the boxes (concrete)"
	case !g.Timber && g.DeckIn == 0:
		return g, "the deck's thickness (thickness_in)"
	case !g.Timber && g.KgIn4 == 0:
		return g, "the girder's stiffness parameter (kg_in4)"
	default:
		return g, ""
	}
}
