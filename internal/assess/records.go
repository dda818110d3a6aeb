package assess

import (
	"slices"

	"github.com/spanpass/spanpass/internal/inventory"
	"github.com/spanpass/spanpass/internal/permit"
)

// ownRecords indexes what the office has measured, rated and closed itself.
type ownRecords struct {
	surveys map[permit.Place]permit.Survey
	ratings map[string][]permit.PinnedRating
	// onRoads holds each restriction of a stretch under its own place, and onBridges under those that carry it.
	onRoads, onBridges map[permit.Place][]permit.Restriction
}

func indexOwnRecords(registry permit.Registry, structures *inventory.Inventory) ownRecords {
	index := ownRecords{
		surveys: map[permit.Place]permit.Survey{}, ratings: map[string][]permit.PinnedRating{},
		onRoads: map[permit.Place][]permit.Restriction{}, onBridges: map[permit.Place][]permit.Restriction{},
	}
	// A later inventory may spell a number otherwise.
	current := func(key string) string {
		if found := structures.Lookup(key); len(found) == 1 {
			return found[0].Key()
		}
		return key
	}
	for _, survey := range registry.Surveys {
		place := survey.Place
		if !place.OnMapOnly() {
			place.Key = current(place.Key)
		}
		index.surveys[place] = survey
	}
	for _, rated := range registry.Ratings {
		v, _ := registry.RatingVehicle(rated.Vehicle) // a rating is entered only for a known vehicle, and none is removed
		key := current(rated.Bridge)
		others := slices.DeleteFunc(index.ratings[key], func(earlier permit.PinnedRating) bool {
			return earlier.Vehicle == rated.Vehicle && earlier.Crossing == rated.Crossing
		})
		index.ratings[key] = append(others, permit.PinnedRating{Rating: rated, Axles: v.Axles})
	}
	for _, restriction := range registry.Restrictions {
		if restriction.Road == nil {
			continue
		}
		bridges := restriction.Road.Bridges
		restriction.Road = &permit.RoadStretch{Name: restriction.Road.Name, Miles: restriction.Road.Miles}
		index.onRoads[restriction.Place()] = []permit.Restriction{restriction}
		for _, key := range bridges {
			place := permit.Place{Key: current(key)}
			index.onBridges[place] = append(index.onBridges[place], restriction)
		}
	}
	return index
}

// Survey returns the survey that the office holds of a place.
func (h *Snapshot) Survey(place permit.Place) (permit.Survey, bool) {
	survey, ok := h.own.surveys[place]
	return survey, ok
}

// Surveys lists those of the roads on the structure with a key, and beneath it.
func (h *Snapshot) Surveys(key string) []permit.Survey {
	var surveys []permit.Survey
	for _, under := range []bool{false, true} {
		if survey, ok := h.Survey(permit.Place{Key: key, Under: under}); ok {
			surveys = append(surveys, survey)
		}
	}
	return surveys
}

// Ratings lists the office's ratings of the structure with a key, void ones too.
func (h *Snapshot) Ratings(key string) []permit.Rating {
	var ratings []permit.Rating
	for _, pinned := range h.own.ratings[key] {
		ratings = append(ratings, pinned.Rating)
	}
	return ratings
}

// pinOwnRecords adds to a stop its survey, its ratings, and the restrictions of its road in the days that remain.
func (h *Snapshot) pinOwnRecords(stop *permit.Stop, place permit.Place, route permit.Route, remaining permit.Period) {
	if survey, ok := h.own.surveys[place]; ok {
		stop.Survey = &survey
	}
	if !place.Under {
		stop.Ratings = h.own.ratings[place.Key]
	}
	restrictions := h.own.onRoads[place]
	if len(route.Bridges) > 0 || route.Corridor != "" {
		restrictions = h.own.onBridges[place]
	}
	for _, restriction := range restrictions {
		if restriction.During(remaining) {
			stop.Restrictions = append(stop.Restrictions, restriction)
		}
	}
}

// Void reports whether the bridge of a rating has changed since, or left the inventory.
func (h *Snapshot) Void(rated permit.Rating) bool {
	found := h.Inventory.Lookup(rated.Bridge)
	return len(found) != 1 || found[0].Fingerprint() != rated.Fingerprint
}
