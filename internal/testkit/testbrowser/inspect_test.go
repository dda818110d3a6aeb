package testbrowser_test

import (
	"strings"
	"testing"

	"github.com/spanpass/spanpass/internal/testkit/testbrowser"
)

func TestViolationsFindsAnUnlabelledField(t *testing.T) {
	tab := testbrowser.New(t)
	tab.Open(`data:text/html,<html lang="en"><title>Form</title><main><h1>Form</h1><input></main>`)
	if got := tab.Violations(); len(got) != 1 || !strings.HasPrefix(got[0], "critical label") {
		t.Errorf("got %q, want just the missing label", got)
	}
}
