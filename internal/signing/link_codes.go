package signing

import (
	"context"
	"crypto/hmac"
	"crypto/rand"
	"crypto/sha256"
	"encoding/base32"
	"errors"
	"fmt"

	"github.com/nats-io/nats.go/jetstream"
)

// linkSecretKey lies beside the signing keys. It is not rotated with them, since printed permits depend on it.
const linkSecretKey = "link-secret"

// LinkCode is the secret of a link that opens one thing without an account. Nobody can derive it from the subject.
func (k *Keyring) LinkCode(ctx context.Context, subject string) (string, error) {
	const codeBytes = 15
	secret, err := k.linkSecret(ctx)
	if err != nil {
		return "", fmt.Errorf("load the secret of permits' links: %w", err)
	}
	mac := hmac.New(sha256.New, secret)
	mac.Write([]byte(subject))
	return base32.StdEncoding.EncodeToString(mac.Sum(nil)[:codeBytes]), nil
}

func (k *Keyring) linkSecret(ctx context.Context) ([]byte, error) {
	if held := k.heldLinkSecret.Load(); held != nil {
		return *held, nil
	}
	ctx, cancel := context.WithTimeout(ctx, requestTimeout)
	defer cancel()
	entry, err := k.secrets.Get(ctx, linkSecretKey)
	if errors.Is(err, jetstream.ErrKeyNotFound) {
		return nil, errors.New("it is missing; the next start makes a new one")
	}
	if err != nil {
		return nil, err
	}
	secret := entry.Value()
	k.heldLinkSecret.Store(&secret)
	return secret, nil
}

// makeLinkSecret runs at each start, so that any backup holds the secret of the permits in it.
func (k *Keyring) makeLinkSecret(ctx context.Context) error {
	if _, err := k.secrets.Get(ctx, linkSecretKey); !errors.Is(err, jetstream.ErrKeyNotFound) {
		return err
	}
	_, err := k.secrets.Create(ctx, linkSecretKey, []byte(rand.Text()+rand.Text()))
	if errors.Is(err, jetstream.ErrKeyExists) {
		return nil
	}
	return err
}
