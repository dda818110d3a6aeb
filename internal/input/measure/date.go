package measure

import (
	"fmt"
	"regexp"
	"strconv"
	"strings"
	"time"

	"github.com/spanpass/spanpass/internal/input/text"
)

var (
	dateLayouts = []string{
		"2006-1-2", "2006/1/2", "1/2/2006", "1-2-2006", "1/2/06", "20060102",
		"Jan 2 2006", "January 2 2006", "2 Jan 2006", "2 January 2006", "2-Jan-2006", "2-Jan-06",
	}
	timeOfDay  = regexp.MustCompile(`(?i)[T ](\d{1,2}:\d\d(?::\d\d(?:\.\d+)?)?) ?([AP]M)? ?(Z|UTC|[+-]\d\d:?\d\d)?$`)
	threeParts = regexp.MustCompile(`^(\d{1,2})[/.-](\d{1,2})[/.-]\d{2,4}\b`)
)

// Date reads an ISO or US date, or one that names its month, and returns it as YYYY-MM-DD.
func Date(s string) (string, error) {
	if _, err := time.Parse(time.DateOnly, s); err == nil {
		return s, nil
	}
	day := strings.Join(strings.Fields(strings.ReplaceAll(text.Trim(s), ",", " ")), " ")
	if clock := timeOfDay.FindStringSubmatch(day); clock != nil {
		if clock[3] != "" && strings.Trim(clock[1], "0:.") != "" {
			return "", fmt.Errorf("%.40q falls on a day that depends on the time zone; give the date alone", s)
		}
		day = strings.TrimSuffix(day, clock[0])
	}
	for _, layout := range dateLayouts {
		if parsed, err := time.Parse(layout, day); err == nil {
			return parsed.Format(time.DateOnly), nil
		}
	}
	if DayFirst(day) {
		return "", fmt.Errorf("%.40q puts the day first; write year-month-day or month/day/year", s)
	}
	return "", fmt.Errorf("%.40q is not a date such as 2027-03-01 or 3/1/2027", s)
}

// DayFirst reports whether a date can only be day/month/year, as 25/03/2027 can.
func DayFirst(s string) bool {
	first, second := leadingParts(s)
	return first > 12 && first <= 31 && second <= 12
}

// Reversible reports whether a date is another one when read day first, as 3/1/2027 is.
func Reversible(s string) bool {
	first, second := leadingParts(s)
	return first != second && first <= 12 && second <= 12
}

func leadingParts(s string) (first, second int) {
	if parts := threeParts.FindStringSubmatch(s); parts != nil {
		first, _ = strconv.Atoi(parts[1]) // the pattern admits digits alone
		second, _ = strconv.Atoi(parts[2])
	}
	return first, second
}
