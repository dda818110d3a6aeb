package accounts

import (
	"context"
	"crypto/rand"
	"crypto/sha256"
	"crypto/subtle"
	"encoding/hex"
	"regexp"
)

// digest is the SHA-256 of a secret. The secrets are random, so a slow hash would add nothing.
type digest string

func digestOf(secret string) digest {
	sum := sha256.Sum256([]byte(secret))
	return digest(hex.EncodeToString(sum[:]))
}

func (d digest) equal(other digest) bool {
	return subtle.ConstantTimeCompare([]byte(d), []byte(other)) == 1
}

// A secret names its account, so that checking it takes one read.
var secretShape = regexp.MustCompile(`^spanpass_([A-Z2-7]{2,103})_[A-Z2-7]{26,64}$`)

func newSecret(name string) string { return "spanpass_" + handleOf(name) + "_" + rand.Text() }

// owner loads the account that a secret names, if it is in use. The secret itself is still to be checked.
func (a *Accounts) owner(ctx context.Context, secret string) (record, error) {
	parts := secretShape.FindStringSubmatch(secret)
	if parts == nil {
		return record{}, ErrUnknown
	}
	r, revision, err := get[record](ctx, a.store, accountPrefix+parts[1])
	if err == nil && (revision == 0 || r.Disabled || !a.honours(r.Account)) {
		return record{}, ErrUnknown
	}
	return r, err
}
