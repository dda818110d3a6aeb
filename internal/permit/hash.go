package permit

import (
	"crypto/sha256"
	"encoding/hex"
	"encoding/json"
)

// Format is the version of the events, cases, analyses and decisions that this release writes.
// It reads every earlier one. Raise it with any field that an earlier release must not overlook.
const Format = 2

// Hash is a SHA-256 in hexadecimal.
type Hash string

// HashOf hashes bytes.
func HashOf(data []byte) Hash {
	sum := sha256.Sum256(data)
	return Hash(hex.EncodeToString(sum[:]))
}

// HashOfJSON hashes a value's JSON form.
func HashOfJSON[T any](value T) (Hash, error) {
	data, err := json.Marshal(value)
	return HashOf(data), err
}

// Short is enough of the hash to tell versions apart by eye.
func (h Hash) Short() string { return string(h[:min(len(h), 12)]) }
