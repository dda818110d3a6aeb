package girder

import (
	"math"
	"testing"

	"github.com/spanpass/spanpass/engine/beam"
	"github.com/spanpass/spanpass/engine/bridge"
	"github.com/spanpass/spanpass/engine/internal/reference"
	"github.com/spanpass/spanpass/internal/testkit"
)

func sameForces(t *testing.T, got, want bridge.Model, share float64) {
	t.Helper()
	train := beam.NewTrain(reference.Vehicle(t, "wsdot-ol1"))
	a, b := testkit.Must(Interior(got)), testkit.Must(Interior(want))
	pier := want.SpansFt[0]
	for x, side := range map[float64]beam.Side{pier: beam.Least, 0.4 * pier: beam.Greatest} {
		testkit.NearShare(t, "the live moment", a.Line().Moving(train).Moment(0, x, side).Value,
			b.Line().Moving(train).Moment(0, x, side).Value, share)
	}
	deadA, _ := a.Dead(0, pier)
	deadB, _ := b.Dead(0, pier)
	testkit.NearShare(t, "DC1", deadA.DC1, deadB.DC1, share)
}

func TestTapersMatchFineSteps(t *testing.T) {
	for _, ratio := range []float64{1.02, 1.5, 4, 30, 0.2} {
		section := func(share float64) bridge.Section {
			return bridge.Section{DC1Klf: 1 + share, Bare: &bridge.Properties{InertiaIn4: 1e4 * (1 + share*(ratio-1))}}
		}
		tapered := bridge.Model{
			ID: "made-up", SpansFt: []float64{100, 80}, Continuous: true,
			Sections: map[string]bridge.Section{"end": section(0), "pier": section(1)},
			Segments: []bridge.Segment{{ToFt: 100, Section: "end", EndSection: "pier"}, {ToFt: 180, Section: "pier"}},
		}
		stepped := tapered
		stepped.Sections, stepped.Segments = map[string]bridge.Section{"pier": section(1)}, nil
		for i := range 2000 {
			name := string(rune('a' + i))
			stepped.Sections[name] = section((float64(i) + 0.5) / 2000)
			stepped.Segments = append(stepped.Segments, bridge.Segment{ToFt: float64(i+1) / 20, Section: name})
		}
		stepped.Segments = append(stepped.Segments, tapered.Segments[1])
		sameForces(t, tapered, stepped, 0.0005)
	}
}

func TestSplittingASegmentChangesNothing(t *testing.T) {
	whole, split := reference.Bridge(t, "two-span-165"), reference.Bridge(t, "two-span-165")
	split.Segments = append([]bridge.Segment{{ToFt: 47.3, Section: "field"}}, split.Segments...)
	sameForces(t, split, whole, 1e-12)
}

func TestUnitsAreIndependent(t *testing.T) {
	one := bridge.Model{
		ID: "made-up", SpansFt: []float64{60, 70}, Continuous: true, Sections: map[string]bridge.Section{"a": {DC1Klf: 1}},
	}
	two := one
	two.SpansFt, two.JointsAfterSpans = []float64{60, 70, 90, 40}, []int{2}
	sameForces(t, two, one, 1e-12)
	if moment, _ := testkit.Must(Interior(two)).Dead(1, 130); math.Abs(moment.DC1) > 1e-9 {
		t.Errorf("the joint carries %g kip-ft", moment.DC1)
	}
}

func plateGirder(depthIn float64) bridge.Section {
	flange := bridge.Flange{WidthIn: 16, ThicknessIn: 1}
	return bridge.Section{
		Plates: &bridge.Plates{TopFlange: flange, BottomFlange: flange, Web: bridge.Web{DepthIn: depthIn, ThicknessIn: 0.5}},
		Slab:   &bridge.Slab{ModularRatio: 8},
	}
}

func TestPlatesTaperAndSlabWidthDefaults(t *testing.T) {
	for _, c := range []struct{ spanFt, spacingFt, interiorIn, exteriorIn float64 }{{24, 10, 72, 72}, {100, 7, 84, 66},
		{100, 14, 96, 96}} {
		m := bridge.Model{
			ID: "made-up", SpansFt: []float64{c.spanFt}, Deck: &bridge.Deck{ThicknessIn: 8},
			Girders:  &bridge.Girders{Count: 4, SpacingFt: c.spacingFt, OverhangFt: new(2.0)},
			Sections: map[string]bridge.Section{"low": plateGirder(30), "deep": plateGirder(70)},
			Segments: []bridge.Segment{{ToFt: c.spanFt, Section: "low", EndSection: "deep"}},
		}
		for g, widthIn := range map[*Girder]float64{testkit.Must(Interior(m)): c.interiorIn,
			testkit.Must(Exterior(m)): c.exteriorIn} {
			want := plateGirder(50).Plates.ShortTerm(bridge.Slab{WidthIn: widthIn, ThicknessIn: 8, ModularRatio: 8})
			testkit.NearShare(t, "the modulus", g.Stretches()[0].At(c.spanFt/2).ShortTerm.BottomIn3, want.BottomIn3, 1e-12)
		}
	}
}

func TestEnvelopeRefusesHalfKnownStiffness(t *testing.T) {
	m := reference.ThreeSpan()
	m.Sections["pier"] = bridge.Section{}
	g := testkit.Must(Interior(m))
	if _, err := g.Envelope(g.Line().HS20()); err == nil {
		t.Error("there is an envelope")
	}
}
