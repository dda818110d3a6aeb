package views

import (
	"fmt"
	"path/filepath"
	"testing"
	"time"

	"github.com/spanpass/spanpass/internal/permit"
	"github.com/spanpass/spanpass/internal/store/ledger"
	"github.com/spanpass/spanpass/internal/testkit"
	"github.com/spanpass/spanpass/internal/testkit/testnats"
)

func TestTheViewsWaitAtAnEventOfALaterRelease(t *testing.T) {
	js := testnats.Start(t).Connect()
	l := testkit.Must(ledger.Open(t.Context(), js, 1))
	// Its reason has a type that this release cannot even decode.
	newer := fmt.Appendf(nil, `{"format": %d, "reason": {}}`, permit.Format+1)
	stored := testkit.Must(js.Publish(t.Context(), string(ledger.Application("carrier", "NEWER")), newer))
	record(t, l, life(1, time.Now()))
	v, _ := following(t, l, filepath.Join(t.TempDir(), "views.db"))
	if page, err := v.List(t.Context(), Query{}); permit.CodeOf(err) != permit.Unavailable {
		t.Errorf("the list is %+v (%v)", page, err)
	}
	if applied, _ := v.position(); applied >= stored.Sequence {
		t.Errorf("the views have passed it, and stand at %d", applied)
	}
}
