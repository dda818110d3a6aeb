package permit

import (
	"regexp"
	"strings"
)

// vehiclesOwn is the part of a doubt that differs from one vehicle to the next.
var vehiclesOwn = regexp.MustCompile(`, and the vehicle (needs|has) [\d.]*\d`)

// DoubtOfPlace is a doubt of the map as it reads for any vehicle.
func DoubtOfPlace(doubt string) string { return vehiclesOwn.ReplaceAllString(doubt, "") }

// Settles reports whether a ruling on one doubt of a place has answered all that another says.
// The first release kept no words of a doubt, so its rulings answer any.
func Settles(ruled, doubt string) bool {
	for sentence := range strings.SplitSeq(doubt, ". ") {
		if ruled != "" && !strings.Contains(ruled, sentence) {
			return false
		}
	}
	return true
}
