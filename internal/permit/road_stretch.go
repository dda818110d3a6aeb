package permit

import (
	"cmp"
	"fmt"
	"strings"
)

// The keys of the places that the office puts on the map itself.
const (
	roadKeyPrefix   = "road/"
	surveyKeyPrefix = "survey/"
)

// SurveyedPlace is the place of a survey at a point where the map shows nothing overhead.
func SurveyedPlace(at Point) Place {
	return Place{Key: fmt.Sprintf("%s%.5f_%.5f", surveyKeyPrefix, at.Lat, at.Lon), Under: true}
}

// RoadStretch is the road that a restriction's two ends were found to mean when it was entered.
type RoadStretch struct {
	Name  string  `json:"name"`
	Miles float64 `json:"miles"`
	// Lines has one line for each roadway. A case leaves them out.
	Lines [][]Point `json:"lines,omitempty"`
	// Bridges are the keys of the structures that carry it, for routes that only list their bridges.
	Bridges []string `json:"bridges,omitempty"`
}

// SurveyedPoint reports whether the place is one that SurveyedPlace names.
func (p Place) SurveyedPoint() bool { return strings.HasPrefix(p.Key, surveyKeyPrefix) }

// RestrictedRoad reports whether the place is a stretch of road that the office has restricted.
func (p Place) RestrictedRoad() bool { return strings.HasPrefix(p.Key, roadKeyPrefix) }

// RoadName names the stretch of an entered restriction, with its ends. Road must not be nil.
func (r Restriction) RoadName() string {
	end := func(w *Waypoint) string { return cmp.Or(w.Text, fmt.Sprintf("%.5f, %.5f", w.Lat, w.Lon)) }
	return r.Road.Name + " between " + end(r.RoadFrom) + " and " + end(r.RoadTo)
}
