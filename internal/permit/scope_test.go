package permit

import (
	"testing"

	"github.com/spanpass/spanpass/internal/testkit"
)

func TestWhatAChangeTouches(t *testing.T) {
	policy := func(change func(*Policy)) *Policy {
		p := DefaultPolicy()
		change(&p)
		return &p
	}
	first := Event{Number: 1, Change: &Change{
		Restrictions: []Restriction{{ID: "R1", Bridge: "DE:0017 a"}}, Precedent: &Precedent{ID: "P1", Place: Place{Key: "9"}},
	}}
	everything := Scope{Everything: true}
	for name, c := range map[string]struct {
		kind   EventKind
		change Change
		want   Scope
	}{
		"a closure": {
			EventRestricted, Change{Restrictions: []Restriction{{Bridge: "17A"}}}, Scope{Keys: []string{"17A"}},
		},
		"its end":           {EventRestrictionLifted, Change{Removes: "R1"}, Scope{Keys: []string{"17A"}}},
		"a precedent's end": {EventPrecedentWithdrawn, Change{Removes: "P1"}, Scope{Keys: []string{"9"}}},
		"a corridor": {
			EventCorridorNamed, Change{Corridor: &Corridor{Name: "Haul"}}, Scope{Keys: []string{CorridorKey(" HAUL")}},
		},
		"a fee":          {EventPolicySet, Change{Policy: policy(func(p *Policy) { p.Fees.PerKipUSD++ })}, Scope{}},
		"a margin":       {EventPolicySet, Change{Policy: policy(func(p *Policy) { p.ClearanceMarginIn++ })}, everything},
		"an inventory":   {EventImported, Change{Inventory: "new", Structures: []string{"9"}}, Scope{true, []string{"9"}}},
		"a map":          {EventImported, Change{Roads: "new"}, everything},
		"an engine":      {EventUpgraded, Change{Engine: "9.0.0"}, everything},
		"an unknown end": {"something-withdrawn", Change{Removes: "X1"}, everything},
	} {
		t.Run(name, func(t *testing.T) {
			records := FoldRegistry([]Event{first, {Number: 2, Kind: c.kind, Change: &c.change}})
			testkit.Equal(t, c.want, records.Changes.Scope(2))
		})
	}
}
