// Package permit holds the vocabulary and rules of the permit office. It does no I/O.
package permit

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"regexp"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/spanpass/spanpass/engine/vehicle"
)

// Application is a carrier's request to move one vehicle.
type Application struct {
	// Reference is the carrier's own key for the application.
	Reference string          `json:"reference"`
	Carrier   string          `json:"carrier,omitempty"`
	Permit    Kind            `json:"permit"`
	Travel    Period          `json:"travel"`
	Vehicle   vehicle.Vehicle `json:"vehicle"`
	Route     Route           `json:"route,omitzero"`
	// Load says what is carried.
	Load string `json:"load,omitempty"`
	// Supersedes is the id of the application that this one amends.
	Supersedes string `json:"supersedes,omitempty"`
	// Units are the tractor and each trailer.
	Units   []Unit  `json:"units,omitempty"`
	Contact Contact `json:"contact,omitzero"`
}

// Kind says how often a permit may be used.
type Kind string

// The kinds of permit.
const (
	SingleTrip Kind = "single-trip"
	MultiTrip  Kind = "multi-trip"
	Routine    Kind = "routine"
)

// Route holds one of Bridges, Corridor, Line, or From and To with Via.
// Only a routine permit may have none: it then covers the whole inventory.
type Route struct {
	Bridges  []string    `json:"bridges,omitempty"`
	Corridor string      `json:"corridor,omitempty"`
	Line     *LineString `json:"line,omitempty"`
	From     *Point      `json:"from,omitempty"`
	To       *Point      `json:"to,omitempty"`
	Via      []Point     `json:"via,omitempty"`
}

// LineString is the GeoJSON geometry: each position is longitude, then latitude.
type LineString struct {
	Type        string      `json:"type"`
	Coordinates [][]float64 `json:"coordinates"`
}

// Points lists the positions of a valid line.
func (l LineString) Points() []Point {
	points := make([]Point, len(l.Coordinates))
	for i, position := range l.Coordinates {
		points[i] = Point{Lon: position[0], Lat: position[1]}
	}
	return points
}

// AreaWide reports whether the application is for every road rather than one route.
func (a Application) AreaWide() bool { return a.Permit == Routine && a.Route.forms() == 0 }

// MayBeOf reports whether the application names no carrier, or this one in any letter case.
func (a Application) MayBeOf(carrier string) bool {
	return a.Carrier == "" || strings.EqualFold(a.Carrier, carrier)
}

const (
	maxReferenceLength = 100
	maxTextLength      = 2000
)

var carrierName = regexp.MustCompile(`^[A-Za-z0-9][A-Za-z0-9_-]{0,63}$`)

// CheckCarrier accepts the names that are safe as one token of a NATS subject.
func CheckCarrier(name string) error {
	if !carrierName.MatchString(name) {
		return fmt.Errorf("carrier %.80q must be 1 to 64 letters, digits, hyphens or underscores", name)
	}
	return nil
}

// Validate reports the first fault that makes the application invalid under any policy.
func (a Application) Validate() error {
	switch {
	case strings.TrimSpace(a.Reference) == "":
		return errors.New("reference is required")
	case utf8.RuneCountInString(a.Reference) > maxReferenceLength:
		return fmt.Errorf("reference is longer than %d characters", maxReferenceLength)
	case strings.ContainsFunc(a.Reference, unicode.IsControl):
		return errors.New("reference holds a line break or another control character")
	case utf8.RuneCountInString(a.Load) > maxTextLength:
		return fmt.Errorf("load is longer than %d characters", maxTextLength)
	case utf8.RuneCountInString(a.Vehicle.Name) > maxTextLength:
		return fmt.Errorf("vehicle.name is longer than %d characters", maxTextLength)
	case a.Permit != SingleTrip && a.Permit != MultiTrip && a.Permit != Routine:
		return fmt.Errorf("permit is %.80q; use single-trip, multi-trip or routine", a.Permit)
	}
	if err := a.Travel.validate(); err != nil {
		return fmt.Errorf("travel.%w", err)
	}
	if err := cmp.Or(validateVehicle(a.Vehicle), validateUnits(a.Units), a.Contact.validate()); err != nil {
		return err
	}
	if a.AreaWide() {
		return nil
	}
	return a.Route.validate()
}

func validateVehicle(v vehicle.Vehicle) error {
	switch {
	case v.HeightFt == 0:
		return errors.New("vehicle.height_ft is required")
	case v.WidthFt == 0:
		return errors.New("vehicle.width_ft is required")
	case v.LengthFt == 0:
		return errors.New("vehicle.length_ft is required")
	}
	if err := v.Validate(); err != nil {
		return fmt.Errorf("vehicle: %w", err)
	}
	return nil
}

func (r Route) forms() int {
	count := 0
	for _, given := range []bool{len(r.Bridges) > 0, r.Corridor != "", r.Line != nil, r.From != nil || r.To != nil || len(r.Via) > 0} {
		if given {
			count++
		}
	}
	return count
}

func (r Route) validate() error {
	switch {
	case r.forms() != 1:
		return errors.New("route must hold exactly one of: bridges, corridor, line, or from and to")
	case r.Line != nil:
		return r.Line.validate()
	case len(r.Bridges) > 0 || r.Corridor != "":
		return nil
	case r.From == nil || r.To == nil:
		return errors.New("route needs both from and to")
	}
	for i, via := range r.Via {
		if err := via.validate(fmt.Sprintf("route.via, point %d", i+1)); err != nil {
			return err
		}
	}
	return errors.Join(r.From.validate("route.from"), r.To.validate("route.to"))
}

func (l LineString) validate() error {
	if l.Type != "LineString" || len(l.Coordinates) < 2 {
		return errors.New("route.line must be a GeoJSON LineString of two or more positions")
	}
	for i, position := range l.Coordinates {
		place := fmt.Sprintf("route.line, position %d", i+1)
		if len(position) < 2 {
			return fmt.Errorf("%s needs a longitude and a latitude", place)
		}
		if err := (Point{Lon: position[0], Lat: position[1]}).validate(place); err != nil {
			return err
		}
	}
	return nil
}

func (p Point) validate(place string) error {
	switch {
	case math.Abs(p.Lat) <= 90 && math.Abs(p.Lon) <= 180:
		return nil
	case math.Abs(p.Lon) <= 90 && math.Abs(p.Lat) <= 180:
		return fmt.Errorf("%s has latitude %g: latitude and longitude look swapped", place, p.Lat)
	default:
		return fmt.Errorf("%s is not on Earth: latitude %g, longitude %g", place, p.Lat, p.Lon)
	}
}
