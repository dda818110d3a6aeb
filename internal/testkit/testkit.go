// Package testkit holds the assertions that all tests share. Its subpackages start servers and a browser, and find files.
package testkit

import (
	"math"
	"testing"

	"github.com/google/go-cmp/cmp"
)

// Must returns the value, and panics on an error. It is for setting a test up.
func Must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// NoError ends the test on an error.
func NoError(tb testing.TB, err error) {
	tb.Helper()
	if err != nil {
		tb.Fatal(err)
	}
}

// Equal shows how two values differ, if they do.
func Equal[T any](tb testing.TB, want, got T, options ...cmp.Option) {
	tb.Helper()
	if diff := cmp.Diff(want, got, options...); diff != "" {
		tb.Errorf("(-want +got)\n%.3000s", diff)
	}
}

// Near wants a value within an absolute tolerance. NaN is near nothing.
func Near(tb testing.TB, what string, got, want, tolerance float64) {
	tb.Helper()
	if !(math.Abs(got-want) <= tolerance) {
		tb.Errorf("%s is %.10g, want %.10g within %.3g", what, got, want, tolerance)
	}
}

// NearShare wants a value within a share of the wanted one, or within rounding of zero.
func NearShare(tb testing.TB, what string, got, want, share float64) {
	tb.Helper()
	Near(tb, what, got, want, share*math.Abs(want)+1e-9)
}
