package places

import (
	"math"
	"regexp"
	"slices"
	"strings"

	"github.com/spanpass/spanpass/internal/roads/network"
)

// townRadius is how far from a town's center a place may be said to be in it.
const townRadius = 15 * network.MetersPerMile

// area is what may follow a place. Either part may be empty.
type area struct{ town, postcode string }

// afterTown matches a state's code, a postcode and the country, none of which need be there.
var afterTown = regexp.MustCompile(`(?:^| )(?:(?:A[KLRZ]|C[AOT]|D[CE]|FL|GA|HI|I[ADLN]|K[SY]|LA|M[ADEINOST]|N[CDEHJMVY]|O[HKR]|` +
	`P[AR]|RI|S[CD]|T[NX]|UT|V[AT]|W[AIVY])(?: |$))?(?:(\d{5})(?: \d{4})?(?: |$))?(?:USA?|UNITED STATES)?$`)

// areaOf reports false for words that name no town of the map: a place of the same name elsewhere is not meant.
func (x *Index) areaOf(words []string) (area, bool) {
	text := strings.Join(words, " ")
	var a area
	if parts := afterTown.FindStringSubmatch(text); parts != nil {
		text, a.postcode = strings.TrimSuffix(text, parts[0]), parts[1]
	}
	a.town = keyOf(strings.Fields(text))
	return a, a.town == "" || x.towns[a.town] != nil || x.cities[a.town]
}

// within keeps the candidates that are in an area, or else those near it.
func (x *Index) within(a area, found []candidate) []candidate {
	keep := func(wanted func(candidate) bool) []candidate {
		return slices.DeleteFunc(slices.Clone(found), func(c candidate) bool { return !wanted(c) })
	}
	if coded := keep(func(c candidate) bool { return c.postcode == a.postcode }); a.postcode != "" && len(coded) > 0 {
		found = coded
	}
	if a.town == "" {
		return found
	}
	if inside := keep(func(c candidate) bool { return keyOf(wordsOf(x.townOf(c))) == a.town }); len(inside) > 0 {
		return inside
	}
	return keep(func(c candidate) bool {
		near := func(t network.Town) bool { return network.Distance(t.At, c.at) <= townRadius }
		return c.city == "" &&
			(x.towns[a.town] == nil && x.nearAddressOf(a.town, c.at) || slices.ContainsFunc(x.towns[a.town], near))
	})
}

// nearAddressOf serves a town whose center lies beyond the map.
func (x *Index) nearAddressOf(town string, at network.Coord) bool {
	plane := network.PlaneAt(at)
	return slices.ContainsFunc(x.Addresses, func(a network.Address) bool {
		return plane.To(a.At).Length() <= 2*network.MetersPerMile && keyOf(wordsOf(a.City)) == town
	})
}

// townOf is the town of a candidate's address, or else the nearest. A larger town reaches further.
func (x *Index) townOf(c candidate) string {
	const smallest = 4 // a hamlet
	if c.city != "" {
		return c.city
	}
	plane, least, name := network.PlaneAt(c.at), math.Inf(1), ""
	for _, town := range x.Towns {
		away := plane.To(town.At).Length()
		if weighed := away * float64(1+town.Rank); town.Rank <= smallest && away <= townRadius && weighed < least {
			least, name = weighed, town.Name
		}
	}
	return name
}

// findTown puts a town on the main street nearest to its center.
func (x *Index) findTown(text string) []candidate {
	const search, samePlace = 2 * network.MetersPerMile, 3 * network.MetersPerMile
	var found []candidate
	towns := slices.Clone(x.towns[keyOf(wordsOf(text))])
	slices.SortStableFunc(towns, func(a, b network.Town) int { return a.Rank - b.Rank })
	for _, town := range towns {
		if slices.ContainsFunc(found, func(c candidate) bool { return network.Distance(c.at, town.At) < samePlace }) {
			continue
		}
		c := candidate{title: town.Name, at: town.At, isTown: true}
		hits := x.RoadsNear(town.At, search)
		main := slices.IndexFunc(hits, func(h network.Hit) bool {
			w := x.WayOf(h.Edge)
			return w.Class <= network.Tertiary && !w.Freeway && !w.Bridge && x.Edges[h.Edge].Pocket == 0
		})
		if len(hits) > 0 {
			c.at = x.Place(hits[max(0, main)].Spot)
		}
		found = append(found, c)
	}
	return found
}
