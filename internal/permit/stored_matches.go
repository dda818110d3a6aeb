package permit

import (
	"cmp"
	"slices"
)

// StoredMatches names the object that holds an inventory's places on the roads. They can always be worked out again.
type StoredMatches struct {
	// Basis sums up what they were worked out from.
	Basis  Hash `json:"basis"`
	Object Hash `json:"object"`
}

// WithMapOf is the registry with the roads, the matches and the correction of a change.
func (r Registry) WithMapOf(c Change) Registry {
	r.Roads, r.Matched = cmp.Or(c.Roads, r.Roads), cmp.Or(c.Matched, r.Matched)
	if c.Match != nil {
		others := slices.DeleteFunc(slices.Clone(r.Matches), func(x Match) bool { return x.Key == c.Match.Key })
		r.Matches = slices.Concat(others, []Match{*c.Match})
	}
	return r
}
