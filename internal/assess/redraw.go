package assess

import (
	"context"
	"fmt"
	"slices"

	"github.com/spanpass/spanpass/engine"
	"github.com/spanpass/spanpass/internal/permit"
	"github.com/spanpass/spanpass/internal/roads"
)

// lostWayKey names the stop that stands for a way which the map does not hold any more.
const lostWayKey = "way/lost"

// Earlier is what an application was last checked on.
type Earlier struct {
	Case permit.Case
	// Engine analyzed the case. Another may read the same map otherwise.
	Engine string
	// Granted are the places that a permit lists. They are checked whatever its route has come to mean.
	Granted []permit.Place
}

// Redraw draws a case again from another snapshot. It keeps to the way that was first found.
func (a *Assessor) Redraw(ctx context.Context, h *Snapshot, r Request, old Earlier) (permit.Case, error) {
	route, path := r.Application.Route, old.Case.Path
	var passages []permit.Passage
	var err error
	switch {
	case r.Application.AreaWide():
		passages, err = h.everywhere(r)
	case route.Corridor != "":
		if passages, err = h.corridor(route.Corridor); err != nil {
			// The corridor's name is gone. Its bridges are still there to be checked.
			passages, err = passagesOf(old.Case), nil
		}
	case path != nil && h.mapDiffers(old):
		passages, err = a.retrace(ctx, h, r, old.Case)
	default:
		passages = passagesOf(old.Case)
	}
	return h.draw(r, withGranted(passages, old.Granted), path), err
}

func (h *Snapshot) mapDiffers(old Earlier) bool {
	pins := old.Case.Pins
	pins.Registry, pins.Policy = h.Pins.Registry, h.Pins.Policy
	return pins != h.Pins || old.Engine != engine.Version || !old.Case.Policy.AnalyzesAs(h.Registry.Policy)
}

func passagesOf(c permit.Case) []permit.Passage {
	passages := make([]permit.Passage, len(c.Stops))
	for i, stop := range c.Stops {
		passages[i] = permit.Passage{Key: stop.Key, Under: stop.Under, Name: stop.Name, Doubt: stop.Doubt, Barred: stop.Barred}
		passages[i].Freeway, passages[i].ClearanceFt = stop.Freeway, stop.ClearanceFt
		passages[i].Unsure, passages[i].Unlocated, passages[i].RoadNames = stop.Unsure, stop.Unlocated, stop.RoadNames
		if stop.Position != nil {
			passages[i].Position = *stop.Position
		}
	}
	return passages
}

// withGranted adds the granted structures that the passages leave out. A place that only a map knew goes with that map.
func withGranted(passages []permit.Passage, granted []permit.Place) []permit.Passage {
	met := make(map[permit.Place]bool, len(passages))
	for _, passage := range passages {
		met[permit.Place{Key: passage.Key, Under: passage.Under}] = true
	}
	passages = slices.Clip(passages)
	for _, place := range granted {
		if !met[place] && !place.OnMapOnly() {
			met[place] = true
			passages = append(passages, permit.Passage{Key: place.Key, Under: place.Under})
		}
	}
	return passages
}

// retrace finds what lies along a case's way on today's map. A way that cannot be followed is itself an obstacle.
func (a *Assessor) retrace(ctx context.Context, h *Snapshot, r Request, old permit.Case) ([]permit.Passage, error) {
	line := old.Path.Line
	path, err := a.onMap(ctx, h, r, func(m *roads.Map, trip roads.Trip) (permit.Path, error) {
		return m.Trace(ctx, line, trip)
	})
	lost := permit.Passage{Key: lostWayKey, Name: "the permitted route"}
	switch {
	case permit.CodeOf(err) == permit.Invalid:
		lost.Barred = "The route cannot be followed on today's map: a road is gone, closed or one-way against it (" +
			err.Error() + ")."
	case err != nil:
		return nil, err
	default:
		// Tracing forgives a GPS track, so it would take a frontage road or the other roadway for one that is gone.
		at, strayed := firstStray(line, path.Line)
		if !strayed {
			return path.Passages, nil
		}
		lost.Position = at
		lost.Barred = fmt.Sprintf("The route cannot be followed on today's map at latitude %.5f, longitude %.5f: "+
			"the road there is gone, closed or one-way against it.", at.Lat, at.Lon)
	}
	known := slices.DeleteFunc(passagesOf(old), func(p permit.Passage) bool { return p.Key == lostWayKey })
	return append([]permit.Passage{lost}, known...), nil
}
