package capacity_test

import (
	"cmp"
	"math"
	"testing"

	"github.com/spanpass/spanpass/engine/bridge"
	"github.com/spanpass/spanpass/engine/internal/capacity"
	"github.com/spanpass/spanpass/engine/internal/reference"
	"github.com/spanpass/spanpass/internal/testkit"
)

// fiber is a sliver of a section at a height above its underside. Compression is positive.
type fiber struct {
	height, area float64
	stress       func(strain float64) float64
}

// fibers is a solver of strain compatibility that uses nothing of the package.
type fibers []fiber

func (f *fibers) add(bottom, thickness, bottomWidth, topWidth float64, stress func(float64) float64) {
	n := math.Ceil(thickness / 0.02)
	for i := 0.5; i < n; i++ {
		*f = append(*f, fiber{bottom + thickness*i/n, (bottomWidth + (topWidth-bottomWidth)*i/n) * thickness / n, stress})
	}
}

// moment bends the section until the face at a height has a strain, and finds the axis at which the forces balance.
func (f fibers) moment(face, strain float64, sense capacity.Sense) (kipFt float64) {
	low, high := 0.0, 200.0
	for range 30 {
		depth, force := (low+high)/2, 0.0
		kipFt = 0
		for _, each := range f {
			below := face - each.height
			if sense == capacity.Hogging {
				below = -below
			}
			kip := each.area * each.stress(strain*(1-below/depth))
			force, kipFt = force+kip, kipFt-kip*below/12
		}
		if force > 0 {
			high = depth
		} else {
			low = depth
		}
	}
	return kipFt
}

func yielding(fy float64) func(float64) float64 {
	return func(strain float64) float64 { return min(max(29000*strain, -fy), fy) }
}

// hognestad rises on a parabola to 0.85 f′c, and stays there.
func hognestad(fc float64) func(float64) float64 {
	return func(strain float64) float64 {
		share := min(max(strain/0.002, 0), 1)
		return 0.85 * fc * share * (2 - share)
	}
}

// todeschini is a curve of concrete in bending that rises to 0.9 f′c and falls again.
func todeschini(fc float64) func(float64) float64 {
	peak := 1.71 * fc / (57 * math.Sqrt(1000*fc))
	return func(strain float64) float64 {
		share := max(strain, 0) / peak
		return 1.8 * fc * share / (1 + share*share)
	}
}

// powerFormula is the curve of 270 ksi low-relaxation strand by Devalapura and Tadros.
func powerFormula(effectiveKsi float64) func(float64) float64 {
	return func(strain float64) float64 {
		e := effectiveKsi/28500 - strain
		return -min(e*(887+27613/math.Pow(1+math.Pow(112.4*math.Abs(e), 7.36), 1/7.36)), 270)
	}
}

func seeds(full uint64) uint64 {
	if testing.Short() {
		return full / 10
	}
	return full
}

func TestPlasticMomentsAgreeWithStrainCompatibility(t *testing.T) {
	for seed := range seeds(100) {
		s := reference.Seeded(seed).SteelPlans()
		for _, sense := range []capacity.Sense{capacity.Sagging, capacity.Hogging} {
			var f fibers
			var height float64
			p := s.Plates
			web := &bridge.Flange{WidthIn: p.Web.ThicknessIn, ThicknessIn: p.Web.DepthIn, FyKsi: p.Web.FyKsi}
			for _, plate := range []*bridge.Flange{p.BottomCover, &p.BottomFlange, web, &p.TopFlange} {
				if plate != nil {
					f.add(height, plate.ThicknessIn, plate.WidthIn, plate.WidthIn, yielding(cmp.Or(plate.FyKsi, s.FyKsi)))
					height += plate.ThicknessIn
				}
			}
			switch slab := s.Slab; {
			case slab != nil && sense == capacity.Sagging:
				f.add(height+slab.HaunchIn, slab.ThicknessIn, slab.WidthIn, slab.WidthIn, hognestad(slab.FcKsi))
				height += slab.HaunchIn + slab.ThicknessIn
			case slab != nil:
				f = append(f, fiber{slab.BarsHeightIn, slab.BarsIn2, yielding(slab.BarsFyKsi)})
			}
			if sense == capacity.Hogging {
				height = 0
			}
			// At so great a strain next to nothing is still elastic.
			testkit.NearShare(t, "Mp", steel(s).Plastic(sense).KipFt, f.moment(height, 0.5, sense), 0.0005)
		}
	}
}

func concreteFibers(s bridge.Section, at capacity.Place, sense capacity.Sense) (f fibers, heightIn float64) {
	fc := s.Concrete.FcKsi
	if s.Slab != nil && sense == capacity.Sagging {
		fc = min(fc, s.Slab.FcKsi)
	}
	outline := s.Concrete.Outline()
	for i, top := range outline[1:] {
		f.add(outline[i].HeightIn, top.HeightIn-outline[i].HeightIn, outline[i].WidthIn, top.WidthIn, todeschini(fc))
		heightIn = top.HeightIn
	}
	if slab := s.Slab; slab != nil {
		f.add(heightIn+slab.HaunchIn, slab.ThicknessIn, slab.WidthIn, slab.WidthIn, todeschini(fc))
		heightIn += slab.HaunchIn + slab.ThicknessIn
	}
	for _, layer := range *s.Bars {
		// The rule leaves out bars in compression.
		if lower := layer.DepthIn > heightIn/2; lower == (sense == capacity.Sagging) {
			f = append(f, fiber{heightIn - layer.DepthIn, layer.AreaIn2, yielding(s.FyKsi)})
		}
	}
	if s.Strands != nil && sense == capacity.Sagging {
		for _, row := range s.Strands.Rows {
			f = append(f, fiber{row.HeightIn, float64(row.Count) * s.Strands.AreaIn2, powerFormula(at.Prestress.EffectiveKsi)})
		}
	}
	return f, heightIn
}

func TestConcreteMomentsAgreeWithStrainCompatibility(t *testing.T) {
	for seed := range seeds(200) {
		r := reference.Seeded(seed)
		s := r.TeePlans()
		if seed%2 == 1 {
			s = r.PretensionedPlans()
		}
		c, at := concrete(t, s)
		for _, sense := range []capacity.Sense{capacity.Sagging, capacity.Hogging} {
			f, face := concreteFibers(s, at, sense)
			if sense == capacity.Hogging {
				face = 0
			}
			flexure, exact := c.Flexure(sense, at), f.moment(face, 0.003, sense)
			ours, least, most := flexure.NominalKipFt, 0.99, 1.01
			switch {
			case s.Strands != nil && sense == capacity.Sagging:
				// The equation for fps is known to err low.
				least, most = 0.96, 1
			case flexure.Phi < 0.9:
				// The block flatters a section that crushes before its bars have yielded far, and φ must take that back.
				most = min(1.04, 1.01*0.9/flexure.Phi)
			}
			if !(ours <= most*exact && ours >= least*exact) {
				t.Errorf("seed %d, sense %d: Mn is %.1f, and strain compatibility gives %.1f", seed, sense, ours, exact)
			}
		}
	}
}
