package bridge

import (
	"fmt"
	"slices"

	"github.com/spanpass/spanpass/engine/internal/valid"
)

const maxLayers = 50

func (s Section) validateConcrete(f *valid.Fault, m Model) {
	c := s.Concrete
	if c == nil {
		f.Unless(s.Bars == nil && s.Strands == nil && s.Stirrups == nil, "bars, strands and stirrups need concrete")
		return
	}
	f.Unless(s.Plates == nil, "a section has plates or concrete, and not both")
	f.Unless(m.Material != Timber, "concrete does not go with the material timber")
	f.In("concrete", c.validate())
	if m.SlabBridge != nil {
		f.Unless(c.WebIn == 12 && c.FlangeIn == 0 && c.BottomFlangeIn == 0 && s.Slab == nil,
			"the section of a slab_bridge is a strip one foot wide: concrete with web_in 12, and no flange or slab")
	}
	f.In("strands", s.Strands.validate(*c, m))
	f.In("stirrups", s.Stirrups.validate())
	if s.Bars == nil {
		return
	}
	f.Unless(len(*s.Bars) <= maxLayers, "bars lists %d layers, but at most %d are allowed", len(*s.Bars), maxLayers)
	heightIn := c.HeightIn()
	if slab, composite := m.SlabOn(s); composite {
		heightIn += slab.HaunchIn + slab.ThicknessIn
	}
	for i, layer := range *s.Bars {
		f.In(fmt.Sprintf("bars: layer %d", i+1), layer.validate(heightIn))
	}
}

func (c ConcreteSection) validate() error {
	var f valid.Fault
	f.Optional("fc_ksi", c.FcKsi, 1, 30)
	f.Optional("fci_ksi", c.FciKsi, 1, 30)
	f.Unless(c.FcKsi == 0 || c.FciKsi <= c.FcKsi, "fci_ksi is over fc_ksi")
	valid.OneOf(&f, "shape", c.Shape, Shapes()...)
	if c.Shape.Standard() {
		f.Unless(c == ConcreteSection{FcKsi: c.FcKsi, FciKsi: c.FciKsi, Shape: c.Shape},
			"the shape %s fixes every dimension, so give the shape or the dimensions", c.Shape)
		return f.Err
	}
	f.Unless(c.DepthIn != 0 && c.WebIn != 0, "a standard shape is needed, or depth_in and web_in")
	f.Within("depth_in", c.DepthIn, 4, 400)
	f.Within("web_in", c.WebIn, 2, 600)
	if c.FlangeIn != 0 || c.FlangeWidthIn != 0 || c.Shape == Box {
		f.Within("flange_in", c.FlangeIn, 1, c.DepthIn)
		f.Within("flange_width_in", c.FlangeWidthIn, c.WebIn, 600)
	}
	if c.BottomFlangeIn != 0 || c.BottomFlangeWidthIn != 0 || c.Shape == Box {
		f.Within("bottom_flange_in", c.BottomFlangeIn, 1, c.DepthIn)
		if c.Shape != Box || c.BottomFlangeWidthIn != 0 {
			f.Within("bottom_flange_width_in", c.BottomFlangeWidthIn, c.WebIn, 600)
		}
	}
	f.Unless(c.FlangeIn+c.BottomFlangeIn < c.DepthIn, "the flanges leave no web within depth_in")
	return f.Err
}

func (b BarLayer) validate(heightIn float64) error {
	var f valid.Fault
	f.Within("area_in2", b.AreaIn2, 0.01, 200)
	f.Within("depth_in", b.DepthIn, 0.5, heightIn-0.5)
	f.Optional("diameter_in", b.DiameterIn, 0.25, 2.5)
	return f.Err
}

func (s *Stirrups) validate() error {
	if s == nil || *s == (Stirrups{}) {
		return nil
	}
	var f valid.Fault
	f.Within("area_in2", s.AreaIn2, 0.01, 5)
	f.Within("spacing_in", s.SpacingIn, 1.5, 96)
	f.Optional("fy_ksi", s.FyKsi, 20, 120)
	return f.Err
}

func (s *Strands) validate(c ConcreteSection, m Model) error {
	if s == nil {
		return nil
	}
	var f valid.Fault
	f.Unless(m.Material != ReinforcedConcrete, "they do not go with the material %s", m.Material)
	f.Within("area_in2 of one strand", s.AreaIn2, 0.03, 0.3)
	f.Within("fpu_ksi", s.FpuKsi, 200, 300)
	valid.OneOf(&f, "kind", s.Kind, LowRelaxation, StressRelieved)
	f.Optional("initial_ksi", s.InitialKsi, 0.4*s.FpuKsi, 0.8*s.FpuKsi)
	f.Optional("effective_ksi", s.EffectiveKsi, 0.3*s.FpuKsi, 0.72*s.FpuKsi)
	f.Unless(s.InitialKsi == 0 || s.EffectiveKsi <= s.InitialKsi, "effective_ksi is over initial_ksi")
	f.Optional("humidity_percent", s.HumidityPercent, 10, 100)
	f.Within("end_in", s.EndIn, 0, 48)
	f.Optional("harp_ft", s.HarpFt, 1, 200)
	harped := slices.ContainsFunc(s.Rows, func(r StrandRow) bool { return r.EndHeightIn != 0 })
	f.Unless(!harped || s.HarpFt != 0, "a row with end_height_in needs harp_ft")
	f.Unless(harped || s.HarpFt == 0, "harp_ft needs a row with end_height_in")
	f.Unless(len(s.Rows) >= 1 && len(s.Rows) <= maxLayers, "rows must list from 1 to %d rows", maxLayers)
	for i, row := range s.Rows {
		f.In(fmt.Sprintf("row %d", i+1), row.validate(c.HeightIn()))
	}
	return f.Err
}

func (r StrandRow) validate(heightIn float64) error {
	var f valid.Fault
	f.Within("count", float64(r.Count), 1, 200)
	f.Within("height_in", r.HeightIn, 1, heightIn-1)
	f.Optional("end_height_in", r.EndHeightIn, r.HeightIn, heightIn-1)
	f.Within("debonded_ft", r.DebondedFt, 0, 100)
	return f.Err
}

func (s *SlabBridge) validate(m Model) error {
	if s == nil {
		return nil
	}
	var f valid.Fault
	f.Unless(m.Girders == nil, "a model has girders or a slab_bridge, and not both")
	f.Unless(m.Material != Steel && m.Material != Timber, "it is concrete, and the material is %s", m.Material)
	f.Within("width_ft", s.WidthFt, 8, 400)
	f.Within("roadway_ft", s.RoadwayFt, 8, s.WidthFt)
	return f.Err
}

// tapersTo reports whether every dimension of one section has its like in the other, or neither is of concrete.
func (s Section) tapersTo(end Section) bool {
	a, b := s.Concrete, end.Concrete
	if a == nil || b == nil {
		return a == b
	}
	layers := func(s Section) int {
		if s.Bars == nil {
			return 0
		}
		return len(*s.Bars)
	}
	return a.Shape == b.Shape && len(a.Outline()) == len(b.Outline()) && (a.FlangeIn == 0) == (b.FlangeIn == 0) &&
		layers(s) == layers(end) && s.Strands == nil && end.Strands == nil && (s.Slab == nil) == (end.Slab == nil)
}
