package signing_test

import (
	"bytes"
	"errors"
	"testing"

	"github.com/nats-io/nats.go/jetstream"

	"github.com/spanpass/spanpass/internal/signing"
	"github.com/spanpass/spanpass/internal/store/ledger"
	"github.com/spanpass/spanpass/internal/testkit"
	"github.com/spanpass/spanpass/internal/testkit/testnats"
)

// keyring is that of a process that has just started.
func keyring(t *testing.T, server testnats.Server) *signing.Keyring {
	js := server.Connect()
	return testkit.Must(signing.Open(t.Context(), js, testkit.Must(ledger.Open(t.Context(), js, 1)), 1))
}

func secrets(t *testing.T, server testnats.Server) jetstream.KeyValue {
	return testkit.Must(server.Connect().KeyValue(t.Context(), "spanpass-signing-keys"))
}

func trusting(key signing.Key) signing.Trust {
	return testkit.Must(signing.ReadTrust(testkit.Must(signing.Lineage{key}.PEM())))
}

func TestRotation(t *testing.T) {
	server := testnats.Start(t)
	one, other := keyring(t, server), keyring(t, server)
	old := testkit.Must(other.Sign(t.Context(), []byte(`{}`)))
	testkit.Must(one.Rotate(t.Context(), "someone", "made up"))
	keys := testkit.Must(one.Rotate(t.Context(), "someone", "made up"))
	fresh := testkit.Must(other.Sign(t.Context(), []byte(`{}`)))

	if len(keys) != 3 || !signing.Verify(old) || !signing.Verify(fresh) || !bytes.Equal(fresh.PublicKey, keys[2].PublicKey) {
		t.Fatal("the other process should sign with the newest key, and the old signature hold")
	}
	if !keys.Reaches(fresh.PublicKey, trusting(keys[0])) || keys.Reaches(old.PublicKey, trusting(keys[2])) {
		t.Error("trust should run forwards only")
	}
	if skipping := (signing.Lineage{keys[0], keys[2]}); skipping.Reaches(fresh.PublicKey, trusting(keys[0])) {
		t.Error("the first key did not endorse the third")
	}
	_, err := secrets(t, server).Get(t.Context(), string(signing.Fingerprint(old.PublicKey)))
	if !errors.Is(err, jetstream.ErrKeyNotFound) {
		t.Errorf("the retired private key: %v", err)
	}
}

func TestALostKeyIsReplacedWithoutAnEndorsement(t *testing.T) {
	server := testnats.Start(t)
	k := keyring(t, server)
	lost := testkit.Must(k.Keys(t.Context())).Current()
	testkit.Must(secrets(t, server).PutString(t.Context(), string(signing.Fingerprint(lost.PublicKey)), "damaged"))
	if _, err := k.Sign(t.Context(), []byte(`{}`)); err == nil {
		t.Fatal("a damaged key signed")
	}
	keys := testkit.Must(k.Rotate(t.Context(), "someone", "made up"))
	signed := testkit.Must(k.Sign(t.Context(), []byte(`{}`)))
	if keys.Reaches(signed.PublicKey, trusting(lost)) ||
		!keys.Reaches(signed.PublicKey, testkit.Must(signing.ReadTrust(testkit.Must(keys.PEM())))) {
		t.Error("only a new key file should vouch for the new key")
	}
}
