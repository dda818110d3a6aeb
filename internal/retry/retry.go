// Package retry waits out a server that is away.
package retry

import (
	"context"
	"time"
)

const (
	firstPause   = 250 * time.Millisecond
	longestPause = 2 * time.Second
)

// Until calls try until it reports that it is done, or the context ends. The pauses between calls grow.
func Until(ctx context.Context, try func() (done bool)) {
	for pause := firstPause; !try() && Sleep(ctx, pause); {
		pause = min(2*pause, longestPause)
	}
}

// Sleep waits, and reports false if the context ends first.
func Sleep(ctx context.Context, duration time.Duration) bool {
	select {
	case <-ctx.Done():
		return false
	case <-time.After(duration):
		return true
	}
}
