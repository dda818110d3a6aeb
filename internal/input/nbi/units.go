package nbi

import (
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/spanpass/spanpass/internal/input/measure"
	"github.com/spanpass/spanpass/internal/input/table"
	"github.com/spanpass/spanpass/internal/input/text"
)

const metersPerFoot = 0.3048

var (
	meter = measure.Unit{Kind: measure.Length, Name: "m"}
	tonne = measure.Unit{Kind: measure.Weight, Name: "tonne"}

	clearanceItems = []item{bestLaneClearance, deckClearance, underClearance}
	widthItems     = []item{clearWidth, roadwayWidth}
	lengthItems    = slices.Concat(clearanceItems, widthItems, []item{longestSpan, structureLength})
)

// guideUnit is the unit that the coding guide has for the item, and zero for a code or a count.
func (i item) guideUnit() measure.Unit {
	switch {
	case i == operatingRating:
		return tonne
	case slices.Contains(lengthItems, i):
		return meter
	default:
		return measure.Unit{}
	}
}

// hintsAtUnit matches the words that put the guide's unit in doubt without naming another.
var hintsAtUnit = regexp.MustCompile(`(^|_)(us|english|eng|imperial|customary|factor|rf|ratio|yds?|yards?|mi|miles?|km|` +
	`tenths|hundredths|percent|pct|tons?|tn|t)(_|$)`)

// unitIn finds the unit that a heading states for the item.
func (i item) unitIn(heading string) (measure.Unit, error) {
	guide := i.guideUnit()
	if guide.Kind == nil {
		return measure.Unit{}, nil
	}
	key := strings.ReplaceAll(text.Key(heading), "u_s_", "us_")
	words := strings.Split(strings.TrimRight(key, "0123456789_"), "_")
	var found []measure.Unit
	for at := 0; at < len(words); at++ {
		if unit, ok := guide.Kind.Unit(strings.Join(words[at:min(at+2, len(words))], "_")); ok && at+1 < len(words) {
			found, at = append(found, unit), at+1
		} else if unit, ok := guide.Kind.Unit(words[at]); ok && (words[at] != "in" || isLastWord(words[at+1:])) {
			found = append(found, unit)
		} else if words[at] == "mt" {
			found = append(found, guide)
		}
	}
	switch {
	case slices.ContainsFunc(found, func(other measure.Unit) bool { return other.To(found[0], 1) != 1 }):
		return measure.Unit{}, errors.New("names two units")
	case len(found) > 0:
		return found[0], nil
	case guide == tonne && slices.ContainsFunc(words, measure.IsTon):
		return measure.Unit{}, errors.New("is in tons, which may be US (2,000 lb) or metric (2,205 lb); write US_TONS " +
			"or METRIC_TONS")
	case hintsAtUnit.MatchString(key):
		return measure.Unit{}, fmt.Errorf("is not in a unit of %s that can be read, such as %s", guide.Kind.Name,
			guide.Kind.Examples)
	}
	return measure.Unit{}, nil
}

// isLastWord reports whether no word but the item's number remains, so that "in" is a unit.
func isLastWord(rest []string) bool { return len(rest) == 0 || rest[0] != "" && rest[0][0] <= '9' }

// inGuideUnit reports whether the item is to be read as it stands.
func (l *layout) inGuideUnit(i item) bool { return !l.converted[i] }

// checkUnits refuses a heading without a unit where all the lengths that have one have left the guide's.
func (l *layout) checkUnits() error {
	stated := slices.DeleteFunc(slices.Clone(lengthItems), func(i item) bool { return l.units[i].Kind == nil })
	if len(stated) == 0 || slices.ContainsFunc(stated, l.inGuideUnit) {
		return nil
	}
	var bare []string
	for i := range itemCount {
		if i.guideUnit().Kind != nil && l.units[i].Kind == nil {
			bare = append(bare, fmt.Sprintf("%.60q", l.headings[i]))
		}
	}
	if len(bare) == 0 {
		return nil
	}
	return fmt.Errorf("the column %.60q is not metric, so these must state their units too (FT or MT; US_TONS or "+
		"METRIC_TONS): %s",
		l.headings[stated[0]], strings.Join(bare, ", "))
}

// isUnitsRow reports whether a row has no figure, and a word under some measure.
func (l *layout) isUnitsRow(row table.Row) bool {
	if slices.ContainsFunc(row.Cells, func(cell string) bool { return strings.ContainsAny(cell, digits) }) {
		return false
	}
	named := func(i item) bool { return text.Key(row.Cell(l.columns[i])) != "" }
	return named(operatingRating) || slices.ContainsFunc(lengthItems, named)
}

// takeUnits reads a row of units as part of the headings above it.
func (l *layout) takeUnits(row table.Row) error {
	for i := range itemCount {
		if cell := row.Cell(l.columns[i]); cell != "" {
			if err := l.setUnit(i, l.headings[i]+" "+cell); err != nil {
				return err
			}
		}
	}
	return l.checkUnits()
}

func (l *layout) setUnit(i item, heading string) (err error) {
	if l.units[i], err = i.unitIn(heading); err != nil {
		return fmt.Errorf("the column %.60q %w", heading, err)
	}
	l.converted[i] = l.units[i].Kind != nil && l.units[i].To(i.guideUnit(), 1) != 1
	return nil
}

var namesUSUnits = regexp.MustCompile(`(^|_)(in_(feet|ft)|(us|u_s|short)_tons?|(us|english|imperial|customary)_units)(_|$)`)

// checkTitles refuses a title that speaks of US units where no heading does.
func (l *layout) checkTitles(titles []table.Row) error {
	for _, row := range titles {
		title := strings.Join(row.Filled(), " ")
		if namesUSUnits.MatchString(text.Key(title)) && !slices.Contains(l.converted[:], true) {
			return fmt.Errorf("the title %.80q speaks of US units, but the headings are metric; state each column's "+
				"unit in its heading", title)
		}
	}
	return nil
}

// sizes counts an item's values by the bands that tell feet from meters. Few roads are under 10 ft
// wide or over 18 m; few clearances are under 9.5 ft or over 9.5 m.
type sizes struct{ all, under10, under14, over18 int }

// tally is the sizes of one table's widths and clearances, as they are written.
type tally [itemCount]sizes

func (t *tally) add(i item, value float64) {
	const unlimited, tallestInMeters = 30, 9.5
	count := func(n *int, is bool) {
		if is {
			*n++
		}
	}
	if s := &t[i]; value > 0 && slices.Contains(widthItems, i) && value != 99.9 {
		s.all++
		count(&s.under10, value < 10)
		count(&s.under14, value < 14)
		count(&s.over18, value >= 18)
	} else if value > 0 && value < unlimited && slices.Contains(clearanceItems, i) {
		s.all++
		count(&s.under10, value < tallestInMeters)
	}
}

// sum adds up the items that are taken as metric, or else those that are not.
func (t *tally) sum(l *layout, metric bool, of []item) (total sizes) {
	for _, i := range of {
		// A heading that spells its unit out is believed, so that a file of unusual bridges can be read.
		if s := t[i]; l.inGuideUnit(i) == metric && !strings.HasPrefix(l.units[i].Name, "met") {
			total = sizes{total.all + s.all, total.under10 + s.under10, total.under14 + s.under14, total.over18 + s.over18}
		}
	}
	return total
}

// judge refuses a table whose values are not in the units that its headings give.
func (t *tally) judge(l *layout) error {
	const manyWidths, manyClearances = 20, 5
	clearances, widths := t.sum(l, true, clearanceItems), t.sum(l, true, widthItems)
	inFeet := clearances.all > 0 && clearances.under10 == 0 && widths.all > 0 && widths.under14 == 0
	for _, i := range clearanceItems {
		s := t.sum(l, true, []item{i})
		inFeet = inFeet || s.all >= manyClearances && 5*s.under10 <= s.all
	}
	for _, i := range widthItems {
		s := t.sum(l, true, []item{i})
		inFeet = inFeet || s.all >= manyWidths && 50*s.under10 <= s.all && 2*s.over18 > s.all
	}
	if inFeet {
		return errors.New("the values are not metric, as FHWA's form is: the widths or clearances look like feet. " +
			"State the true unit of every length and of item 64 in its heading: FT and US_TONS, or METERS and METRIC_TONS")
	}
	if s := t.sum(l, false, widthItems); s.all >= manyWidths && 5*s.under10 > s.all {
		return errors.New("the widths should be in feet, but look like meters; state the true unit of every length")
	}
	return nil
}
