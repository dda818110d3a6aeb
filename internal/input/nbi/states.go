package nbi

import (
	"cmp"
	"math"
	"strconv"
	"strings"

	"github.com/spanpass/spanpass/internal/permit"
)

// state has a rough box, which serves only to catch positions that are far out.
type state struct {
	postal                   string
	south, north, west, east float64
}

// states is keyed by FIPS code.
var states = map[int]*state{
	1:  {"AL", 30.1, 35.1, -88.5, -84.8},
	2:  {"AK", 51.1, 71.5, -180, -129.9},
	4:  {"AZ", 31.3, 37.1, -114.9, -109},
	5:  {"AR", 33, 36.5, -94.7, -89.6},
	6:  {"CA", 32.5, 42.1, -124.5, -114.1},
	8:  {"CO", 36.9, 41.1, -109.1, -102},
	9:  {"CT", 40.9, 42.1, -73.8, -71.7},
	10: {"DE", 38.4, 39.9, -75.8, -75},
	11: {"DC", 38.7, 39, -77.2, -76.9},
	12: {"FL", 24.4, 31.1, -87.7, -79.9},
	13: {"GA", 30.3, 35.1, -85.7, -80.7},
	15: {"HI", 18.9, 22.3, -160.3, -154.8},
	16: {"ID", 41.9, 49.1, -117.3, -111},
	17: {"IL", 36.9, 42.6, -91.6, -87},
	18: {"IN", 37.7, 41.8, -88.1, -84.7},
	19: {"IA", 40.3, 43.6, -96.7, -90.1},
	20: {"KS", 36.9, 40.1, -102.1, -94.5},
	21: {"KY", 36.4, 39.2, -89.6, -81.9},
	22: {"LA", 28.9, 33.1, -94.1, -88.8},
	23: {"ME", 42.9, 47.5, -71.1, -66.9},
	24: {"MD", 37.8, 39.8, -79.5, -75},
	25: {"MA", 41.2, 42.9, -73.6, -69.9},
	26: {"MI", 41.6, 48.4, -90.5, -82.1},
	27: {"MN", 43.4, 49.4, -97.3, -89.4},
	28: {"MS", 30.1, 35, -91.7, -88},
	29: {"MO", 35.9, 40.7, -95.8, -89},
	30: {"MT", 44.3, 49.1, -116.1, -104},
	31: {"NE", 39.9, 43.1, -104.1, -95.3},
	32: {"NV", 35, 42.1, -120.1, -114},
	33: {"NH", 42.6, 45.4, -72.6, -70.6},
	34: {"NJ", 38.9, 41.4, -75.6, -73.8},
	35: {"NM", 31.3, 37.1, -109.1, -103},
	36: {"NY", 40.4, 45.1, -79.8, -71.8},
	37: {"NC", 33.8, 36.6, -84.4, -75.4},
	38: {"ND", 45.9, 49.1, -104.1, -96.5},
	39: {"OH", 38.4, 42, -84.9, -80.5},
	40: {"OK", 33.6, 37.1, -103.1, -94.4},
	41: {"OR", 41.9, 46.3, -124.6, -116.4},
	42: {"PA", 39.7, 42.3, -80.6, -74.6},
	44: {"RI", 41.1, 42.1, -71.9, -71.1},
	45: {"SC", 32, 35.3, -83.4, -78.5},
	46: {"SD", 42.4, 46, -104.1, -96.4},
	47: {"TN", 34.9, 36.7, -90.4, -81.6},
	48: {"TX", 25.8, 36.6, -106.7, -93.5},
	49: {"UT", 36.9, 42.1, -114.1, -109},
	50: {"VT", 42.7, 45.1, -73.5, -71.4},
	51: {"VA", 36.5, 39.5, -83.7, -75.2},
	53: {"WA", 45.5, 49.1, -124.8, -116.9},
	54: {"WV", 37.2, 40.7, -82.7, -77.7},
	55: {"WI", 42.4, 47.1, -92.9, -86.7},
	56: {"WY", 40.9, 45.1, -111.1, -104},
	60: {"AS", -14.6, -11, -171.1, -168.1},
	66: {"GU", 13.2, 13.7, 144.6, 145},
	69: {"MP", 14.1, 20.6, 144.8, 146.1},
	72: {"PR", 17.8, 18.6, -68, -65.2},
	78: {"VI", 17.6, 18.5, -65.1, -64.5},
	99: {"XX", 39.5, 40.5, -100.5, -99.5}, // no real state has this code: it is for made-up inventories
}

// stateOf reads item 1: a FIPS code, perhaps followed by FHWA's region, or a postal code.
func stateOf(cell string) *state {
	if whole, _, _ := strings.Cut(cell, "."); len(whole) == 3 {
		cell = whole[:2]
	}
	if code, err := strconv.Atoi(plainCode(cell)); err == nil {
		return states[code]
	}
	for _, s := range states {
		if strings.EqualFold(s.postal, cell) {
			return s
		}
	}
	return nil
}

// position reads items 16 and 17, which have no sign. The warning is empty for a sound position.
func (s *state) position(r *row) (point *permit.Point, warning string) {
	const marginDeg = 0.5
	lat, lon := r.angle(latitude), r.angle(longitude)
	restPerMinute := 6000.0
	if max(lat.rest, lon.rest) >= 6000 && math.Mod(lat.rest, 1000) == 0 && math.Mod(lon.rest, 1000) == 0 {
		// The guide's earlier editions had tenths of a minute, which some records still hold, padded with zeros.
		restPerMinute, warning = 10_000, "Positions with 60 or more seconds were read as tenths of a minute"
	}
	switch {
	case !lat.readable || !lon.readable || max(lat.rest, lon.rest) >= restPerMinute:
		return nil, unplaced("not in degrees, minutes and seconds")
	case lat.degrees == 0 || lon.degrees == 0:
		return nil, unplaced("blank or zero")
	}
	p := permit.Point{
		Lat: math.Copysign(lat.degrees+(lat.minutes+lat.rest/restPerMinute)/60, s.north),
		Lon: math.Copysign(lon.degrees+(lon.minutes+lon.rest/restPerMinute)/60, s.east),
	}
	if p.Lat < s.south-marginDeg || p.Lat > s.north+marginDeg || p.Lon < max(-180, s.west-marginDeg) || p.Lon > s.east+marginDeg {
		return nil, unplaced("outside their state")
	}
	return &p, warning
}

func unplaced(cause string) string {
	return "Structures whose position is " + cause + " are placed by name alone, and routes that may meet them go to review"
}

// angle is DDDMMSSss in parts; rest is the last four digits.
type angle struct {
	degrees, minutes, rest float64
	readable               bool
}

// angle reads the item as a number, so that dropped leading zeros do no harm.
func (r *row) angle(i item) angle {
	value, err := r.notation.Number(cmp.Or(strings.TrimPrefix(r.cells[i], "-"), "0"))
	a := angle{degrees: math.Trunc(value / 1e6), minutes: math.Trunc(math.Mod(value, 1e6) / 1e4), rest: math.Mod(value, 1e4)}
	a.readable = err == nil && value >= 0 && value == math.Trunc(value) && a.minutes < 60
	return a
}
