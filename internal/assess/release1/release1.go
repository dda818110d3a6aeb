// Package release1 holds the rules of the first release where today's differ, so that an audit can
// repeat a decision of that time exactly. Some of them are unsafe, and nothing is decided by them.
// They never change. Audits compare no wording, so they give none.
package release1

import (
	"cmp"
	"maps"

	"github.com/spanpass/spanpass/engine/bridge"
)

// Engine is the version that the first release's analyses name.
const Engine = "1.0.0"

// Format is that of all that the first release stored.
const Format = 1

// Model states what the first release assumed of a model, so that today's engine rates it as that one did.
func Model(m bridge.Model) bridge.Model {
	m.NoDC2, m.NoDW = m.DC2Klf == 0, m.DWKlf == 0
	m.MadeContinuous = cmp.Or(m.MadeContinuous, new(false))
	m.Sections = maps.Clone(m.Sections)
	for name, section := range m.Sections {
		section.TopFlangeHeld = true
		m.Sections[name] = section
	}
	return m
}
