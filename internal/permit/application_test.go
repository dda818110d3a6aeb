package permit

import (
	"fmt"
	"math"
	"strings"
	"testing"
	"time"

	"github.com/spanpass/spanpass/engine/vehicle"
)

func validApplication() Application {
	return Application{
		Reference: "job-1", Permit: SingleTrip, Travel: Period{From: "2027-03-01", To: "2027-03-14"},
		Vehicle: vehicle.Vehicle{
			HeightFt: 13.5, WidthFt: 8.5, LengthFt: 40, Axles: []vehicle.Axle{{WeightKip: 12}, {WeightKip: 24, SpacingFt: 14}},
		},
		Route: Route{Bridges: []string{"a"}},
	}
}

func TestApplicationFaultsAreNamed(t *testing.T) {
	if a := validApplication(); a.Validate() != nil || DefaultPolicy().Admit(a, today) != nil {
		t.Fatal("the valid application is refused")
	}
	for want, spoil := range map[string]func(*Application){
		"reference is required":     func(a *Application) { a.Reference = " " },
		"control character":         func(a *Application) { a.Reference = "a\r\nb" },
		"use single-trip":           func(a *Application) { a.Permit = "annual" },
		"travel.from is required":   func(a *Application) { a.Travel.From = "" },
		`travel.to is "2027-02-30"`: func(a *Application) { a.Travel.To = "2027-02-30" },
		"before from":               func(a *Application) { a.Travel.To = "2027-02-01" },
		"height_ft is required":     func(a *Application) { a.Vehicle.HeightFt = 0 },
		"width_ft is required":      func(a *Application) { a.Vehicle.WidthFt = 0 },
		"length_ft is required":     func(a *Application) { a.Vehicle.LengthFt = 0 },
		"axle 2":                    func(a *Application) { a.Vehicle.Axles[1].WeightKip = math.NaN() },
		"route must hold exactly":   func(a *Application) { a.Route = Route{} },
		"one of: bridges, corridor": func(a *Application) { a.Route.Corridor = "I-95" },
		"both from and to":          func(a *Application) { a.Route = Route{From: At(0, 0)} },
		"look swapped":              func(a *Application) { a.Route = Route{From: At(-111, 33), To: At(0, 0)} },
		"position 2 needs": func(a *Application) {
			a.Route = Route{Line: &LineString{"LineString", [][]float64{{1, 2}, {1}}}}
		},
		"in the past":                func(a *Application) { a.Travel = Period{From: "2027-01-30", To: "2027-01-31"} },
		"covers 32 days":             func(a *Application) { a.Travel.To = "2027-04-01" },
		"5012.0 kip; the limit is 5": func(a *Application) { a.Vehicle.Axles[1].WeightKip = 5000 },
	} {
		a := validApplication()
		spoil(&a)
		err := a.Validate()
		if err == nil {
			err = DefaultPolicy().Admit(a, today)
		}
		if !strings.Contains(fmt.Sprint(err), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestAPermitEndsWithItsLastDayInTheOfficesZone(t *testing.T) {
	policy, application := DefaultPolicy(), validApplication()
	policy.TimeZone = "America/New_York" // whose clocks go forward on 14 March 2027
	file := State{
		Status: Approved, Due: &Due{Status: Approved, Actor: System}, Submission: Submission{Application: &application},
	}
	decision, _ := file.Decide(Case{Policy: policy}, Analysis{}, "", time.Time{})
	file.Decision = &decision
	for moment, want := range map[string]bool{
		"2027-03-01T04:59:59Z": false, "2027-03-01T05:00:00Z": true, "2027-03-15T03:59:59Z": true,
		"2027-03-15T04:00:00Z": false,
	} {
		if at, _ := time.Parse(time.RFC3339, moment); file.ValidAt(at) != want {
			t.Errorf("valid at %s: got %v", moment, !want)
		}
	}
}

func TestUnsafePoliciesAreRefused(t *testing.T) {
	if err := DefaultPolicy().Validate(); err != nil {
		t.Fatal(err)
	}
	for want, spoil := range map[string]func(*Policy){
		"least_rating_factor": func(p *Policy) { p.LeastRatingFactor = 0.9 },
		"clearance_margin_in": func(p *Policy) { p.ClearanceMarginIn = -1 },
		"review_above":        func(p *Policy) { p.ReviewAboveGrossKip = math.NaN() },
		"time_zone":           func(p *Policy) { p.TimeZone = "Eastern" },
		"formula":             func(p *Policy) { p.Formula = "b" },
		"rules":               func(p *Policy) { p.Rules = "asd" },
		"escorts, rule 1":     func(p *Policy) { p.Escorts = []EscortRule{{Escort: "x"}} },
	} {
		policy := DefaultPolicy()
		spoil(&policy)
		if !strings.Contains(fmt.Sprint(policy.Validate()), want) {
			t.Errorf("got %v, want %q", policy.Validate(), want)
		}
	}
}

func TestFeeAndEscorts(t *testing.T) {
	policy, a := DefaultPolicy(), validApplication()
	a.Vehicle.WidthFt, a.Vehicle.Axles[1].WeightKip = 12, 88.251
	if fee, escorts := policy.Fees.For(a, nil, false).USD(), policy.EscortsFor(a.Vehicle); fee != 50.25 || len(escorts) != 0 {
		t.Errorf("fee %v, escorts %v", fee, escorts)
	}
	a.Vehicle.WidthFt = 14.1
	if escorts := policy.EscortsFor(a.Vehicle); len(escorts) != 2 {
		t.Errorf("escorts %v", escorts)
	}
}

func TestRestrictions(t *testing.T) {
	a := validApplication()
	for _, c := range []struct {
		restriction Restriction
		breached    bool
	}{
		{Restriction{Closed: true}, true},
		{Restriction{GrossKip: 36}, false}, {Restriction{GrossKip: 35.9}, true},
		{Restriction{AxleKip: 24}, false}, {Restriction{AxleKip: 23.9}, true},
		{Restriction{HeightFt: 13.75}, false}, {Restriction{HeightFt: 13.7}, true},
		{Restriction{WidthFt: 8.5}, false}, {Restriction{WidthFt: 8.4}, true},
	} {
		if breach := c.restriction.Breach(a.Vehicle, 0.25); (breach != "") != c.breached {
			t.Errorf("%+v: got %q", c.restriction, breach)
		}
	}
	for period, want := range map[Period]bool{
		{"2027-01-01", "2027-02-28"}: false, {"2027-01-01", "2027-03-01"}: true, {"2027-03-14", ""}: true,
		{"2027-03-15", ""}: false,
	} {
		if (Restriction{From: period.From, To: period.To}).During(a.Travel) != want {
			t.Errorf("%v: got %v", period, !want)
		}
	}
}
