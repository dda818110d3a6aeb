// Package rating rates a modelled bridge for a permit vehicle.
package rating

import (
	"github.com/spanpass/spanpass/engine/bridge"
	"github.com/spanpass/spanpass/engine/vehicle"
)

// Bridge is a prepared model.
type Bridge struct{}

// Prepare does the work that no vehicle changes.
func Prepare(m bridge.Model) (*Bridge, error) { return &Bridge{}, m.Validate() }

// Girders checks one span.
func (b *Bridge) Girders(span int, v vehicle.Vehicle, o Options) ([]Check, error) { return nil, nil }

// DeckPunching checks the deck.
func (b *Bridge) DeckPunching(v vehicle.Vehicle, o Options) ([]Check, error) { return nil, nil }

// DeckFlexure checks the deck.
func (b *Bridge) DeckFlexure(v vehicle.Vehicle, o Options) ([]Check, error) { return nil, nil }

// Conclude gives the verdict.
func Conclude(checks []Check, o Options) Result { return Result{Verdict: Refer} }

// Rate runs every check.
func (b *Bridge) Rate(v vehicle.Vehicle, o Options) (Result, error) { return Conclude(nil, o), nil }

// Advise finds a weight that passes.
func (b *Bridge) Advise(v vehicle.Vehicle, o Options) (Advice, bool) { return Advice{}, false }
