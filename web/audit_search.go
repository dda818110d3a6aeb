package web

import (
	"slices"

	"github.com/spanpass/spanpass/internal/audit"
	"github.com/spanpass/spanpass/internal/audit/whatif"
	"github.com/spanpass/spanpass/internal/permit"
	"github.com/spanpass/spanpass/internal/store/views"
)

var (
	auditFromField = field{name: "from", label: "Received from", kind: "date"}
	auditToField   = field{name: "to", label: "Received to", kind: "date"}
)

// auditResults is a page of a search.
type auditResults struct {
	rows   []auditRow
	paging paging
}

type auditRow struct {
	views.Summary
	// overrulings are loaded only for the list of them.
	overrulings []permit.Event
}

func auditOutcomes() []option {
	options := []option{{"", "Any"}}
	for _, status := range permit.Statuses() {
		if !status.Pending() {
			options = append(options, option{string(status), statusName(status)})
		}
	}
	return options
}

func (v *visit) showAuditSearch() error {
	results, err := v.auditSearch(false)
	if err != nil {
		return v.showAgain(err, auditSearchPage(v.form, nil))
	}
	return v.show(auditSearchPage(v.form, &results))
}

func (v *visit) showAuditOverruled() error {
	results, err := v.auditSearch(true)
	if err != nil {
		return v.showAgain(err, auditOverruledPage(v.form, nil))
	}
	for i, row := range results.rows {
		dossier, err := v.Office.Dossier(v.ctx, v.who, row.ID)
		if err != nil {
			return err
		}
		results.rows[i].overrulings = slices.DeleteFunc(slices.Clone(dossier.Events), func(e permit.Event) bool {
			return e.Command == nil ||
				!slices.Contains([]permit.Action{permit.Clear, permit.Deny, permit.Revoke}, e.Command.Action)
		})
	}
	return v.show(auditOverruledPage(v.form, &results))
}

func (v *visit) auditSearch(overruled bool) (auditResults, error) {
	f := v.form
	query := views.Query{
		Text: f.get("q"), Carrier: f.get("carrier"), Bridge: f.get("bridge"), Engineer: f.get("engineer"),
		Overruled: overruled, After: f.get("after"),
	}
	// A permit stays approved for the auditor after it has expired.
	if outcome := permit.Status(f.get("outcome")); outcome == permit.Approved || outcome == permit.Denied {
		query.Outcome = outcome
	} else {
		query.Status = outcome
	}
	first, last := f.date(auditFromField), f.date(auditToField)
	if err := f.err(); err != nil {
		return auditResults{}, err
	}
	notice, err := v.Office.Notice(v.ctx)
	if err != nil {
		return auditResults{}, err
	}
	if query.From, query.Until, err = whatif.Period(first, last, notice.Policy.Zone()); err != nil {
		return auditResults{}, err
	}
	found, err := v.Office.List(v.ctx, v.who, query)
	results := auditResults{paging: v.auditPaging(found.Next)}
	for _, summary := range found.Applications {
		results.rows = append(results.rows, auditRow{Summary: summary})
	}
	return results, err
}

func (v *visit) auditPaging(next string) paging {
	if next == "" {
		return paging{}
	}
	return paging{summary: "Newest first", next: v.hereWith("after", next)}
}

func (v *visit) showAuditBridge() error {
	bridge := v.form.get("bridge")
	if bridge == "" {
		return v.show(auditBridgePage(v.form, audit.BridgeUse{}, paging{}))
	}
	use, err := v.Audit.BridgeUse(v.ctx, v.who, bridge, v.form.get("after"))
	if err != nil {
		return v.showAgain(err, auditBridgePage(v.form, audit.BridgeUse{}, paging{}))
	}
	return v.show(auditBridgePage(v.form, use, v.auditPaging(use.Next)))
}
