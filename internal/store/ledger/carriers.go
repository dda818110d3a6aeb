package ledger

import "context"

// Carrier is the chain of one carrier's profile.
func Carrier(name string) Chain { return Chain("ledger.carrier." + name) }

// HasApplied reports whether the ledger holds any application of a carrier with a valid name.
func (l *Ledger) HasApplied(ctx context.Context, carrier string) (bool, error) {
	last, err := lastOn(ctx, l.stream, string(Application(carrier, "*")))
	return last != nil, err
}
