package deck

import (
	"math"
	"testing"

	"github.com/spanpass/spanpass/engine/bridge"
	"github.com/spanpass/spanpass/engine/internal/reference"
	"github.com/spanpass/spanpass/engine/vehicle"
	"github.com/spanpass/spanpass/internal/testkit"
)

func strip(girders int, spacingFt, curbFt float64, d bridge.Deck) *Strip {
	d.ThicknessIn, d.DesignWheelKip = 8, 16
	return testkit.Must(NewStrip(bridge.Model{
		ID: "made-up", SpansFt: []float64{100}, Deck: &d, DC2Klf: 0.2, DWKlf: 0.2,
		Girders: &bridge.Girders{Count: girders, SpacingFt: spacingFt, OverhangFt: new(max(curbFt, 0) + 1),
			CurbOffsetFt: &curbFt},
	}))
}

func tandem(kip, spacingFt float64, gaps ...float64) vehicle.Vehicle {
	return vehicle.Vehicle{
		Axles: []vehicle.Axle{{WeightKip: kip, WheelGapsFt: gaps}, {WeightKip: kip, SpacingFt: spacingFt, WheelGapsFt: gaps}},
	}
}

func TestPunchingTakesTheWorstOfEveryAxle(t *testing.T) {
	v := tandem(40, 3, 3, 6, 3)
	v.Axles = append(v.Axles, vehicle.Axle{WeightKip: 24, SpacingFt: 20})
	p := Punch(v, 16)
	testkit.NearShare(t, "the rating factor", p.RatingFactor(0.33), 1.5*0.75*0.75*16/(12*1.33), 0)
	if p.Axle != 3 {
		t.Errorf("axle %d governs", p.Axle)
	}
}

func TestDesignTruckHasTheRatioOfTheLoadFactors(t *testing.T) {
	for _, f := range strip(5, 8, 3, bridge.Deck{}).Flexure(reference.Vehicle(t, "hs20"),
		Passage{Impact: 0.33, InTraffic: true}) {
		if f.Basis != DesignAxle || f.Dead != 0 {
			t.Errorf("%+v", f)
		}
		testkit.NearShare(t, "capacity over load", f.Capacity/(f.Alongside+1.35*f.Presence*1.33*f.Live), 1.75/1.35, 0.05)
	}
}

func TestSimplySupportedDeckByHand(t *testing.T) {
	s := strip(2, 14, 0, bridge.Deck{Capacity: &bridge.DeckCapacity{PositiveKipFtPerFt: 40, NegativeKipFtPerFt: 10}})
	f := s.Flexure(tandem(20, 4), Passage{})[Positive]
	testkit.NearShare(t, "the strip", f.StripIn, 48, 0)
	testkit.NearShare(t, "the live moment", f.Live, 20*5.5*5.5/14/4, 0.01)
	testkit.NearShare(t, "the dead moment", f.Dead, 1.25*0.1*(5.5*8.5-1)/2+1.5*0.4/14*5.5*8.5/2, 0.02)
	testkit.NearShare(t, "the strip of far axles", s.Flexure(tandem(20, 30), Passage{})[Positive].StripIn, 26+6.6*14, 1e-12)
}

func TestOverhang(t *testing.T) {
	s := strip(5, 8, 4, bridge.Deck{Capacity: &bridge.DeckCapacity{PositiveKipFtPerFt: 15, NegativeKipFtPerFt: 20}})
	f := s.Flexure(tandem(30, 20, 2, 6), Passage{})[Overhang]
	testkit.NearShare(t, "the live moment", f.Live, 10*(3/(75.0/12)+1/(55.0/12)), 1e-12)
	testkit.NearShare(t, "the dead moment", f.Dead, 1.25*(0.1*12.5+0.5*4.5)+1.5*8.0/40, 1e-12)
	testkit.NearShare(t, "the capacity", f.Capacity, 20, 0)
	if centred := s.Flexure(tandem(30, 20), Passage{Centred: true})[Overhang]; !math.IsInf(centred.RatingFactor(), 1) {
		t.Errorf("a centered vehicle loads the overhang: %+v", centred)
	}
}

func TestBarCapacity(t *testing.T) {
	testkit.NearShare(t, "a normal mat", BarCapacity(bridge.Bars{AreaIn2: 0.31, SpacingIn: 6, DepthIn: 6}, 4, 60),
		0.9*0.62*60*(6-0.62*60/(0.85*4*12)/2)/12, 1e-12)
	heavy := bridge.Bars{AreaIn2: 1, SpacingIn: 3, DepthIn: 5}
	testkit.NearShare(t, "an over-reinforced mat", BarCapacity(heavy, 4, 60), 0.9*0.85*4*1.59375*(5-1.59375/2), 1e-12)
}

// This tries every station of the whole deck, and every pair of places, on a plain grid.
func TestPlacementsMatchExhaustiveSearch(t *testing.T) {
	for seed := range uint64(12) {
		r := reference.Seeded(seed)
		s := strip(4+r.IntN(4), math.Round(r.Between(5, 11)), math.Round(r.Between(-1, 4)),
			bridge.Deck{Capacity: &bridge.DeckCapacity{PositiveKipFtPerFt: 25, NegativeKipFtPerFt: 25}})
		gaps := [][]float64{{6}, {8}, {4}, {2, 5}}[seed%4]
		got := s.Flexure(tandem(30, 4.5, gaps...), Passage{InTraffic: true})
		for region, sign := range map[Region]float64{Positive: 1, Negative: -1} {
			least := math.Inf(1)
			for x := 0.25; x < s.line.LengthFt(); x += 0.25 {
				if region == Positive || math.Mod(x, s.spacingFt) == 0 {
					least = min(least, exhaustive(s, region, sign, x, gaps))
				}
			}
			if share := got[region].RatingFactor() / least; share > 1.003 || share < 0.99 {
				t.Errorf("seed %d, region %d: %g, but exhaustive search gives %g", seed, region, got[region].RatingFactor(),
					least)
			}
		}
	}
}

func exhaustive(s *Strip, region Region, sign, x float64, gaps []float64) float64 {
	bay, _, _ := s.line.SpansAt(x)
	f := s.line.Moment(bay, x).Cantilevered(s.overhangFt)
	var ordinates []float64
	for at := 2 - s.curbFt; at <= s.line.LengthFt()+s.curbFt-2; at += 0.25 {
		ordinates = append(ordinates, sign*f.At(at))
	}
	reserve, least, track := 25-s.dead(f, sign), math.Inf(1), int(4*vehicle.Axle{WheelGapsFt: gaps}.TrackFt())
	for first := range len(ordinates) - track {
		own, at, other := ordinates[first], first, 0.0
		for _, gap := range gaps {
			at += int(4 * gap)
			own += ordinates[at]
		}
		for k := range len(ordinates) - 24 {
			if k+24+16 <= first || k >= at+16 {
				other = max(other, ordinates[k]+ordinates[k+24])
			}
		}
		if live := 1.35 * 30 / float64(len(gaps)+1) * own / 4.5; live > 0 {
			least = min(least, reserve/(1.2*live), (reserve-1.35*1.33*16*other/s.widthFt(region))/live)
		}
	}
	return least
}
