package obstacles

import "github.com/spanpass/spanpass/engine/rating"

// Remedy says in a word or two what would open the place.
func (o Obstacle) Remedy() string {
	switch {
	case o.NeedsRating && o.NeedsSurvey:
		return "rating and survey"
	case o.NeedsRating:
		return "rating"
	case o.NeedsSurvey:
		return "survey"
	case o.Verdict == rating.Fail:
		return "another way"
	default:
		return "ruling"
	}
}

// Needs counts the rows of the two tables.
func (l List) Needs() (toRate, toSurvey int) {
	for _, o := range l.Obstacles {
		if o.NeedsRating {
			toRate++
		}
		if o.NeedsSurvey {
			toSurvey++
		}
	}
	return toRate, toSurvey
}
