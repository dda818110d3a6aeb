package measure

import (
	"fmt"
	"regexp"
	"strconv"
	"strings"
)

// Notation settles a number such as 1,250 or 1.250, whose one mark could either group
// thousands or begin decimals. Every other number can be read in one way only.
type Notation int

// The notations.
const (
	// DecimalPoint reads 1,250 as 1250.
	DecimalPoint Notation = iota
	// DecimalComma reads 1.250 as 1250.
	DecimalComma
	// EitherMark reads both as 1250 of a fine unit (lb, kg, mm), and as 1.25 of any other.
	EitherMark
)

var (
	twoWays      = regexp.MustCompile(`^[+-]?[1-9]\d{0,2}[.,]\d{3}$`)
	pointNumber  = regexp.MustCompile(`^[+-]?(\d*|[1-9]\d{0,2}(,\d{3})+|[1-9]\d{0,2}( \d{3})+)(\.\d*)?([eE][+-]?\d+)?$`)
	commaNumber  = regexp.MustCompile(`^[+-]?(\d+|[1-9]\d{0,2}(\.\d{3})+|[1-9]\d{0,2}( \d{3})+)(,\d+)?([eE][+-]?\d+)?$`)
	fromPoint    = strings.NewReplacer(",", "", " ", "")
	fromComma    = strings.NewReplacer(".", "", " ", "", ",", ".")
	typographics = strings.NewReplacer("\u00a0", " ", "\u202f", " ", "\u2009", " ", "\u2212", "-", "\u2013", "-",
		"\u2019\u2019", `"`, "\u2018\u2019", `"`, "\u2032\u2032", `"`, "´´", `"`, "´", "'",
		"\u2019", "'", "\u2018", "'", "\u2032", "'", "\u201d", `"`, "\u201c", `"`, "\u2033", `"`, "''", `"`,
		"½", " 1/2", "¼", " 1/4", "¾", " 3/4")
)

// Number reads a finite number without a unit.
func (n Notation) Number(s string) (float64, error) { return n.number(s, Unit{}) }

func (n Notation) number(s string, unit Unit) (float64, error) {
	digits := s
	if points := strings.Count(s, "."); points > 1 || points == 1 && n != DecimalPoint || strings.ContainsFunc(s, notPlain) {
		digits = n.plain(strings.TrimSpace(typographics.Replace(s)), unit)
	}
	value, err := strconv.ParseFloat(digits, 64)
	if err != nil {
		return 0, fmt.Errorf("%.40q is not a number", s)
	}
	return value, nil
}

func notPlain(r rune) bool { return (r < '0' || r > '9') && r != '.' }

// plain rewrites a number as Go reads it, and anything else as "".
func (n Notation) plain(s string, unit Unit) string {
	if twoWays.MatchString(s) {
		comma := strings.Contains(s, ",")
		if n == DecimalPoint && comma || n == DecimalComma && !comma || n == EitherMark && unit.fine() {
			return strings.NewReplacer(",", "", ".", "").Replace(s)
		}
		return strings.Replace(s, ",", ".", 1)
	}
	switch {
	case pointNumber.MatchString(s):
		return fromPoint.Replace(s)
	case commaNumber.MatchString(s):
		return fromComma.Replace(s)
	}
	return ""
}

// NotationOf reports the notation that a cell proves, if it does: 4,5 m proves a decimal comma.
func NotationOf(cell string) (Notation, bool) {
	digits, _ := cutUnit(cell)
	if !strings.ContainsAny(digits, ".,") || twoWays.MatchString(digits) {
		return EitherMark, false
	}
	if pointNumber.MatchString(digits) {
		return DecimalPoint, true
	}
	return DecimalComma, commaNumber.MatchString(digits)
}
