package cli

import (
	"encoding/json"
	"io"
	"net/http"
	"strconv"
	"strings"
	"time"
	"unicode"
)

const (
	handshakeTimeout = 30 * time.Second
	maxProblemBytes  = 1 << 20
)

// problemError is the API's account of why it refused.
type problemError struct {
	Status int    `json:"status"`
	Detail string `json:"detail"`
	Errors []struct {
		Location string `json:"location"`
		Message  string `json:"message"`
	} `json:"errors"`
	// ID is set where the refusal is on record as a rejected application.
	ID string `json:"id"`

	retryAfter time.Duration
}

func readProblem(response *http.Response) *problemError {
	var p problemError
	if json.NewDecoder(io.LimitReader(response.Body, maxProblemBytes)).Decode(&p) != nil || p.Detail == "" {
		p.Detail = strings.TrimSpace("the server answered " + response.Status + " " + response.Header.Get("Location"))
	}
	seconds, _ := strconv.Atoi(response.Header.Get("Retry-After"))
	p.Status, p.retryAfter = response.StatusCode, time.Duration(max(seconds, 1))*time.Second
	return &p
}

func (p *problemError) Error() string {
	parts := []string{p.Detail}
	for _, fault := range p.Errors {
		parts = append(parts, fault.Location+": "+fault.Message)
	}
	return harmless(strings.Join(parts, "; "))
}

func (p *problemError) classified() error {
	switch p.Status {
	case http.StatusBadRequest, http.StatusNotFound, http.StatusConflict, http.StatusRequestEntityTooLarge,
		http.StatusUnprocessableEntity:
		return BadInput(p)
	default:
		return p
	}
}

// harmless keeps what others typed from steering the terminal.
func harmless(text string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsControl(r) || unicode.Is(unicode.Bidi_Control, r) {
			return ' '
		}
		return r
	}, text)
}
