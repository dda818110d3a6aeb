package input

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/spanpass/spanpass/internal/input/measure"
	"github.com/spanpass/spanpass/internal/input/table"
	"github.com/spanpass/spanpass/internal/input/text"
)

// subject is what an unknown heading or label is about, which decides what may stand under it unread.
type subject int

const (
	// unfamiliar may hold plain words in a table of loads, and nothing in any other.
	unfamiliar subject = iota
	// freeText may hold any remark.
	freeText
	// paperwork may hold figures too, as a plate or a telephone number does.
	paperwork
	// runningGear is tires and overhangs, which no check reads.
	runningGear
)

// only matches the keys that have one of the main words, and otherwise none but those and the lesser ones.
func only(main, lesser string) *regexp.Regexp {
	main, lesser = strings.Join(strings.Fields(main), "|"), strings.Join(strings.Fields(lesser), "|")
	return regexp.MustCompile(fmt.Sprintf(`^((%[1]s|%[2]s)_)*(%[1]s)(_(%[1]s|%[2]s|\d))*$`, main, lesser))
}

const (
	equipmentWords = "tractor trailer truck vehicle load cargo commodity equipment"
	fillerWords    = "of by the our your internal last office bridge structure permit"
)

var (
	freeTextKey = only("notes? remarks? comments? descriptions? memo details? info title location "+equipmentWords,
		fillerWords+" other additional general special driver type")
	paperworkKey = only(`id no number ref reference name date year vin serial plate license licence registration usdot dot
		mc make model manufacturer colou?r unit fleet state county district region city address zip phone tel telephone
		cell fax email mail contact driver dispatcher customer client shipper consignee carrier company owner agency
		contractor engineer inspector surveyor author prepared entered created updated modified approved checked signed
		signature job order po quote invoice ticket project account price cost fee page sheet rev revision version row
		index source url`, fillerWords+" e work on at code usd "+equipmentWords)
	runningGearKey = only("tires? tyres? wheels overhang kingpin",
		"size width pressure rating type make count no number of per axle front rear setting psi in inches mm ft lbs?")

	// weighty matches the headings that are refused whatever is under them.
	weighty = regexp.MustCompile(`(^|_)` + anyOf(`weights? wt mass gross loads? loaded laden payload spacings? distance
		spread gaps? gauge height ht width length size dimensions? limits? max maximum clearance axles? count qty quantity
		repeat multiplier factor side basis per units closed under until via bridges`) + `(_|$)`)
	notPlainWords = regexp.MustCompile(`(?i)\d|\b(` + numberWords + `|dozen|double|triple|twin|pairs?|half)\b`)
)

func keyOf(heading string) string { return text.Key(strings.Replace(heading, "#", " no ", 1)) }

func subjectOf(heading string) subject {
	switch key := keyOf(heading); {
	case runningGearKey.MatchString(key):
		return runningGear
	case freeTextKey.MatchString(key):
		return freeText
	case paperworkKey.MatchString(key):
		return paperwork
	default:
		return unfamiliar
	}
}

// unreadColumn is a column whose heading is none of the table's topics.
type unreadColumn struct {
	at      int
	heading string
	subject subject
}

// noteUnknown refuses a heading that may have been meant to count. The cells of any other are judged row by row.
func (s *sheet) noteUnknown(at int, heading string) error {
	col, key := unreadColumn{at, heading, subjectOf(heading)}, keyOf(heading)
	if heading == "" && at == 0 && s.numbersItsRows() {
		col.subject = paperwork
	}
	if col.subject == unfamiliar {
		if nearest := s.words.misspelling(heading); nearest != "" {
			return fmt.Errorf("unknown column %.60q; did you mean %q?", heading, nearest)
		}
		if weighty.MatchString(key) || isUnit(key[strings.LastIndex(key, "_")+1:]) || statementIn(heading) != "" {
			return s.unsafeColumn(heading)
		}
	}
	s.unread = append(s.unread, col)
	return nil
}

// unsafeColumn suggests no one heading, since a figure under the wrong one would be read without complaint.
func (s *sheet) unsafeColumn(heading string) error {
	return fmt.Errorf("unknown column %.60q, which is not safe to ignore: it could change a load or a limit. "+
		"The columns that are read are: %s", heading, strings.Join(s.words.names, ", "))
}

// numbersItsRows reports whether the first column counts the rows, as some exports do.
func (s *sheet) numbersItsRows() bool {
	counts := func(first int) bool {
		for i, row := range s.rows {
			if row.Cell(0) != strconv.Itoa(first+i) {
				return false
			}
		}
		return true
	}
	return counts(0) || counts(1)
}

// checkUnread refuses a row whose unknown columns hold what could count.
func (c *cells) checkUnread() {
	s := c.sheet
	for _, col := range s.unread {
		cell := c.row.Cell(col.at)
		switch {
		case isBlank(cell):
		case col.subject == freeText:
			c.fail(column{heading: col.heading}, s.checkNote(cell))
		case col.subject != unfamiliar || s.words.ofLoads && isPlain(cell):
			c.fail(column{heading: col.heading}, s.checkValue(col.subject, cell))
		case col.heading == "":
			c.failRow(fmt.Errorf("%.40q is in a column that has no heading, and is not safe to ignore", cell))
		default:
			c.failRow(s.unsafeColumn(col.heading))
		}
	}
}

func isPlain(cell string) bool {
	_, err := measure.Date(cell)
	return err == nil || !notPlainWords.MatchString(cell)
}

// checkValue judges what stands under a heading, or after a label, that is not read.
func (s *sheet) checkValue(about subject, value string) error {
	switch about {
	case runningGear:
		return nil
	case paperwork:
		// Within a longer code, such as a plate, these letters mean nothing.
		found := firstMatch(strings.ToLower(value), figureWithUnit, qualifier)
		if found != "" && (strings.Contains(value, " ") || len(found) == len(value)) {
			return unsafeRemark(value, found)
		}
		if isUnit(text.Key(value)) && len(value) > 1 {
			return s.checkUnitsIn(value)
		}
		return nil
	default:
		return s.checkRemark(value)
	}
}

// ignoreTitles judges the text above a table of records, and notes all the text that is not read.
func (s *sheet) ignoreTitles() error {
	for _, row := range s.Titles {
		filled := row.Filled()
		title := strings.Join(filled, " ")
		s.ignoredText = append(s.ignoredText, title)
		about := freeText
		if label, _ := cutLabel(filled[0]); len(filled) <= 2 && subjectOf(label) == paperwork {
			about = paperwork
		}
		if err := s.checkValue(about, title); err != nil {
			return fmt.Errorf("%s: %w", s.Place(row), err)
		}
	}
	for _, row := range s.rows {
		if !isAside(row) {
			row = s.beside(row)
		}
		if filled := row.Filled(); len(filled) > 0 {
			s.ignoredText = append(s.ignoredText, strings.Join(filled, " "))
		}
	}
	return nil
}

// reportIgnored tells the user of the columns, text and worksheets that were not read.
func (f File) reportIgnored(sheets []sheet) {
	if f.Warn == nil || len(sheets) == 0 {
		return
	}
	var headings, remarks []string
	for _, s := range sheets {
		for _, col := range s.unread {
			if slices.ContainsFunc(s.rows, func(row table.Row) bool { return !isBlank(row.Cell(col.at)) }) {
				headings = append(headings, cmp.Or(col.heading, "(no heading)"))
			}
		}
		headings, remarks = append(headings, s.ignoredColumns...), append(remarks, s.ignoredText...)
	}
	f.warnOfIgnored("columns", headings)
	f.warnOfIgnored("text", remarks)
	if others := sheets[0].OtherSheets; len(others) > 0 {
		// A workbook may hold tables of several kinds, each for its own reader.
		known, _ := table.Find(f.Data, MaxBatchBytes, func(cells []string) bool { return kindOfHeader(cells) != KindUnknown })
		f.warnOfIgnored("sheets", slices.DeleteFunc(slices.Clone(others), func(name string) bool {
			return slices.ContainsFunc(known, func(t table.Table) bool { return t.Sheet == name })
		}))
	}
}

func (f File) warnOfIgnored(what string, names []string) {
	const mostShown = 10
	if len(names) == 0 {
		return
	}
	quoted := make([]string, min(len(names), mostShown))
	for i := range quoted {
		quoted[i] = fmt.Sprintf("%.60q", names[i])
	}
	if more := len(names) - mostShown; more > 0 {
		quoted = append(quoted, fmt.Sprintf("and %d more", more))
	}
	f.warn("Ignored " + what + ": " + strings.Join(quoted, ", ") + ".")
}
