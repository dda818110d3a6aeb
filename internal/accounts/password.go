package accounts

import (
	"context"
	"crypto/rand"
	"crypto/subtle"
	"unicode/utf8"

	"golang.org/x/crypto/argon2"
	"golang.org/x/sync/semaphore"
	"golang.org/x/text/unicode/norm"

	"github.com/spanpass/spanpass/internal/permit"
)

// The bounds of a password's length, in characters.
const (
	MinPassword = 12
	MaxPassword = 256
)

// hashing bounds the memory and the processors that a flood of sign-ins can take.
var hashing = semaphore.NewWeighted(2)

// password is an argon2id hash with its costs, so that they can be raised later.
type password struct {
	Passes    uint32 `json:"passes"`
	MemoryKiB uint32 `json:"memory_kib"`
	Salt      []byte `json:"salt"`
	Hash      []byte `json:"hash"`
}

// blankPassword matches nothing. Its costs are those of the OWASP Password Storage Cheat Sheet.
func blankPassword() password {
	return password{Passes: 2, MemoryKiB: 19 << 10, Salt: []byte(rand.Text())}
}

func newPassword(ctx context.Context, text string) (password, error) {
	if length := utf8.RuneCountInString(text); length < MinPassword || length > MaxPassword {
		return password{}, permit.Refuse(permit.Invalid, "a password must have %d to %d characters", MinPassword, MaxPassword)
	}
	p := blankPassword()
	var err error
	p.Hash, err = p.hash(ctx, text)
	return p, err
}

func (p password) hash(ctx context.Context, text string) ([]byte, error) {
	if err := hashing.Acquire(ctx, 1); err != nil {
		return nil, err
	}
	defer hashing.Release(1)
	// Keyboards differ in how they compose an accented letter.
	return argon2.IDKey([]byte(norm.NFKC.String(text)), p.Salt, p.Passes, p.MemoryKiB, 1, 32), nil
}

func (p password) matches(ctx context.Context, text string) (bool, error) {
	hash, err := p.hash(ctx, text)
	return err == nil && subtle.ConstantTimeCompare(hash, p.Hash) == 1, err
}
