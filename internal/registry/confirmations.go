package registry

import (
	"context"
	"slices"
	"time"

	"github.com/spanpass/spanpass/internal/assess"
	"github.com/spanpass/spanpass/internal/permit"
)

// ConfirmModel records that a bridge's model is right, whatever its inventory record says against it.
// The version is that of the structure which the author saw, so that nobody confirms what has since changed.
func (s *Store) ConfirmModel(ctx context.Context, by Author, bridge string, version permit.Hash) error {
	return s.change(ctx, permit.EventModelConfirmed, by, func(h *assess.Snapshot) (*permit.Change, error) {
		structure, err := h.Inventory.Find(bridge)
		switch {
		case err != nil:
			return nil, permit.Refuse(permit.NotFound, "%v", err)
		case structure.Model == nil || structure.Record == nil:
			return nil, permit.Refuse(permit.Invalid, "bridge %s needs both a model and an inventory record", structure.Key())
		case version != structure.Version():
			return nil, permit.Refuse(permit.Conflict,
				"the record or the model of bridge %s is not the version that you saw. Look at it again", structure.Key())
		case h.Confirmation(structure) != nil:
			return nil, nil
		}
		return &permit.Change{Confirmation: &permit.Confirmation{
			Bridge: structure.Key(), Version: version, By: by.Name, At: time.Now().UTC(), Reason: by.Reason,
		}}, nil
	})
}

// WithdrawConfirmation ends the confirmation of a bridge's model.
func (s *Store) WithdrawConfirmation(ctx context.Context, by Author, bridge string) error {
	return s.change(ctx, permit.EventConfirmationWithdrawn, by, func(h *assess.Snapshot) (*permit.Change, error) {
		structure, err := h.Inventory.Find(bridge)
		confirmed := func(c permit.Confirmation) bool { return c.Bridge == structure.Key() }
		if err != nil || !slices.ContainsFunc(h.Registry.Confirmations, confirmed) {
			return nil, permit.Refuse(permit.NotFound, "there is no confirmed model of bridge %.80q", bridge)
		}
		return &permit.Change{Removes: structure.Key()}, nil
	})
}
