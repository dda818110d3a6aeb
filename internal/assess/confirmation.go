package assess

import (
	"slices"

	"github.com/spanpass/spanpass/internal/permit"
)

// Confirmation is an engineer's confirmation of a structure's model as both now stand, or nil.
func (h *Snapshot) Confirmation(structure permit.Structure) *permit.Confirmation {
	if structure.Model == nil || structure.Record == nil {
		return nil
	}
	all, key := h.Registry.Confirmations, structure.Key()
	i := slices.IndexFunc(all, func(c permit.Confirmation) bool { return c.Bridge == key })
	if i < 0 || all[i].Version != structure.Version() {
		return nil
	}
	return new(all[i])
}
