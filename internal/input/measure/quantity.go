package measure

import (
	"errors"
	"fmt"
	"regexp"
	"strconv"
	"strings"
	"unicode"

	"github.com/spanpass/spanpass/internal/input/text"
)

// Quantity reads a value such as "21,500 lb" or `14' 6"` in the unit wanted. A bare number
// is in the unit assumed, and is refused if that is the zero Unit.
func (n Notation) Quantity(s string, assumed, wanted Unit) (float64, error) {
	s = text.Trim(typographics.Replace(s))
	if s == "" {
		return 0, fmt.Errorf("the %s is missing", wanted.Kind.Name)
	}
	if wanted.Kind == Length {
		if parts := feetAndInches.FindStringSubmatch(s); parts != nil {
			feet, err := n.feet(parts)
			return Foot.To(wanted, feet), err
		}
	}
	digits, name := cutUnit(s)
	if digits == "" {
		return 0, fmt.Errorf("%.40q is not a %s; give the actual figure", s, wanted.Kind.Name)
	}
	unit, err := wanted.Kind.named(name, assumed)
	if err != nil {
		return 0, fmt.Errorf("%.40q %w", s, err)
	}
	value, err := n.number(digits, unit)
	if err != nil {
		return 0, err
	}
	value = unit.To(wanted, value)
	if value > 1e300 || value < -1e300 {
		return 0, fmt.Errorf("%.40q is too large", s)
	}
	return value, nil
}

var leadingNumber = regexp.MustCompile(`^[+-]?[\d.,][\d., ]*([eE][+-]?\d+)?`)

func cutUnit(s string) (digits, unit string) {
	digits = leadingNumber.FindString(s)
	return strings.TrimSpace(digits), strings.TrimSpace(s[len(digits):])
}

var (
	marks    = map[string]string{"'": "ft", `"`: "in", "#": "lb"}
	unitWord = regexp.MustCompile(`^[A-Za-z][A-Za-z0-9 _/·-]*\.?$`)
)

// ErrTon completes a sentence whose subject gives a weight in tons.
var ErrTon = errors.New("is in tons, which may be short (2,000 lb) or metric (2,205 lb); write lb, short tons or tonnes")

func (k *Kind) named(spelling string, assumed Unit) (Unit, error) {
	if spelling == "" {
		if assumed.Kind == nil {
			return Unit{}, fmt.Errorf("has no unit; add one such as %s", k.Examples)
		}
		return assumed, nil
	}
	name := marks[spelling]
	if unitWord.MatchString(spelling) {
		name = text.Key(spelling)
	}
	if unit, ok := k.Unit(name); ok {
		return unit, nil
	}
	if k == Weight && IsTon(name) {
		return Unit{}, ErrTon
	}
	return Unit{}, fmt.Errorf("is not a %s in a unit such as %s", k.Name, k.Examples)
}

// feetAndInches matches 14' 6", 4'-6, 14 ft 6 1/2 in and 14-6".
var feetAndInches = regexp.MustCompile(
	`(?i)^(\d{1,6}) *(?:(?:'|ft\.?|feet|foot),? *-? *(\d{1,6}(?:[.,]\d+)?)(?:[ -]+(\d{1,2})/(\d{1,2}))?` +
		` *(?:"|in\.?|inch|inches)?|- *(\d{1,2}) *")$`)

func (n Notation) feet(parts []string) (float64, error) {
	feet, _ := strconv.ParseFloat(parts[1], 64) // the pattern admits digits alone
	inches, err := n.Number(parts[2] + parts[5])
	if err != nil {
		return 0, err
	}
	if parts[3] != "" {
		above, _ := strconv.ParseFloat(parts[3], 64)
		below, _ := strconv.ParseFloat(parts[4], 64)
		if above >= below {
			return 0, fmt.Errorf("%.40q has an improper fraction of an inch", parts[0])
		}
		inches += above / below
	}
	if inches >= 12 {
		return 0, fmt.Errorf("%.40q has 12 or more inches after its feet", parts[0])
	}
	return tidy(feet + inches/12), nil
}

var listMark = regexp.MustCompile(`[;|\n]|, +`)

// List splits a cell that holds several quantities, such as "12,000 lb; 24,000 lb" or "4 10 4".
func (n Notation) List(cell string) []string {
	cell = strings.TrimLeft(strings.TrimRight(cell, "; ]"), "[")
	switch {
	case cell == "":
		return nil
	case listMark.MatchString(cell):
		return listMark.Split(cell, -1)
	case strings.ContainsFunc(cell, unicode.IsLetter) || strings.ContainsAny(typographics.Replace(cell), `'"`):
		return []string{cell}
	case strings.Contains(cell, " "):
		return strings.FieldsFunc(cell, func(r rune) bool { return r == ' ' })
	case !pointNumber.MatchString(cell) && !commaNumber.MatchString(cell):
		return strings.Split(cell, ",")
	}
	return []string{cell}
}
