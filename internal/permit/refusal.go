package permit

import (
	"errors"
	"fmt"
)

// Ground says why a request was refused.
type Ground string

// The grounds for a refusal.
const (
	Invalid     Ground = "invalid"
	Forbidden   Ground = "forbidden"
	NotFound    Ground = "not-found"
	Conflict    Ground = "conflict"
	TooMany     Ground = "too-many"
	Unavailable Ground = "unavailable"
)

// Refusal is an error whose message is meant for the person who asked.
type Refusal struct {
	Ground  Ground `json:"ground"`
	Message string `json:"message"`
}

func (r *Refusal) Error() string { return r.Message }

// Refuse makes a Refusal.
func Refuse(ground Ground, format string, args ...any) error {
	return &Refusal{Ground: ground, Message: fmt.Sprintf(format, args...)}
}

// GroundOf is the ground of a refusal, and empty for any other error.
func GroundOf(err error) Ground {
	if refusal, ok := errors.AsType[*Refusal](err); ok {
		return refusal.Ground
	}
	return ""
}
