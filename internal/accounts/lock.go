package accounts

import (
	"context"
	"errors"
	"time"
)

const (
	lockKey = "lock"
	// lockLife frees a lock whose process has died.
	lockLife  = 30 * time.Second
	lockRetry = 20 * time.Millisecond
)

var errLocked = errors.New("the accounts are locked")

// lock lets one process at a time act on the number of administrators, which no single entry holds.
func (a *Accounts) lock(ctx context.Context) (release func(), err error) {
	for {
		ours := time.Now().UTC().Add(lockLife)
		err := update(ctx, a.store, lockKey, func(until *time.Time, _ bool) error {
			if time.Now().Before(*until) {
				return errLocked
			}
			*until = ours
			return nil
		})
		if err == nil {
			return func() { a.unlock(context.WithoutCancel(ctx), ours) }, nil
		}
		if !errors.Is(err, errLocked) {
			return nil, err
		}
		time.Sleep(lockRetry)
	}
}

func (a *Accounts) unlock(ctx context.Context, ours time.Time) {
	_ = update(ctx, a.store, lockKey, func(until *time.Time, _ bool) error { // if this fails, the lock runs out
		if !until.Equal(ours) {
			return errLocked
		}
		*until = time.Time{}
		return nil
	})
}
