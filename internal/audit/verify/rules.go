package verify

import (
	"fmt"

	"github.com/spanpass/spanpass/engine"
	"github.com/spanpass/spanpass/internal/assess/release1"
	"github.com/spanpass/spanpass/internal/permit"
)

// checkEngine refuses an analysis that names rules which cannot be repeated, or which were not those of its day.
func checkEngine(event permit.Event, c permit.Case, analysis permit.Analysis) error {
	switch analysis.Engine {
	case engine.Version:
		return nil
	case release1.Engine:
		laterPolicy := c.Policy.ReviewAboveHeightFt != 0 // every later release stores that key
		if laterPolicy || max(event.Format, c.Format, analysis.Format) > release1.Format {
			return fmt.Errorf("it claims engine %s, but a later release recorded it", release1.Engine)
		}
		return nil
	default:
		return fmt.Errorf("it claims engine %.20q, whose rules this release does not hold; a later release may",
			analysis.Engine)
	}
}

// underFirstRelease reports whether the first release took the step that an event records.
func underFirstRelease(d permit.Dossier, event permit.Event) bool {
	return event.Format == release1.Format && d.Analysis.Engine == release1.Engine
}
