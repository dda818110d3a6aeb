package assess

import "github.com/spanpass/spanpass/internal/permit"

// everywhere lists what a permit for all roads is checked against: the inventory, the office's own places, and
// what only the map shows, such as a bridge with no record or something overhead whose clearance is unknown.
func (h *Snapshot) everywhere(r Request) ([]permit.Passage, error) {
	var passages []permit.Passage
	for _, structure := range h.Inventory.All() {
		if structure.Record != nil || structure.Model != nil {
			passages = append(passages, permit.Passage{Key: structure.Key()})
		}
		// The office may restrict a road beneath that the inventory does not know of.
		if key := structure.Key(); structure.OverHighway || h.restrictedBeneath(key) {
			passages = append(passages, permit.Passage{Key: key, Under: true})
		}
	}
	var hazards []permit.Passage
	if h.roadMap != nil {
		roadMap, err := h.roadMap()
		if err != nil {
			return nil, err
		}
		hazards = roadMap.Hazards(h.trip(roadMap, r))
	}
	listed := make(map[permit.Place]bool, len(hazards))
	for _, passage := range append(hazards, h.ownPlaces()...) {
		if !listed[passage.Place()] {
			listed[passage.Place()], passages = true, append(passages, passage)
		}
	}
	return passages, nil
}

// restrictedBeneath leaves out a surveyed road, which is among the office's own places.
func (h *Snapshot) restrictedBeneath(key string) bool {
	beneath := permit.Place{Key: key, Under: true}
	_, surveyed := h.Survey(beneath)
	return !surveyed && len(h.restrictions[beneath]) > 0
}
