package web

import (
	"bytes"
	"fmt"
	"slices"
	"strconv"

	"github.com/spanpass/spanpass/internal/render/csv"
	"github.com/spanpass/spanpass/internal/render/words"
	"github.com/spanpass/spanpass/internal/store/views"
)

const usualDashboardDays = 30

var dashboardTabs = []tab{
	{"7", "7 days", "/dashboard?days=7"},
	{"30", "30 days", "/dashboard"},
	{"90", "90 days", "/dashboard?days=90"},
	{"365", "A year", "/dashboard?days=365"},
}

func (v *visit) dashboard() (views.Dashboard, error) {
	days, err := strconv.Atoi(v.form.get("days"))
	if err != nil {
		days = usualDashboardDays
	}
	return v.Office.Dashboard(v.ctx, v.who, days)
}

func (v *visit) showDashboard() error {
	dashboard, err := v.dashboard()
	if err != nil {
		return err
	}
	return v.show(dashboardPage(dashboard))
}

func (v *visit) exportDashboard() error {
	dashboard, err := v.dashboard()
	if err != nil {
		return err
	}
	if v.form.get("table") == "bridges" {
		rows := [][]string{{"bridge", "name", "applications_held_up"}}
		for _, h := range dashboard.HoldUps {
			rows = append(rows, []string{h.ID, h.Name, strconv.Itoa(h.Applications)})
		}
		return v.downloadCSV("hold-ups.csv", rows)
	}
	rows := [][]string{
		{"date", "received", "approved", "denied", "automatic", "reviewed", "mean_automatic_s", "mean_reviewed_s"},
	}
	for _, d := range dashboard.Days {
		rows = append(rows, []string{
			string(d.Date), strconv.Itoa(d.Received), strconv.Itoa(d.Approved), strconv.Itoa(d.Denied),
			strconv.Itoa(d.Automatic.Count), strconv.Itoa(d.Reviewed.Count), meanSeconds(d.Automatic), meanSeconds(d.Reviewed),
		})
	}
	return v.downloadCSV("days.csv", rows)
}

// downloadCSV takes the header as the first row.
func (v *visit) downloadCSV(name string, rows [][]string) error {
	var data bytes.Buffer
	if err := csv.Write(&data, rows); err != nil {
		return err
	}
	return v.download(name, csvType, data.Bytes())
}

func meanSeconds(d views.Decisions) string {
	if d.Count == 0 {
		return ""
	}
	return fmt.Sprintf("%.3f", d.Mean().Seconds())
}

const noFigure = "–"

func meanTime(d views.Decisions) string {
	if d.Count == 0 {
		return noFigure
	}
	return lapse(d.Mean())
}

func automaticShare(t views.Tally) string {
	if t.Automatic.Count+t.Reviewed.Count == 0 {
		return noFigure
	}
	return words.Decimal(100*t.AutomaticShare(), 0) + "%"
}

func busiest(days []views.Day) views.Day {
	return slices.MaxFunc(days, func(a, b views.Day) int { return a.Received - b.Received })
}
