package permit

import (
	"cmp"
	"errors"
	"slices"
	"strings"

	"github.com/spanpass/spanpass/engine/rating"
)

// CrossingEscorts are the escorts that a manner of crossing brings, whatever the size of the load.
type CrossingEscorts struct {
	TrafficHeld  string `json:"traffic_held"`
	FreewayCrawl string `json:"freeway_crawl"`
}

func defaultCrossingEscorts() CrossingEscorts {
	return CrossingEscorts{
		TrafficHeld:  "Police escort, where traffic must be held",
		FreewayCrawl: "One pilot car behind, where the load must crawl on a freeway",
	}
}

func (e CrossingEscorts) withDefaults() CrossingEscorts {
	d := defaultCrossingEscorts()
	return CrossingEscorts{cmp.Or(e.TrafficHeld, d.TrafficHeld), cmp.Or(e.FreewayCrawl, d.FreewayCrawl)}
}

func (e CrossingEscorts) validate() error {
	if strings.TrimSpace(e.TrafficHeld) == "" || strings.TrimSpace(e.FreewayCrawl) == "" {
		return errors.New("crossing_escorts must name an escort under both traffic_held and freeway_crawl")
	}
	return nil
}

// For is the escort that a crossing needs, or empty.
func (e CrossingEscorts) For(crossing rating.Crossing, freeway bool) string {
	switch {
	case HoldsTraffic(crossing):
		return e.withDefaults().TrafficHeld
	case crossing == rating.Crawl && freeway:
		return e.withDefaults().FreewayCrawl
	default:
		return ""
	}
}

// HoldsTraffic reports whether a crossing needs all other traffic held.
func HoldsTraffic(crossing rating.Crossing) bool { return crossing.Stricter(rating.Crawl) }

// Allows reports whether a permit of this kind may ask for a crossing. Traffic is held by
// arrangement, for one trip.
func (k Kind) Allows(crossing rating.Crossing) bool {
	return k == SingleTrip || !HoldsTraffic(crossing)
}

// AddTo adds to a load's own escorts those that its crossings need.
func (e CrossingEscorts) AddTo(escorts []string, bridges []BridgeResult) []string {
	for _, b := range bridges {
		escort := e.For(b.Crossing, b.Freeway)
		if b.Passes() && escort != "" && !slices.Contains(escorts, escort) {
			escorts = append(escorts, escort)
		}
	}
	return escorts
}

// crossingOutdated reports whether what was granted or ruled at a place lacks the escort that a
// fresh result asks for there, or holds traffic on a permit that may not.
func (d Dossier) crossingOutdated(granted BridgeVerdict, now BridgeResult, fresh Analysis) bool {
	if d.FirstRelease {
		return false
	}
	escort := fresh.CrossingEscorts.For(granted.Crossing, now.Freeway)
	escorted := escort == "" || granted.Escort != "" || d.Decision != nil && slices.Contains(d.Decision.Escorts, escort)
	return !escorted || !d.Application().Permit.Allows(granted.Crossing)
}
