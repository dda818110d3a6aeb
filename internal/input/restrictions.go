package input

import (
	"cmp"
	"errors"
	"fmt"

	"github.com/spanpass/spanpass/internal/input/document"
	"github.com/spanpass/spanpass/internal/input/measure"
	"github.com/spanpass/spanpass/internal/input/text"
	"github.com/spanpass/spanpass/internal/permit"
)

var (
	bridgeColumn = &topic{headings: "bridge bridge_id bridge_no bridge_number structure structure_no structure_number"}
	underColumn  = &topic{headings: "under on_or_under on_under"}
	closedColumn = &topic{headings: "closed status"}
	grossLimit   = &topic{"gross gross_weight gross_limit gross_weight_limit max_gross max_gross_weight weight_limit gvw", measure.Kip}
	axleLimit    = &topic{"axle axle_weight axle_limit axle_weight_limit max_axle max_axle_weight", measure.Kip}
	heightLimit  = &topic{"height height_limit max_height clearance", measure.Foot}
	widthLimit   = &topic{"width width_limit max_width", measure.Foot}
	reasonColumn = &topic{headings: "reason"}

	restrictionWords = newVocabulary(bridgeColumn, firstDayColumn, lastDayColumn, underColumn, closedColumn,
		grossLimit, axleLimit, heightLimit, widthLimit, reasonColumn)
	isRestrictionHeader = restrictionWords.header(bridgeColumn, firstDayColumn, closedColumn, reasonColumn)

	errNoRestrictionTable = errors.New("no restrictions were found: they must be JSON or YAML, or a table whose " +
		"header row has the columns bridge, from and reason")
)

// Restrictions reads and validates a table of one restriction a row, or a JSON or YAML list.
// It returns all of them or none, so that no closure is left out unnoticed.
func Restrictions(f File) ([]permit.Restriction, error) {
	root, sheets, err := restrictionWords.documentOrSheets(f, MaxBatchBytes, MaxRows, isRestrictionHeader, errNoRestrictionTable)
	if err != nil {
		return nil, f.wrap(err)
	}
	var list restrictionList
	for i := range sheets {
		list.readSheet(&sheets[i])
	}
	list.readDocument(root)
	return list.result(f)
}

type restrictionList struct {
	valid  []permit.Restriction
	faults []error
}

func (l *restrictionList) add(r permit.Restriction, err error) {
	if err != nil {
		l.faults = append(l.faults, err)
	} else {
		l.valid = append(l.valid, r)
	}
}

func (l *restrictionList) result(f File) ([]permit.Restriction, error) {
	const mostShown = 10
	if more := len(l.faults) - mostShown; more > 0 {
		l.faults = append(l.faults[:mostShown], fmt.Errorf("and %d more", more))
	}
	if len(l.faults) > 0 {
		return nil, f.wrap(errors.Join(l.faults...))
	}
	if len(l.valid) == 0 {
		return nil, f.wrap(errors.New("it holds no restrictions"))
	}
	return l.valid, nil
}

func (l *restrictionList) readSheet(s *sheet) {
	s.noteDayFirst(firstDayColumn, lastDayColumn)
	for _, row := range s.rows {
		if isAside(row) {
			continue
		}
		c := s.read(row)
		r := permit.Restriction{
			Bridge:   c.text(bridgeColumn),
			From:     c.date(firstDayColumn),
			Under:    c.flag(underColumn, "under", "on"),
			Closed:   c.flag(closedColumn, "closed", "open"),
			GrossKip: c.quantity(grossLimit),
			AxleKip:  c.quantity(axleLimit),
			HeightFt: c.quantity(heightLimit),
			WidthFt:  c.quantity(widthLimit),
			Reason:   c.text(reasonColumn),
		}
		if end := text.Key(c.text(lastDayColumn)); end != "until_further_notice" && end != "further_notice" {
			r.To = c.date(lastDayColumn)
		}
		c.failRow(checkRestriction(r))
		l.add(r, c.err)
	}
}

// restrictionNodes takes a list, a list under the one key "restrictions", or a lone restriction.
func restrictionNodes(root document.Node) []document.Node {
	if inner := root.Get("restrictions"); inner.Kind == document.List && len(root.Items) == 1 {
		return inner.Items
	}
	switch root.Kind {
	case document.Empty:
		return nil
	case document.List:
		return root.Items
	default:
		return []document.Node{root}
	}
}

func (l *restrictionList) readDocument(root document.Node) {
	nodes := restrictionNodes(root)
	if len(nodes) > MaxRows {
		l.faults = append(l.faults, fmt.Errorf("it holds more than %d restrictions", MaxRows))
		return
	}
	for _, node := range nodes {
		var r permit.Restriction
		err := document.Bind(node, &r)
		r.Bridge, r.Reason = text.Trim(r.Bridge), text.Trim(r.Reason)
		l.add(r, cmp.Or(err, at(fmt.Sprintf("line %d", node.Line), checkRestriction(r))))
	}
}

// checkRestriction refuses a limit that is in the wrong unit, and so would stop nothing.
func checkRestriction(r permit.Restriction) error {
	return cmp.Or(
		grossWeight.check("a gross limit", r.GrossKip), axleWeight.check("an axle limit", r.AxleKip),
		height.check("a height limit", r.HeightFt), width.check("a width limit", r.WidthFt),
		r.Validate(),
	)
}
