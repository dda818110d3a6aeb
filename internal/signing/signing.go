// Package signing keeps the office's Ed25519 keys. The ledger names each public key;
// the private ones live apart from it, so that no export can hold them.
package signing

import (
	"context"
	"crypto/ed25519"
	"encoding/json"
	"errors"
	"fmt"
	"sync/atomic"
	"time"

	"github.com/nats-io/nats.go/jetstream"

	"github.com/spanpass/spanpass/internal/ledger"
	"github.com/spanpass/spanpass/internal/permit"
)

// EventKeyCreated brings a new key into use and retires the one before.
const EventKeyCreated permit.EventKind = "key-created"

const secretBucket = "spanpass-signing-keys"

// Key is a public key that the office uses or has used.
type Key struct {
	PublicKey []byte    `json:"public_key"`
	Since     time.Time `json:"since"`
}

// Fingerprint names a public key: the SHA-256 of its 32 bytes.
func Fingerprint(publicKey []byte) permit.Hash { return permit.HashOf(publicKey) }

// Verify reports whether a document was signed with the key that it names.
func Verify(signed permit.Signed) bool {
	return len(signed.PublicKey) == ed25519.PublicKeySize && ed25519.Verify(signed.PublicKey, signed.Payload, signed.Signature)
}

// Keyring signs with the newest key.
type Keyring struct {
	ledger  *ledger.Ledger
	secrets jetstream.KeyValue
	held    atomic.Pointer[ed25519.PrivateKey]
}

// Open opens the keyring, and makes the first key if there is none.
func Open(ctx context.Context, js jetstream.JetStream, l *ledger.Ledger, replicas int) (*Keyring, error) {
	secrets, err := js.CreateOrUpdateKeyValue(ctx, jetstream.KeyValueConfig{Bucket: secretBucket, Replicas: replicas})
	if err != nil {
		return nil, fmt.Errorf("open the signing keys: %w", err)
	}
	k := &Keyring{ledger: l, secrets: secrets}
	_, err = l.Extend(ctx, ledger.Keys, func(history ledger.History) (permit.Event, error) {
		if len(history) > 0 {
			return permit.Event{}, nil
		}
		return k.create(ctx, permit.System, "The office's first signing key.")
	})
	return k, err
}

// Rotate brings a new key into use. What the old ones signed still verifies.
func (k *Keyring) Rotate(ctx context.Context, actor, reason string) error {
	_, err := k.ledger.Extend(ctx, ledger.Keys, func(ledger.History) (permit.Event, error) { return k.create(ctx, actor, reason) })
	return err
}

// create stores the secret before the ledger names the key, so that a crash leaves no key that cannot sign.
func (k *Keyring) create(ctx context.Context, actor, reason string) (permit.Event, error) {
	public, private, err := ed25519.GenerateKey(nil)
	if err != nil {
		return permit.Event{}, err
	}
	if _, err := k.secrets.Create(ctx, string(Fingerprint(public)), private.Seed()); err != nil {
		return permit.Event{}, fmt.Errorf("store a signing key: %w", err)
	}
	now := time.Now().UTC()
	detail, err := json.Marshal(Key{PublicKey: public, Since: now})
	return permit.Event{Kind: EventKeyCreated, At: now, Actor: actor, Reason: reason, Detail: detail}, err
}

// Keys lists the public keys, the one in use last.
func (k *Keyring) Keys(ctx context.Context) ([]Key, error) {
	history, err := k.ledger.Read(ctx, ledger.Keys)
	if err != nil {
		return nil, err
	}
	if len(history) == 0 {
		return nil, errors.New("the ledger names no signing key")
	}
	keys := make([]Key, len(history))
	for i, entry := range history {
		if err := json.Unmarshal(entry.Event.Detail, &keys[i]); err != nil {
			return nil, fmt.Errorf("signing key %d: %w", i+1, err)
		}
	}
	return keys, nil
}

// Sign signs the output of json.Marshal, which stays the same when it is nested in other JSON.
func (k *Keyring) Sign(ctx context.Context, payload json.RawMessage) (permit.Signed, error) {
	keys, err := k.Keys(ctx)
	if err != nil {
		return permit.Signed{}, err
	}
	public := ed25519.PublicKey(keys[len(keys)-1].PublicKey)
	private, err := k.privateKey(ctx, public)
	if err != nil {
		return permit.Signed{}, err
	}
	return permit.Signed{Payload: payload, PublicKey: public, Signature: ed25519.Sign(private, payload)}, nil
}

func (k *Keyring) privateKey(ctx context.Context, public ed25519.PublicKey) (ed25519.PrivateKey, error) {
	if held := k.held.Load(); held != nil && public.Equal(held.Public()) {
		return *held, nil
	}
	secret, err := k.secrets.Get(ctx, string(Fingerprint(public)))
	if err != nil {
		return nil, fmt.Errorf("load signing key %s: %w", Fingerprint(public).Short(), err)
	}
	if len(secret.Value()) == ed25519.SeedSize {
		if private := ed25519.NewKeyFromSeed(secret.Value()); public.Equal(private.Public()) {
			k.held.Store(&private)
			return private, nil
		}
	}
	return nil, fmt.Errorf("signing key %s is damaged: rotate it", Fingerprint(public).Short())
}
