package registry

import (
	"context"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/spanpass/spanpass/internal/assess"
	"github.com/spanpass/spanpass/internal/input"
	"github.com/spanpass/spanpass/internal/permit"
)

const (
	maxPolicyBytes  = 64 << 10
	maxCorridorName = 100
)

// ReadPolicy reads a policy file over the defaults.
func ReadPolicy(file input.File) (permit.Policy, error) {
	policy := permit.DefaultPolicy()
	if len(file.Data) > maxPolicyBytes {
		return policy, permit.Refuse(permit.Invalid, "%s: a policy may be at most %d KiB", file.Name, maxPolicyBytes>>10)
	}
	if err := input.Decode(file, &policy); err != nil {
		return policy, permit.Refuse(permit.Invalid, "%v", err)
	}
	policy.Rules, policy.Formula = asCode(policy.Rules), asCode(policy.Formula)
	if err := policy.Validate(); err != nil {
		return policy, permit.Refuse(permit.Invalid, "%s: %v", file.Name, err)
	}
	return policy, nil
}

func asCode[T ~string](text T) T { return T(strings.ToLower(strings.TrimSpace(string(text)))) }

// SetPolicy puts a policy file in force.
func (s *Store) SetPolicy(ctx context.Context, by Author, file input.File) error {
	return s.change(ctx, permit.EventPolicySet, by, func(*assess.Snapshot) (*permit.Change, error) {
		policy, err := ReadPolicy(file)
		return &permit.Change{Policy: &policy, PolicyText: string(file.Data)}, err
	})
}

// WithdrawPrecedent ends a precedent.
func (s *Store) WithdrawPrecedent(ctx context.Context, by Author, id string) error {
	return s.remove(ctx, permit.EventPrecedentWithdrawn, by, "precedent", id, func(r permit.Registry) bool {
		return slices.ContainsFunc(r.Precedents, func(x permit.Precedent) bool { return x.ID == id })
	})
}

// NameCorridor names a list of bridges, or replaces the list that has the name.
func (s *Store) NameCorridor(ctx context.Context, by Author, corridor permit.Corridor) error {
	return s.change(ctx, permit.EventCorridorNamed, by, func(h *assess.Snapshot) (*permit.Change, error) {
		name := strings.TrimSpace(corridor.Name)
		if name == "" || utf8.RuneCountInString(name) > maxCorridorName || len(corridor.Bridges) == 0 {
			return nil, permit.Refuse(permit.Invalid,
				"a corridor needs a name of at most %d characters, and at least one bridge", maxCorridorName)
		}
		keys, err := h.Keys(corridor.Bridges)
		return &permit.Change{Corridor: &permit.Corridor{Name: name, Bridges: keys}}, err
	})
}

// RemoveCorridor forgets a corridor.
func (s *Store) RemoveCorridor(ctx context.Context, by Author, name string) error {
	return s.remove(ctx, permit.EventCorridorRemoved, by, "corridor", name, func(r permit.Registry) bool {
		return slices.ContainsFunc(r.Corridors, func(x permit.Corridor) bool { return x.Named(name) })
	})
}

// CorrectMatch says where a structure lies on the road network.
func (s *Store) CorrectMatch(ctx context.Context, by Author, match permit.Match) error {
	return s.change(ctx, permit.EventMatchCorrected, by, func(h *assess.Snapshot) (*permit.Change, error) {
		keys, err := h.Keys([]string{match.Key})
		if err != nil {
			return nil, err
		}
		change := &permit.Change{Match: &permit.Match{Key: keys[0], Carries: match.Carries, Above: match.Above}}
		return change, s.storeMatches(ctx, h.Registry, h.Inventory.All(), change)
	})
}

func (s *Store) remove(
	ctx context.Context, kind permit.EventKind, by Author, noun, name string, held func(permit.Registry) bool,
) error {
	return s.change(ctx, kind, by, func(h *assess.Snapshot) (*permit.Change, error) {
		if !held(h.Registry) {
			return nil, permit.Refuse(permit.NotFound, "there is no %s %.80q", noun, name)
		}
		return &permit.Change{Removes: name}, nil
	})
}
