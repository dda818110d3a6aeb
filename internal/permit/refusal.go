package permit

import (
	"errors"
	"fmt"
)

// Code says why a request was refused.
type Code string

// The codes of a refusal.
const (
	Invalid     Code = "invalid"
	Forbidden   Code = "forbidden"
	NotFound    Code = "not-found"
	Conflict    Code = "conflict"
	TooMany     Code = "too-many"
	Unavailable Code = "unavailable"
)

// Refusal is an error whose message is meant for the person who asked.
type Refusal struct {
	Code    Code   `json:"ground"`
	Message string `json:"message"`
}

func (r *Refusal) Error() string { return r.Message }

// Refuse makes a Refusal.
func Refuse(code Code, format string, args ...any) error {
	return &Refusal{Code: code, Message: fmt.Sprintf(format, args...)}
}

// CodeOf is the code of a refusal, and empty for any other error.
func CodeOf(err error) Code {
	if refusal, ok := errors.AsType[*Refusal](err); ok {
		return refusal.Code
	}
	return ""
}
