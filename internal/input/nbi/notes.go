package nbi

import (
	"fmt"
	"slices"
	"strings"
)

// notes groups warnings by cause, so that a dirty national file gives a dozen lines.
type notes []note

type note struct {
	cause    string
	count    int
	examples []string
}

const maxExamples = 10

func (n *notes) add(cause, example string) { n.addLazily(cause, func() string { return example }) }

func (n *notes) addLazily(cause string, example func() string) {
	at := slices.IndexFunc(*n, func(held note) bool { return held.cause == cause })
	if at < 0 {
		at, *n = len(*n), append(*n, note{cause: cause})
	}
	group := &(*n)[at]
	group.count++
	if group.count <= maxExamples {
		group.examples = append(group.examples, example())
	}
}

func (n notes) warnings() []string {
	var warnings []string
	for _, group := range n {
		warning := group.cause + ": " + strings.Join(group.examples, "; ")
		if more := group.count - len(group.examples); more > 0 {
			warning += fmt.Sprintf("; and %d more", more)
		}
		warnings = append(warnings, warning+".")
	}
	return warnings
}
