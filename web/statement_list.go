package web

import (
	"cmp"
	"net/url"
	"time"

	"github.com/spanpass/spanpass/internal/office"
	"github.com/spanpass/spanpass/internal/render/csv"
	"github.com/spanpass/spanpass/internal/store/views"
)

var monthField = field{name: "month", label: "Month", kind: "month"}

type statementsView struct {
	form *form
	// carrier is empty where the office looks at all of them.
	carrier    string
	statements []views.Statement
	// permits is one page of the carrier's.
	permits []views.Summary
	paging  paging
}

func (s statementsView) path(base, carrier string) string {
	return base + "?" + url.Values{carrierField.name: {carrier}, monthField.name: {s.form.get(monthField.name)}}.Encode()
}

func (v *visit) statements() ([]views.Statement, error) {
	notice, err := v.Office.Notice(v.ctx)
	if err != nil {
		return nil, err
	}
	month := cmp.Or(v.form.get(monthField.name), time.Now().In(notice.Policy.Zone()).Format(office.MonthLayout))
	v.form.set(monthField.name, month)
	return v.Office.Statements(v.ctx, v.who, v.namedCarrier(), month)
}

func (v *visit) listStatements() error {
	statements, err := v.statements()
	view := statementsView{form: v.form, carrier: v.namedCarrier(), statements: statements}
	if view.carrier != "" && len(statements) > 0 {
		view.permits, view.paging = pageOf(v, statements[0].Permits)
	} else {
		view.statements, view.paging = pageOf(v, statements)
	}
	return v.present(err, statementsPage(view))
}

func (v *visit) exportStatements() error {
	statements, err := v.statements()
	if err != nil {
		return err
	}
	v.beginDownload("statements-"+v.form.get(monthField.name)+".csv", csvType)
	return csv.Statements(v.w, statements)
}
