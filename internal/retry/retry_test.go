package retry

import (
	"context"
	"testing"
	"testing/synctest"
	"time"

	"github.com/spanpass/spanpass/internal/testkit"
)

func TestPausesGrowToALimit(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		start := time.Now()
		var calledAtMs []int64
		Until(t.Context(), func() bool {
			calledAtMs = append(calledAtMs, time.Since(start).Milliseconds())
			return len(calledAtMs) == 6
		})
		testkit.Equal(t, []int64{0, 250, 750, 1750, 3750, 5750}, calledAtMs)
	})
}

func TestEndsWithTheContext(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		ctx, cancel := context.WithTimeout(t.Context(), time.Second)
		defer cancel()
		calls := 0
		Until(ctx, func() bool { calls++; return false })
		testkit.Equal(t, 3, calls)
	})
}
