package input

import (
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/spanpass/spanpass/internal/input/measure"
	"github.com/spanpass/spanpass/internal/input/text"
)

// topic is what a column is about, under any of its headings.
type topic struct {
	// headings are in the form of keys, without units. An N stands for any number.
	headings string
	// unit is the one that its quantities are wanted in, and zero for any other column.
	unit measure.Unit
}

// phrases makes every heading that takes one word from each list in turn.
func phrases(first string, rest ...string) string {
	if len(rest) == 0 {
		return first
	}
	var headings []string
	for start := range strings.FieldsSeq(first) {
		for end := range strings.FieldsSeq(phrases(rest[0], rest[1:]...)) {
			headings = append(headings, start+"_"+end)
		}
	}
	return strings.Join(headings, " ")
}

// vocabulary finds the topics of one kind of table by heading. A column that is none of them is
// refused unless it cannot change a load or a limit: see noteUnknown and checkUnread.
type vocabulary struct {
	topics map[string]*topic
	// names has the first heading of each topic, for messages.
	names []string
	// ofLoads is set where plain words cannot change what a row means. They can in a table of limits.
	ofLoads bool
}

func newVocabulary(topics ...*topic) vocabulary {
	v := vocabulary{topics: map[string]*topic{}}
	for _, t := range topics {
		headings := strings.Fields(t.headings)
		v.names = append(v.names, headings[0])
		for _, heading := range headings {
			v.topics[heading] = t
		}
	}
	return v
}

func (v vocabulary) forLoads() vocabulary {
	v.ofLoads = true
	return v
}

// column is a recognized heading.
type column struct {
	at      int
	heading string
	topic   *topic
	// unit is the spelling of the unit that the heading gives, if any.
	unit string
	// number is the last one in a heading such as "Spacing 2-3".
	number int
	// inchesAt is the next column where that holds the inches to this one's feet, and otherwise zero.
	inchesAt int
}

// assumedUnit is the unit of a bare number in the column, and zero if the heading settles none.
func (c column) assumedUnit() measure.Unit {
	unit, _ := c.topic.unit.Kind.Unit(c.unit)
	return unit
}

var numberInHeading = regexp.MustCompile(`_?(\d+)`)

// recognise reads a heading such as "Axle 2 weight (lbs)".
func (v vocabulary) recognise(heading string) (column, bool) {
	const longestHeading = 100
	if len(heading) > longestHeading {
		return column{}, false
	}
	c := column{heading: heading}
	key := numberInHeading.ReplaceAllStringFunc(keyOf(heading), func(number string) string {
		c.number, _ = strconv.Atoi(strings.TrimPrefix(number, "_")) // one too long to read is refused as out of order
		return "_N"
	})
	c.topic = v.topics[key]
	if c.topic != nil {
		return c, true
	}
	for cut := strings.LastIndex(key, "_"); cut > 0; cut = strings.LastIndex(key[:cut], "_") {
		if t := v.topics[key[:cut]]; t != nil && t.unit.Kind != nil {
			c.topic, c.unit = t, unitSpelling(key[cut+1:])
			_, known := t.unit.Kind.Unit(c.unit)
			return c, known || c.unit == feetAndInches || t.unit == measure.Kip && measure.IsTon(c.unit)
		}
	}
	return column{}, false
}

// feetAndInches heads a column whose cells carry their own marks, or a dash as in 14-6. A bare 14.6 there could be 14' 6".
const feetAndInches = "ft_in"

func unitSpelling(key string) string {
	key = strings.TrimPrefix(key, "in_") // "Weight in pounds"
	if key == "feet_inches" || key == "ft_and_in" || key == "ft_inches" || key == "feet_and_inches" {
		return feetAndInches
	}
	return key
}

// header reports whether a row has a heading for the first topic and for any one of the others.
func (v vocabulary) header(needed *topic, oneOf ...*topic) func([]string) bool {
	return func(cells []string) bool {
		found := v.topicsOf(cells)
		return found[needed] && slices.ContainsFunc(oneOf, func(t *topic) bool { return found[t] })
	}
}

// topicsOf gives the topics that a row has headings for, and none for a row that holds a figure.
func (v vocabulary) topicsOf(cells []string) map[*topic]bool {
	found := map[*topic]bool{}
	for _, cell := range cells {
		if c, ok := v.recognise(cell); ok {
			found[c.topic] = true
		} else if t := v.topics[v.misspelling(cell)]; t != nil { // so that the error can name it
			found[t] = true
		} else if startsWithDigit(cell) {
			return nil
		}
	}
	return found
}

// misspelling returns the known heading that an unknown one is a slip of the hand from, or "".
func (v vocabulary) misspelling(heading string) string {
	const shortest, longest = 5, 40
	stem := text.Key(heading)
	if cut := strings.LastIndex(stem, "_"); cut > 0 && isUnit(stem[cut+1:]) {
		stem = stem[:cut]
	}
	if len(stem) < shortest || len(stem) > longest {
		return ""
	}
	// Two edits turn one short word into another, unless they swap neighboring letters.
	var headings []string
	for known := range v.topics {
		if len(known) >= len(stem)-2 && len(known) <= len(stem)+2 {
			headings = append(headings, known)
		}
	}
	slices.Sort(headings)
	nearest, edits := text.Nearest(stem, headings)
	// "Eight" is as near to the height as to the weight, and a hint must not choose.
	others := slices.DeleteFunc(headings, func(other string) bool { return v.topics[other] == v.topics[nearest] })
	if _, next := text.Nearest(stem, others); next == edits {
		return ""
	}
	swapped := slices.Equal(slices.Sorted(slices.Values([]byte(stem))), slices.Sorted(slices.Values([]byte(nearest))))
	if len(nearest) >= shortest && (edits <= 1 || edits == 2 && (swapped || len(stem) >= 2*shortest)) {
		return nearest
	}
	return ""
}

func isUnit(word string) bool {
	_, isWeight := measure.Weight.Unit(word)
	_, isLength := measure.Length.Unit(word)
	return isWeight || isLength || measure.IsTon(word)
}
