// Package bridge describes a girder bridge in enough detail to analyse it.
package bridge

// Model is a girder bridge.
type Model struct {
	ID         string    `json:"id"`
	SpansFt    []float64 `json:"spans_ft"`
	Continuous bool      `json:"continuous,omitempty"`
}
