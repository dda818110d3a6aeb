package web

import (
	"net/http"
	"slices"
	"strings"
	"time"

	"github.com/spanpass/spanpass/internal/permit"
	"github.com/spanpass/spanpass/internal/render/csv"
	"github.com/spanpass/spanpass/internal/store/views"
)

const csvType = "text/csv; charset=utf-8"

var (
	searchField = field{
		name: "q", label: "Search", kind: "search", more: map[string]any{"placeholder": "Reference, id or load"},
	}
	bridgeFilterField = field{name: "bridge", label: "Bridge"}
	assigneeField     = field{name: "assignee", label: "Assigned to"}
	receivedFromField = field{name: "from", label: "Received from", kind: "date"}
	receivedToField   = field{name: "to", label: "Received to", kind: "date"}
)

type listView struct {
	form   *form
	rows   []views.Summary
	paging paging
	export string
	// tabs are the queue's.
	tabs    []tab
	current string
}

// typedQuery reads the filters that both lists have.
func (v *visit) typedQuery() (views.Query, error) {
	notice, err := v.Office.Notice(v.ctx)
	if err != nil {
		return views.Query{}, err
	}
	f, zone := v.form, notice.Policy.Zone()
	query := views.Query{
		Text: f.get(searchField.name), Status: permit.StatusNamed(f.get("status")), Carrier: f.get(carrierField.name),
		Bridge: f.get(bridgeFilterField.name), Assignee: f.get(assigneeField.name), After: f.get("after"),
	}
	if query.Status != "" && !slices.Contains(permit.Statuses(), query.Status) {
		f.fail("status", "choose a status from the list")
	}
	if from := f.date(receivedFromField); from != "" {
		query.From = from.Start(zone)
	}
	if to := f.date(receivedToField); to != "" {
		query.Until = to.End(zone)
	}
	return query, f.err()
}

func (v *visit) queueQuery() (views.Query, error) {
	query, err := v.typedQuery()
	query.Status, query.OldestFirst = permit.InReview, true
	switch v.form.get("show") {
	case "mine":
		query.Assignee = v.who.Name
	case "unassigned":
		query.Unassigned = true
	case "flagged":
		query.Status, query.Flagged = "", true
	}
	return query, err
}

func (v *visit) list(ask func() (views.Query, error)) (listView, error) {
	filters := v.r.URL.Query()
	filters.Del("after")
	view := listView{form: v.form, export: strings.TrimSuffix(v.r.URL.Path+".csv?"+filters.Encode(), "?")}
	query, err := ask()
	if err != nil {
		return view, err
	}
	page, err := v.Office.List(v.ctx, v.who, query)
	view.rows = page.Applications
	if page.Next != "" {
		view.paging.next = v.hereWith("after", page.Next)
	}
	if query.After != "" {
		view.paging.first = v.hereWith("after", "")
	}
	return view, err
}

func (v *visit) listApplications() error {
	view, err := v.list(v.typedQuery)
	return v.present(err, applicationsPage(view))
}

func (v *visit) listQueue() error {
	view, err := v.list(v.queueQuery)
	view.current, view.tabs = v.form.get("show"), []tab{
		{"", "All in review", "/queue"},
		{"unassigned", "Unassigned", "/queue?show=unassigned"},
		{"flagged", "Flagged", "/queue?show=flagged"},
	}
	if v.who.Staff() {
		view.tabs = slices.Insert(view.tabs, 1, tab{"mine", "Mine", "/queue?show=mine"})
	}
	return v.present(err, queuePage(view))
}

func (v *visit) exportApplications() error { return v.exportList("applications.csv", v.typedQuery) }

func (v *visit) exportQueue() error { return v.exportList("queue.csv", v.queueQuery) }

func (v *visit) exportList(name string, ask func() (views.Query, error)) error {
	query, err := ask()
	if err != nil {
		return err
	}
	// A refusal must come before the file begins.
	if _, err := v.Office.List(v.ctx, v.who, query); err != nil {
		return err
	}
	v.beginDownload(name, csvType)
	err = csv.Applications(v.w, func(visit func(views.Summary) error) error {
		return v.Office.Each(v.ctx, v.who, query, visit)
	})
	if err != nil {
		v.Log.Warn("an export broke off", "cause", err)
		panic(http.ErrAbortHandler) // so that half a file does not pass for a whole one
	}
	return nil
}

// narrowed reports whether any of the fields has a value.
func (l listView) narrowed(names ...string) bool {
	return slices.ContainsFunc(names, func(name string) bool { return l.form.get(name) != "" })
}

func statusOptions() []option {
	options := []option{{"", "Any"}}
	for _, status := range permit.Statuses() {
		options = append(options, option{string(status), statusName(status)})
	}
	return options
}

func age(since time.Time) string {
	if time.Since(since) < time.Minute {
		return "Just now"
	}
	return lapse(time.Since(since))
}
