package screening

import "slices"

// layoutSet is the layouts that a bridge may have. Each set holds the one before.
type layoutSet int

const (
	oneSpan layoutSet = iota
	severalSpans
	continuousSpans
	// A short span beside a long one takes forces that even layouts do not show.
	unevenTwoSpans
	unevenThreeSpans
	unevenFourSpans
	// anySpans has the short spans whose bearings lift.
	anySpans
)

func (s layoutSet) list() []*layout { return slices.Concat(layoutsAdded[:s+1]...) }

var simpleSpan = newLayout("a simple span", false, 1)

// layoutsAdded lists what each set adds. Where a layout differs from the others only in part, that part is kept.
var layoutsAdded = [...][]*layout{
	oneSpan: {simpleSpan},
	severalSpans: {
		newLayout("two simple spans", false, 1, 1),
		// Each pier that is kept has the longest span on one side.
		newLayout("unequal simple spans, the longer", false, 0.9, 1, 0.8, 0.7, 1, 0.6, 0.5, 1, 0.4, 0.3, 1).
			only(func(e effect) bool { return e.span%3 != 0 }),
	},
	continuousSpans: {
		newLayout("two continuous spans", true, 1, 1),
		newLayout("two continuous spans (0.7:1)", true, 0.7, 1),
		newLayout("three continuous spans", true, 1, 1, 1),
		newLayout("three continuous spans (0.8:1:0.8)", true, 0.8, 1, 0.8),
		newLayout("three continuous spans (0.6:1:0.6)", true, 0.6, 1, 0.6),
	},
	unevenTwoSpans: {
		newLayout("two continuous spans (0.45:1)", true, 0.45, 1).
			only(func(e effect) bool { return e.span == 0 || e.share == 0 }),
	},
	unevenThreeSpans: {newLayout("three continuous spans (1:0.5:1)", true, 1, 0.5, 1).only(fromFirstPier)},
	unevenFourSpans:  {newLayout("four continuous spans (1:0.5:0.5:1)", true, 1, 0.5, 0.5, 1).only(fromFirstPier)},
	anySpans: {
		newLayout("two continuous spans (0.4:1)", true, 0.4, 1),
		newLayout("three continuous spans (0.4:1:0.4)", true, 0.4, 1, 0.4),
		newLayout("three continuous spans (1:0.4:1)", true, 1, 0.4, 1),
		newLayout("three continuous spans (1:0.7:1)", true, 1, 0.7, 1),
		newLayout("three continuous spans (1:0.65:0.65)", true, 1, 0.65, 0.65),
		newLayout("four continuous spans (0.8:1:1:0.8)", true, 0.8, 1, 1, 0.8),
	},
}

func fromFirstPier(e effect) bool { return e.span > 0 || e.share == 1 }

// layouts are those that a record may describe. The cells of a culvert are about equal.
func (r Record) layouts() layoutSet {
	switch spans := r.MainSpans + r.ApproachSpans; {
	case r.oneSpan():
		return oneSpan
	case !r.continuous():
		return severalSpans
	case r.culvert():
		return continuousSpans
	case r.MainSpans > 0 && spans == 2:
		return unevenTwoSpans
	case r.MainSpans > 0 && spans == 3:
		return unevenThreeSpans
	default:
		return unevenFourSpans
	}
}
