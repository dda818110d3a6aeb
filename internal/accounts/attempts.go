package accounts

import (
	"context"
	"errors"
	"net/netip"
	"strings"
	"time"

	"github.com/spanpass/spanpass/internal/permit"
)

const (
	// attemptWindow is how long after the last counted attempt a count is forgotten.
	attemptWindow      = 15 * time.Minute
	attemptsPerAccount = 10
	attemptsPerAddress = 50
)

// Attempt is a try at a password.
type Attempt struct {
	Name, Password string
	// Address is where it comes from, with or without a port.
	Address string
}

// verify counts an attempt before it checks it, so that attempts made at once cannot pass the limit.
func (a *Accounts) verify(ctx context.Context, attempt Attempt) (record, error) {
	name := strings.TrimSpace(attempt.Name)
	byAddress, byAccount := addressKey(attempt.Address), accountAttempts(name)
	if err := a.count(ctx, byAddress, attemptsPerAddress); err != nil {
		return record{}, err
	}
	if err := a.count(ctx, byAccount, attemptsPerAccount); err != nil {
		return record{}, err
	}
	r, err := a.load(ctx, name)
	waiting := permit.CodeOf(err) == permit.NotFound
	if waiting {
		r.Password, err = a.registeredPassword(ctx, name)
	}
	if err != nil {
		return record{}, err
	}
	switch right, err := r.Password.matches(ctx, attempt.Password); {
	case err != nil:
		return record{}, err
	case !right || r.Disabled:
		return record{}, ErrUnknown
	case waiting:
		return record{}, errNotAdmitted
	}
	// Only this attempt is taken back from the address, or one good account would cover guesses at the others.
	takeBack := func(count *int, _ bool) error { *count = max(*count-1, 0); return nil }
	return r, errors.Join(a.attempts.Delete(ctx, byAccount), update(ctx, a.attempts, byAddress, takeBack))
}

// registeredPassword is blank where no registration has the name, so that an unknown name takes as long as a known one.
func (a *Accounts) registeredPassword(ctx context.Context, name string) (password, error) {
	waiting, err := a.registration(ctx, name)
	if permit.CodeOf(err) == permit.NotFound {
		return blankPassword(), nil
	}
	return waiting.Password, err
}

func addressKey(address string) string { return "address." + string(digestOf(networkOf(address))) }

func accountAttempts(name string) string { return "account." + string(digestOf(strings.ToLower(name))) }

func (a *Accounts) count(ctx context.Context, key string, limit int) error {
	return update(ctx, a.attempts, key, func(count *int, _ bool) error {
		if *count >= limit {
			return permit.Refuse(permit.TooMany, "there have been too many attempts: wait %.0f minutes",
				attemptWindow.Minutes())
		}
		*count++
		return nil
	})
}

// networkOf takes an IPv6 /64 as one address, since one machine can use all of it.
func networkOf(address string) string {
	ip, err := netip.ParseAddr(address)
	if withPort, portErr := netip.ParseAddrPort(address); portErr == nil {
		ip, err = withPort.Addr(), nil
	}
	if err != nil {
		return address
	}
	ip = ip.Unmap()
	if ip.Is4() {
		return ip.String()
	}
	return netip.PrefixFrom(ip, 64).Masked().String()
}
