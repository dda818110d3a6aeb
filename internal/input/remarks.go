package input

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/spanpass/spanpass/internal/input/measure"
	"github.com/spanpass/spanpass/internal/input/text"
)

// A remark is free text: a title, a note or a comment. It is ignored unless it seems to state a load or a limit.

// anyOf makes a pattern of a list of patterns, in which an underscore stands for a space.
func anyOf(list string) string {
	return "(?:" + strings.ReplaceAll(strings.Join(strings.Fields(list), "|"), "_", " ") + ")"
}

// anyWord matches any of the list as whole words.
func anyWord(list string) *regexp.Regexp { return regexp.MustCompile(`\b` + anyOf(list) + `\b`) }

const (
	roadBeneath = `(?:roads?|roadways?|streets?|highways?|traffic)\s(?:beneath|below|under|underneath)|underpass(?:es)?`
	// startOfFigure keeps a name such as W900 from counting as a figure.
	startOfFigure = `(?:^|[^\pL\d])`
)

var (
	numberWords = anyOf(`two three four five six seven eight nine ten eleven twelve \w+teen
		twenty thirty forty fifty sixty seventy eighty ninety`)
	unitWords = anyOf(`lbs? pounds? kips? kgs? kn tons? tonnes? ft feet foot inch inches met(?:er|re)s? cm mm percent axles?`)

	numberWord = regexp.MustCompile(`(?i)\b` + numberWords + `\b`)
	anyFigure  = regexp.MustCompile(startOfFigure + `\d[\d.,]*`)
	onlyFigure = regexp.MustCompile(`^([\d\s.,;+-]*\d[\d\s.,;+-]*|` + numberWords + `)$`)

	figureWithUnit   = regexp.MustCompile(startOfFigure + `(\d[\d.,]*|` + numberWords + `)[ -]*(` + unitWords + `\b|['"’”′″%])`)
	figureWithLetter = regexp.MustCompile(startOfFigure + `\d[\d.,]*( ?[ktm]\b| ?in\b\.? *($|[^\pL ])|#)`)
	inInches         = regexp.MustCompile(startOfFigure + `\d[\d.,]* ?in\b`)

	// qualifier matches what changes the meaning of the figures around it.
	qualifier = regexp.MustCompile(`×|` + anyWord(`tandems? tridems? tri[_-]?axles? quads? quints? trunnions? bogies?
		empty unladen unloaded tare cumulative thousands hundreds doubled halved twice x_?\d+ \d+_?x \d+x\d{3,}
		(?:per|each|one|a|left|right)[_-](?:wheel|tire|tyre|dual|line)s? (?:per|each|one)[_-]side per_group
		wheel_(?:load|weight)s? `+roadBeneath).String())
	aboutLoad = anyWord(`axles? weigh\w* wt loads? loaded payload gross gvw heav\w+ height ht high\w* tall\w* width wide\w*
		length long\w* spacings? distances? apart clearance limits? max\w* dolly jeep booster`)
	// adjustment matches what is harmless unless it is said of a load.
	adjustment = anyWord(`groups? pairs? doubles? half times plus add\w* extra more another without exclud\w+ omit\w*
		same again repeat\w* not raised lifted next reversed? rear_to_front
		from_(?:the_)?(?:front|first|steer|rear|back) ` + numberWords)

	numberedThings = anyOf(`unit job order quote permit ticket no number page sheet rev week model route bridge district
		region i us sr (?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*`)
	numberedAxles = anyOf(`axle drive steer trailer truck jeep booster dolly front rear lift tag pusher`)
	// identifier matches the figures that name something: "unit 42", "axle 3", a date, a time or a telephone number.
	identifier = regexp.MustCompile(`(\b` + numberedThings + `[.-]? *#?|#) *\d+( of \d+)?|\b` + numberedAxles + ` *#?\d\d?\b|` +
		anyWord(`\d{1,4}[-/.]\d{1,2}[-/.]\d{2,4} 20[2-9]\d \d{1,2}:\d\d \d{3}\W{1,2}\d{3}\W\d{4}`).String())
)

// statementIn returns the words of a remark that could change a load or a limit, or "".
func statementIn(remark string) string {
	if remark == "" {
		return ""
	}
	remark = strings.ToLower(strings.ReplaceAll(remark, "_", " "))
	if found := firstMatch(remark, figureWithUnit, figureWithLetter, qualifier); found != "" {
		return found
	}
	unnamed := identifier.ReplaceAllString(remark, "")
	if found := firstMatch(unnamed, inInches); found != "" {
		return found
	}
	if aboutLoad.MatchString(remark) || onlyFigure.MatchString(unnamed) && unnamed == remark {
		return firstMatch(unnamed, adjustment, anyFigure)
	}
	return ""
}

func firstMatch(s string, patterns ...*regexp.Regexp) string {
	for _, pattern := range patterns {
		if match := pattern.FindStringSubmatch(s); match != nil {
			return strings.TrimSpace(strings.TrimLeft(match[0], " ,;:(-"))
		}
	}
	return ""
}

// checkRemark refuses a remark that cannot be ignored.
func (s *sheet) checkRemark(remark string) error {
	if found := statementIn(remark); found != "" {
		return unsafeRemark(remark, found)
	}
	return s.checkUnitsIn(remark)
}

// checkNote is checkRemark for free text in a row. In an axle's row it is about a load, whatever its words.
func (s *sheet) checkNote(note string) error {
	if found := statementIn(numberWord.ReplaceAllString(note, "") + " (axle)"); s.ofAxles && found != "" {
		return unsafeRemark(note, found)
	}
	return s.checkRemark(note)
}

func unsafeRemark(remark, statement string) error {
	return fmt.Errorf("%.80q is not safe to ignore, since %.30q could change a load or a limit; "+
		"make sure that the table's own figures include what it says, then remove it", remark, statement)
}

// checkUnitsIn lets a remark such as "All weights in pounds" repeat a heading's unit, but not contradict it.
func (s *sheet) checkUnitsIn(remark string) error {
	for word := range strings.SplitSeq(text.Key(remark), "_") {
		if word == "in" || word != "metric" && !isUnit(word) || len(word) == 1 && len(remark) > 1 && word != "m" {
			continue
		}
		if heading := s.contradicts(word); heading != "" {
			return fmt.Errorf("%.80q names another unit than the column %.60q; give the right one in the heading alone",
				remark, heading)
		}
	}
	return nil
}

// contradicts returns a heading that states a unit of the same kind as the word, unless some heading agrees with it.
func (s *sheet) contradicts(word string) (heading string) {
	for _, col := range s.inOrder() {
		kind := col.topic.unit.Kind
		if kind == nil || col.unit == "" {
			continue
		}
		_, sameKind := kind.Unit(word)
		is := func(unit string) bool { return sameUnit(kind, col.unit, unit) }
		hasFeetAndInches := col.unit == feetAndInches || col.inchesAt > 0
		switch {
		case is(word),
			word == "metric" && slices.ContainsFunc([]string{"kg", "kn", "tonne", "m", "cm", "mm"}, is),
			measure.IsTon(word) && strings.Contains(col.unit, "ton"),
			hasFeetAndInches && (sameUnit(kind, word, "ft") || sameUnit(kind, word, "in")):
			return ""
		case sameKind || word == "metric" || measure.IsTon(word) && kind == measure.Weight:
			heading = col.heading
		}
	}
	return heading
}
