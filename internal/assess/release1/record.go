package release1

import (
	"slices"
	"strings"

	"github.com/spanpass/spanpass/engine/screening"
)

// record is an inventory record as the first release read it.
type record screening.Record

func oneOf(code, codes string) bool { return len(code) == 1 && strings.Contains(codes, code) }

const digits = "0123456789"

func (r record) poor() bool {
	for _, code := range []string{r.DeckCondition, r.SuperstructureCondition, r.SubstructureCondition, r.CulvertCondition} {
		if code != "" && !oneOf(code, "56789N") {
			return true
		}
	}
	graded := oneOf(r.SuperstructureCondition, digits) && r.DeckCondition != "" && r.SubstructureCondition != ""
	return !graded && !oneOf(r.CulvertCondition, digits)
}

// anySpan reports whether the main spans, or the approach spans if there are any, pass a test.
func (r record) anySpan(test func(material, kind string) bool) bool {
	return test(r.MainMaterial, r.MainType) || r.hasApproach() && test(r.ApproachMaterial, r.ApproachType)
}

func (r record) screenable() bool {
	otherType := r.anySpan(func(material, kind string) bool {
		return !slices.Contains([]string{"1", "2", "4", "5", "6", "7", "19", "22"}, kind) || !oneOf(material, digits)
	})
	return !otherType && r.DesignLoad != "7" && r.LongestSpanFt >= 1 && r.LongestSpanFt <= longestScreenedFt &&
		oneOf(r.RatingMethod, "1234678ABCDEF") && r.OperatingRatingTons > 0 && r.OperatingRatingTons < 100
}

func (r record) hasApproach() bool {
	return r.ApproachSpans > 0 || r.ApproachType != "" && r.ApproachType != "0"
}

func (r record) oneSpan() bool { return r.MainSpans == 1 && !r.hasApproach() }

func (r record) continuous() bool {
	return !r.oneSpan() && r.anySpan(func(material, _ string) bool { return oneOf(material, "246") })
}

func (r record) culvert() bool {
	return !r.anySpan(func(_, kind string) bool { return kind != "19" })
}

func (r record) crawlingHelps() bool {
	return !r.anySpan(func(material, kind string) bool { return kind == "19" || material == "7" })
}

func (r record) designWheelKip() float64 {
	switch {
	case r.DesignLoad == "1":
		return 8
	case oneOf(r.DesignLoad, "456AB"):
		return 16
	case r.DesignLoad == "9":
		return 20
	default:
		return 12
	}
}
