// Package valid checks input ranges, so that every package words such faults alike.
package valid

import (
	"fmt"
	"slices"
	"strings"
)

// Fault keeps the first fault that it is told of.
type Fault struct{ Err error }

// Unless notes a fault if ok is false.
func (f *Fault) Unless(ok bool, format string, args ...any) {
	if !ok && f.Err == nil {
		f.Err = fmt.Errorf(format, args...)
	}
}

// Within requires a value from low to high. NaN lies in no range.
func (f *Fault) Within(key string, value, low, high float64) {
	if !(value >= low && value <= high) {
		f.Unless(false, "%s is %g, but must be from %g to %g", key, value, low, high)
	}
}

// Optional is Within for a value that is absent when zero.
func (f *Fault) Optional(key string, value, low, high float64) {
	if value != 0 {
		f.Within(key, value, low, high)
	}
}

// In notes the fault of a part, under the part's name.
func (f *Fault) In(part string, err error) {
	if err != nil {
		f.Unless(false, "%s: %w", part, err)
	}
}

// OneOf requires a word to be empty or a known one.
func OneOf[Word ~string](f *Fault, key string, word Word, known ...Word) {
	if word == "" || slices.Contains(known, word) {
		return
	}
	words := make([]string, len(known))
	for i, w := range known {
		words[i] = string(w)
	}
	f.Unless(false, "%s is %q, but must be one of %s", key, word, strings.Join(words, ", "))
}
