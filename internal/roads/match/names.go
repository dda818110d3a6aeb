package match

import (
	"regexp"
	"slices"
	"strings"

	"github.com/agnivade/levenshtein"

	"github.com/spanpass/spanpass/internal/roads/network"
)

// names holds the telling words and route numbers of a name, in upper case.
type names []string

var (
	// An ordinal such as 48TH is one word; L101 and 101L are a letter and a number.
	wordPattern = regexp.MustCompile(`\d+(?:ST|ND|RD|TH)\b|\d+|[A-Z]+`)

	commonWords = wordSet(
		`STREET ROAD AVE AVENUE DRIVE BLVD BOULEVARD LANE WAY PKWY PKW PARKWAY HWY HIGHWAY FWY FREEWAY EXPY EXPRESSWAY
		TPKE TURNPIKE PIKE COURT PLACE CIRCLE TRAIL ROUTE RTE LOOP STATE COUNTY INTERSTATE OLD NEW THE AND OVER UNDER FROM NONE IRR FAU FAS
		NORTH SOUTH EAST WEST NORTHBOUND SOUTHBOUND EASTBOUND WESTBOUND NBL SBL EBL WBL NBR SBR EBR WBR RAMP RAMPS RMP OFF BRIDGE
		RIVER RVR CREEK CRK WASH CANAL DITCH DRAIN DRAINAGE CHANNEL BRANCH RUN STREAM BROOK FORK TRIB TRIBUTARY DRY`)
	streetWords  = wordSet(`STREET ROAD AVE AVENUE BLVD BOULEVARD DRIVE PARKWAY`)
	rampWords    = wordSet(`RAMP RAMPS RMP RP CONNECTOR`)
	notRoadWords = wordSet(
		`RR RAILROAD RAILWAY RAIL UPRR SPRR BNSF CSX CSXT AMTRAK CONRAIL METRO LRT PED PEDESTRIAN FOOTBRIDGE BIKE PATH
		CANAL AQUEDUCT PIPE PIPELINE CONVEYOR TAXIWAY RUNWAY`)
	bounds = map[string]network.Vector{"N": {Y: 1}, "S": {Y: -1}, "E": {X: 1}, "W": {X: -1}}

	boundPattern = regexp.MustCompile(`(?:\b|\d)([NSEW])(?:/?B[LR]?|(?:ORTH|OUTH|AST|EST) ?BOUND)\b`)
	// "SB 8" is State Business route 8 in some inventories, so it tells no direction.
	businessRoute = regexp.MustCompile(`\bSB[ -]*\d`)
)

func wordSet(text string) map[string]bool {
	words := map[string]bool{}
	for word := range strings.FieldsSeq(text) {
		words[word] = true
	}
	return words
}

func wordsOf(text string) []string { return wordPattern.FindAllString(strings.ToUpper(text), -1) }

func mentions(text string, words map[string]bool) bool {
	return slices.ContainsFunc(wordsOf(text), func(word string) bool { return words[word] })
}

func numeric(word string) bool { return word[0] <= '9' }

// routeNumber reports whether a word is a number, and not an ordinal.
func routeNumber(word string) bool { return numeric(word[len(word)-1:]) }

func namesIn(text string) names {
	var found names
	for _, word := range wordsOf(numberedStreet.ReplaceAllStringFunc(text, asOrdinal)) {
		word = strings.TrimLeft(word, "0")
		if word != "" && (numeric(word) || len(word) > 2 && !commonWords[word]) {
			found = append(found, word)
		}
	}
	return network.SortedSet(found)
}

func (n names) with(more names) names { return network.SortedSet(slices.Concat(n, more)) }

// agree reports whether two names share a word, allowing for an inventory's clipped words and slips of spelling.
func (n names) agree(other names) bool {
	for _, a := range n {
		for _, b := range other {
			if a == b || !numeric(a) && a[0] == b[0] && alike(a, b) {
				return true
			}
		}
	}
	return false
}

// within reports whether every word is in another name.
func (n names) within(other names) bool {
	return !slices.ContainsFunc(n, func(word string) bool { return !names{word}.agree(other) })
}

func alike(a, b string) bool {
	shorter := min(len(a), len(b))
	return shorter >= 5 && a[:shorter] == b[:shorter] || shorter >= 6 && levenshtein.ComputeDistance(a, b) <= 1
}

// boundOf is the one direction of travel that a text names, as in "I 10 EB", and zero if it names none or several.
func boundOf(text string) network.Vector {
	var letters []string
	text = businessRoute.ReplaceAllString(strings.ToUpper(text), "")
	for _, match := range boundPattern.FindAllStringSubmatch(text, -1) {
		letters = append(letters, match[1])
	}
	letters = network.SortedSet(letters)
	if len(letters) != 1 {
		return network.Vector{}
	}
	return bounds[letters[0]]
}

func (m *matcher) namesOf(w *network.Way) names {
	found, known := m.labelNames[w.Label]
	if !known {
		found = namesIn(w.Name + " " + w.Ref + " " + w.Aliases)
		m.labelNames[w.Label] = found
	}
	return found
}

// numberedStreet matches "163 Avenue", which a map calls 163rd Avenue.
var numberedStreet = regexp.MustCompile(`(?i)^\d+ (?:ave|avenue|st|street)\b`)

func asOrdinal(street string) string {
	number, kind, _ := strings.Cut(street, " ")
	suffix := "TH"
	if last := number[len(number)-1]; last >= '1' && last <= '3' && !strings.HasSuffix(number[:len(number)-1], "1") {
		suffix = []string{"ST", "ND", "RD"}[last-'1']
	}
	return number + " " + number + suffix + " " + kind
}
