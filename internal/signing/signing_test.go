package signing_test

import (
	"bytes"
	"errors"
	"testing"

	"github.com/nats-io/nats.go/jetstream"

	"github.com/spanpass/spanpass/internal/ledger"
	"github.com/spanpass/spanpass/internal/signing"
	"github.com/spanpass/spanpass/internal/testnats"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// keyring is that of a process that has just started.
func keyring(t *testing.T, server testnats.Server) *signing.Keyring {
	js := server.Connect()
	return must(signing.Open(t.Context(), js, must(ledger.Open(t.Context(), js, 1)), 1))
}

func secrets(t *testing.T, server testnats.Server) jetstream.KeyValue {
	return must(server.Connect().KeyValue(t.Context(), "spanpass-signing-keys"))
}

func trusting(key signing.Key) signing.Trust {
	return must(signing.ReadTrust(must(signing.Lineage{key}.PEM())))
}

func TestRotation(t *testing.T) {
	server := testnats.Start(t)
	one, other := keyring(t, server), keyring(t, server)
	old := must(other.Sign(t.Context(), []byte(`{}`)))
	must(one.Rotate(t.Context(), "someone", "made up"))
	keys := must(one.Rotate(t.Context(), "someone", "made up"))
	fresh := must(other.Sign(t.Context(), []byte(`{}`)))

	if len(keys) != 3 || !signing.Verify(old) || !signing.Verify(fresh) || !bytes.Equal(fresh.PublicKey, keys[2].PublicKey) {
		t.Fatal("the other process should sign with the newest key, and the old signature hold")
	}
	if !keys.Reaches(fresh.PublicKey, trusting(keys[0])) || keys.Reaches(old.PublicKey, trusting(keys[2])) {
		t.Error("trust should run forwards only")
	}
	if skipping := (signing.Lineage{keys[0], keys[2]}); skipping.Reaches(fresh.PublicKey, trusting(keys[0])) {
		t.Error("the first key did not endorse the third")
	}
	if _, err := secrets(t, server).Get(t.Context(), string(signing.Fingerprint(old.PublicKey))); !errors.Is(err, jetstream.ErrKeyNotFound) {
		t.Errorf("the retired private key: %v", err)
	}
}

func TestALostKeyIsReplacedWithoutAnEndorsement(t *testing.T) {
	server := testnats.Start(t)
	k := keyring(t, server)
	lost := must(k.Keys(t.Context())).Current()
	must(secrets(t, server).PutString(t.Context(), string(signing.Fingerprint(lost.PublicKey)), "damaged"))
	if _, err := k.Sign(t.Context(), []byte(`{}`)); err == nil {
		t.Fatal("a damaged key signed")
	}
	keys := must(k.Rotate(t.Context(), "someone", "made up"))
	signed := must(k.Sign(t.Context(), []byte(`{}`)))
	if keys.Reaches(signed.PublicKey, trusting(lost)) || !keys.Reaches(signed.PublicKey, must(signing.ReadTrust(must(keys.PEM())))) {
		t.Error("only a new key file should vouch for the new key")
	}
}
