package assess

import (
	"slices"

	"github.com/spanpass/spanpass/internal/inventory"
	"github.com/spanpass/spanpass/internal/permit"
	"github.com/spanpass/spanpass/internal/roads"
)

// marksOf lists the places that the office has put on the map. A survey is one unless the inventory holds its place.
func marksOf(registry permit.Registry, structures *inventory.Inventory) []roads.Mark {
	var marks []roads.Mark
	for _, r := range registry.Restrictions {
		if r.Road != nil {
			passage := permit.Passage{Key: r.Place().Key, Name: r.RoadName(), Position: r.Road.Lines[0][0]}
			marks = append(marks, roads.Mark{Passage: passage, Lines: r.Road.Lines})
		}
	}
	for _, s := range registry.Surveys {
		if s.Position != nil && (s.OnMapOnly() || len(structures.Lookup(s.Key)) != 1) {
			passage := permit.Passage{Key: s.Key, Under: true, Name: s.Name, Position: *s.Position}
			marks = append(marks, roads.Mark{Passage: passage, Lines: [][]permit.Point{{*s.Position}}})
		}
	}
	return marks
}

// overlayOn lays the marks over a map, but for the surveyed places that the map holds itself.
func overlayOn(m *roads.Map, marks []roads.Mark) *roads.Overlay {
	return m.Overlay(slices.DeleteFunc(slices.Clone(marks), func(mark roads.Mark) bool {
		return mark.Passage.Under && len(m.Find(mark.Passage.Key)) > 0
	}))
}

// UnplacedMarks names the restricted roads and surveyed places that lie on no road of the map.
func (h *Snapshot) UnplacedMarks() ([]string, error) {
	if len(h.marks) == 0 {
		return nil, nil
	}
	roadMap, err := h.Map()
	if err != nil {
		return nil, err
	}
	var names []string
	unplaced := overlayOn(roadMap, h.marks).Unplaced()
	for _, mark := range h.marks {
		if slices.Contains(unplaced, mark.Passage.Key) {
			names = append(names, mark.Passage.Key+" ("+mark.Passage.Name+")")
		}
	}
	return names, nil
}

// trip is a request's vehicle on the map, with the office's own marks. Its Judge is not set.
func (h *Snapshot) trip(m *roads.Map, r Request) roads.Trip {
	if h.overlay.Load() == nil {
		h.overlay.Store(overlayOn(m, h.marks))
	}
	policy := h.Registry.Policy.WithDefaults()
	return roads.Trip{
		Vehicle: r.Application.Vehicle, LegalHeightFt: policy.LegalHeightFt, ClearanceMarginFt: policy.ClearanceMarginFt(),
		RoadClasses: policy.RoadClasses, UTurnLengthFt: policy.NoUTurnAboveLengthFt, Overlay: h.overlay.Load(),
	}
}

// MainRoads lists the main roads of the map from junction to junction, with what a request's vehicle meets on each.
func (h *Snapshot) MainRoads(r Request) ([]roads.Run, error) {
	roadMap, err := h.Map()
	if err != nil {
		return nil, err
	}
	return roadMap.MainRoads(h.trip(roadMap, r)), nil
}

// withoutIdleRoads drops the restricted roads whose days the travel does not meet.
func (h *Snapshot) withoutIdleRoads(passages []permit.Passage, r Request) []permit.Passage {
	return slices.DeleteFunc(passages, func(passage permit.Passage) bool {
		return passage.Place().RestrictedRoad() && len(h.stop(passage, r).Restrictions) == 0
	})
}

// ownPlaces lists what a permit for all roads must be checked against beside the inventory's places.
func (h *Snapshot) ownPlaces() []permit.Passage {
	var passages []permit.Passage
	for _, mark := range h.marks {
		passages = append(passages, mark.Passage)
	}
	for _, survey := range h.Registry.Surveys {
		if structure, held := h.Inventory.ByKey(survey.Key); held && survey.Under && !structure.OverHighway {
			passages = append(passages, permit.Passage{Key: survey.Key, Under: true})
		}
	}
	return passages
}
