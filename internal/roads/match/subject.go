package match

import (
	"fmt"
	"math"
	"slices"

	"github.com/spanpass/spanpass/internal/permit"
	"github.com/spanpass/spanpass/internal/roads/network"
)

// closeBy is the error of an ordinary position.
const closeBy = 50

// subject is a structure while it is being placed.
type subject struct {
	permit.Structure
	// readings are the places that its position may mean, and at is the likeliest. slop is their error.
	readings []network.Coord
	at       network.Coord
	slop     float64

	carries, route, crosses names
	length                  float64

	standing Standing
	reason   string
	// on is the road that it carries, or the railway or path. under is the roads beneath.
	on, under []network.Stretch
	// underDoubt is set where only the roads beneath are in doubt.
	underDoubt string
}

func newSubject(s permit.Structure) *subject {
	sub := &subject{Structure: s, carries: namesIn(s.Carries), crosses: namesIn(s.Crosses)}
	// Item 5B is 1 to 4 on interstate, US, state and county routes, whose numbers are on the map.
	if slices.Contains([]string{"1", "2", "3", "4"}, s.RoutePrefix) {
		sub.route = namesIn(s.RouteNumber)
	}
	if s.Position != nil {
		sub.readings, sub.slop = readingsOf(*s.Position)
		sub.at = sub.readings[0]
	}
	if s.Record != nil {
		sub.length = s.Record.LengthFt * network.MetersPerFt
	}
	return sub
}

// overheadOnly reports whether the inventory knows the structure only from the road beneath it.
func (s *subject) overheadOnly() bool { return s.Record == nil && s.Model == nil }

func (s *subject) culvert() bool { return s.Record != nil && s.Record.MainType == "19" }

func (s *subject) doubt(reason string, args ...any) {
	s.standing, s.reason = Doubtful, fmt.Sprintf(reason, args...)
}

// readingsOf lists the places that a position may mean, and how far off its rounding may leave it. Inventories
// once gave tenths of a minute, and many such positions now stand as tens of seconds: 58.4′ has become 58′40″.
func readingsOf(p permit.Point) (readings []network.Coord, slop float64) {
	const tenthOfMinute, minute = 185, 1852
	roundedTo := func(seconds float64) bool {
		return math.Abs(math.Remainder(p.Lat*3600, seconds)) < 0.005 && math.Abs(math.Remainder(p.Lon*3600, seconds)) < 0.005
	}
	asTenths := func(degrees float64) float64 {
		seconds := math.Round(degrees * 3600)
		return (seconds - 0.4*math.Mod(seconds, 60)) / 3600
	}
	switch readings = []network.Coord{network.CoordOf(p)}; {
	case roundedTo(60):
		return readings, closeBy + minute/2
	case roundedTo(10):
		return append(readings, network.CoordOf(permit.Point{Lat: asTenths(p.Lat), Lon: asTenths(p.Lon)})), closeBy + tenthOfMinute/2
	case roundedTo(6):
		return readings, closeBy + tenthOfMinute/2
	default:
		return readings, closeBy
	}
}

// sureWithin is the furthest that a position may be from a road of the right name and leave no doubt.
func (s *subject) sureWithin() float64 { return s.slop + 2*closeBy }

// carriedBy reports whether a road's name is the one that the structure carries.
func (s *subject) carriedBy(w *network.Way) bool {
	if w.Link && mentions(s.Carries, rampWords) {
		return true
	}
	return s.roadName().agree(wayNames(w))
}

// sameRoad is a stricter test, for when there is no position to go with the name.
func sameRoad(name names, w *network.Way) bool {
	words := slices.DeleteFunc(slices.Clone(name), routeNumber)
	numbers := slices.DeleteFunc(slices.Clone(name), func(word string) bool { return !routeNumber(word) })
	own := namesIn(w.Name)
	return numbers.agree(namesIn(w.Ref)) || len(own) > 0 && (own.within(name) || len(words) > 0 && words.within(wayNames(w)))
}
