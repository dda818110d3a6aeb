package capacity

// Staged limits the stress in one fiber of a section that took its loads in stages (AASHTO LRFD D6.2.2).
type Staged struct {
	Ksi float64
	// The fiber's moduli under the girder's own load, under later dead loads, and under live load.
	BareIn3, LongTermIn3, ShortTermIn3 float64
}

// KipFt is the moment at which the fiber reaches its limit.
func (s Staged) KipFt(d Dead) float64 {
	return d.Bare + d.Composite + (s.Ksi/12-d.Bare/s.BareIn3-d.Composite/s.LongTermIn3)*s.ShortTermIn3
}

func (s Staged) terms(d Dead) []Term {
	if s.BareIn3 == s.ShortTermIn3 {
		return []Term{{"S", s.BareIn3, in3}}
	}
	return []Term{
		{"M1", d.Bare, kipFt}, {"M2", d.Composite, kipFt},
		{"Snc", s.BareIn3, in3}, {"Slt", s.LongTermIn3, in3}, {"Sst", s.ShortTermIn3, in3},
	}
}
