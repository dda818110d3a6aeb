package input

import (
	"cmp"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"
)

// Axles further apart than widestInGroupFt are not of one group. closeInGroupFt is so close that they surely are.
const widestInGroupFt, closeInGroupFt = 12, 6

const maxAxles = 1000

// layOutAxles turns the rows into axles.
func (t *axleTable) layOutAxles() error {
	if t.listsEachAxle() {
		t.layOutSingles()
	} else if err := t.askOfGroups(); err != nil {
		return err
	} else {
		t.layOutGroups()
	}
	for _, e := range t.entries {
		if e.err != nil {
			return e.err
		}
	}
	return nil
}

// listsEachAxle reports whether the rows are numbered axles, whose labels only say which group they belong to.
func (t *axleTable) listsEachAxle() bool {
	if !strings.Contains(keyOf(t.column(axleColumn).heading), "axle") {
		return false
	}
	shared := false
	for i, e := range t.entries {
		if e.number() != i+1 || len(e.withinFt) > 0 || !isBlank(e.text(spreadColumn)) {
			return false
		}
		shared = shared || e.groupKip == 0
	}
	for i := 0; i < len(t.entries); i += max(1, t.entries[i].count) {
		if !t.membersListed(i) {
			return false
		}
	}
	return shared || t.weights().topic != groupWeightColumn
}

// membersListed reports whether the row at an index is followed by the other axles of the group that it names.
func (t *axleTable) membersListed(at int) bool {
	first := t.entries[at]
	if first.count == 0 && first.several {
		near := func(e *axleEntry) bool { return e.spacingFt > 0 && e.spacingFt <= closeInGroupFt }
		return slices.ContainsFunc(t.entries[at:min(at+2, len(t.entries))], near)
	}
	end := at + max(1, first.count)
	return end <= len(t.entries) && !slices.ContainsFunc(t.entries[at+1:end], func(e *axleEntry) bool {
		merged := e.count == 0 && e.row.Cell(first.labelAt) == ""
		return e.spacingFt > closeInGroupFt || !merged && e.count != first.count
	})
}

// layOutSingles serves rows of one axle each. A group's weight stands on the first of its rows.
func (t *axleTable) layOutSingles() {
	for at := 0; at < len(t.entries); {
		first, end := t.entries[at], at+1
		for first.groupKip != 0 && end < len(t.entries) && t.entries[end].groupKip == 0 &&
			t.entries[end].spacingFt <= widestInGroupFt {
			end++
		}
		var sumKip float64
		for _, e := range t.entries[at:end] {
			weightKip := e.axleKip()
			if t.weights().topic == groupWeightColumn {
				weightKip = first.groupKip / float64(end-at)
			}
			t.addAxle(e, weightKip, e.spacingFt)
			sumKip += weightKip
		}
		t.checkGroupWeight(first, sumKip)
		at = end
	}
}

func (t *axleTable) checkGroupWeight(e *axleEntry, sumKip float64) {
	if e.groupKip != 0 && !agrees(e.groupKip, sumKip) {
		e.fail(t.column(groupWeightColumn), fmt.Errorf("the group weighs %s lb, but its axles add up to %s lb",
			figure(1000*e.groupKip), figure(1000*sumKip)))
	}
}

// countInDoubt reports whether the row may be a group, but does not say of how many axles.
func (t *axleTable) countInDoubt(e *axleEntry) bool {
	ofGroups := t.has(groupColumn) || t.has(countColumn) || t.has(groupWeightColumn) || t.has(groupAhead) ||
		strings.Contains(keyOf(t.spacings().heading), "group")
	// Among ranges such as 2-3, a lone number is one axle.
	single := e.single || e.number() > 0 && slices.ContainsFunc(t.entries,
		func(other *axleEntry) bool { return other.first > 0 })
	return e.count == 0 && (e.several || len(e.withinFt) > 0 || !isBlank(e.text(spreadColumn)) || ofGroups && !single)
}

var (
	perAxle = regexp.MustCompile(`(?i)\b(per axle|each|apiece)\b`)
	// centerToCenter is how axles are measured, but between groups it may mean the groups' centers.
	centerToCenter = regexp.MustCompile(`(?i)\b(cent(er|re)s?|middle|midpoints?|c/c|c-c)\b`)
)

// askOfGroups names all that the table leaves in doubt about its groups.
func (t *axleTable) askOfGroups() error {
	var names []string
	var first *axleEntry
	var noCount, noSpacing, noWeight bool
	axles := 0
	for _, e := range t.entries {
		axles += max(1, e.count)
		if e.count < 2 && !t.countInDoubt(e) {
			continue
		}
		first, names = cmp.Or(first, e), append(names, fmt.Sprintf("%.30q (%s)", e.label, t.Place(e.row)))
		noCount = noCount || e.count == 0
		noSpacing = noSpacing || len(t.spacingsWithin(e)) == 0
		noWeight = noWeight || e.eachKip == 0 && e.groupKip == 0 && e.weightKip != 0
	}
	if first == nil {
		return nil
	}
	var asked []string
	ask := func(doubt bool, what string) {
		if doubt {
			asked = append(asked, what)
		}
	}
	ask(noCount, `how many axles each has (add a column "Number of axles")`)
	ask(noSpacing, `the spacing within each group, from one axle to the next (add a column "Spacing within group", `+
		`with its unit)`)
	ask(noWeight, fmt.Sprintf(`whether %.40q is the group's weight or each axle's (head it "Group weight" or "Weight `+
		`per axle")`,
		t.weights().heading))
	ask(t.weights().topic == groupWeightColumn && t.mentions(perAxle),
		"whether the weights are the groups', as their heading says, or each axle's, as a remark does")
	ask(t.has(fromFrontColumn) || t.mentions(centerToCenter),
		"the spacing from the last axle of each group to the first of the "+
			`next (give it as "Spacing from axle ahead", and nothing measured from the front or between centers)`)
	if axles > maxAxles {
		first.failRow(fmt.Errorf("the groups have %d axles, but a vehicle may have at most %d", axles, maxAxles))
	} else if len(asked) > 0 {
		first.failRow(groupsInDoubt(names, axles, noCount, asked))
	}
	return first.err
}

func groupsInDoubt(names []string, axles int, noCount bool, asked []string) error {
	const mostShown = 6
	listed := strings.Join(names[:min(len(names), mostShown)], ", ")
	if noCount {
		return fmt.Errorf("the table seems to list groups of axles, %s, but does not give %s", listed,
			strings.Join(asked, "; nor "))
	}
	return fmt.Errorf("the table lists groups of axles, %s, which make %d axles in all, but does not give %s",
		listed, axles, strings.Join(asked, "; nor "))
}

// mentions reports whether any remark or label of the table matches.
func (t *axleTable) mentions(pattern *regexp.Regexp) bool {
	return slices.ContainsFunc(t.ignoredText, pattern.MatchString) ||
		slices.ContainsFunc(t.entries, func(e *axleEntry) bool {
			return slices.ContainsFunc(e.row.Cells,
				pattern.MatchString)
		})
}

// spacingsWithin lists the spacings between a group's axles, and is empty where they are in doubt.
func (t *axleTable) spacingsWithin(e *axleEntry) []float64 {
	gaps := max(1, e.count-1)
	spreadFt := e.quantity(spreadColumn)
	// A bare "Spread" of three axles may be from the first to the last, or from one to the next.
	firstToLast := gaps == 1 || strings.HasPrefix(keyOf(t.column(spreadColumn).heading), "group")
	within := e.withinFt
	switch {
	case len(within) == 1:
		within = slices.Repeat(within, gaps)
	case len(within) == 0 && spreadFt > 0 && firstToLast:
		return slices.Repeat([]float64{spreadFt / float64(gaps)}, gaps)
	}
	var sumFt float64
	for _, ft := range within {
		sumFt += ft
	}
	if spreadFt != 0 && len(within) > 0 && !agrees(spreadFt, sumFt) {
		e.fail(t.column(spreadColumn), fmt.Errorf("it is %s ft, but the group's spacings add up to %s ft",
			figure(spreadFt), figure(sumFt)))
	}
	return within
}

// layOutGroups serves rows of one axle or one group each, of which nothing is in doubt.
func (t *axleTable) layOutGroups() {
	for i, e := range t.entries {
		e.fail(t.column(axleColumn), t.checkNumber(i))
		count, within := max(1, e.count), t.spacingsWithin(e)
		col := t.firstOf([]*topic{withinColumn, spreadColumn})
		if len(within) != count-1 {
			e.fail(col, fmt.Errorf("a group of %d needs %d spacings, or one for all, but there are %d", count, count-1,
				len(within)))
			return
		}
		if slices.ContainsFunc(within, func(ft float64) bool { return ft <= 0 || ft > widestInGroupFt }) {
			e.fail(col, fmt.Errorf("the axles of a group must be %g to %d ft apart", axleSpacing.least, widestInGroupFt))
		}
		eachKip := cmp.Or(e.eachKip, e.groupKip/float64(count), e.weightKip)
		t.checkGroupWeight(e, cmp.Or(e.axleKip(), eachKip)*float64(count))
		for _, spacingFt := range append([]float64{e.spacingFt}, within...) {
			t.addAxle(e, eachKip, spacingFt)
		}
	}
}

// checkNumber uses the axle column to notice a row that is lost or out of order.
// Where there are groups, the column may count either them or the axles.
func (t *axleTable) checkNumber(at int) error {
	e, next := t.entries[at], len(t.vehicle.Axles)+1
	switch number := cmp.Or(e.first, e.number()); {
	case number != 0 && number != next && (e.first != 0 || number != at+1):
		return fmt.Errorf("this is axle %d, but axle %d comes next; a row is missing or out of order", max(0, number), next)
	case number == 0 && at > 1 && t.entries[0].number() != 0 && t.entries[at-1].number() != 0:
		return errors.New(`the axles above are numbered, but this row is not; number it if it is an axle, or label it ` +
			`"Total"`)
	}
	return nil
}
