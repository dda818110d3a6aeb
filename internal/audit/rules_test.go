package audit_test

import (
	"testing"
	"time"

	"github.com/spanpass/spanpass/internal/assess"
	"github.com/spanpass/spanpass/internal/audit/verify"
	"github.com/spanpass/spanpass/internal/permit"
	"github.com/spanpass/spanpass/internal/testkit"
)

func TestAFirstReleaseBundleShowsWhatTodaysRulesGive(t *testing.T) {
	t.Parallel()
	v := check(t, forge(t, "routine").zip())
	if !v.Verified || len(v.Differences) == 0 || !holding([]string{v.Recompute.Summary}, "with engine 1.0.0") {
		t.Fatalf("%+v", v)
	}
	for _, d := range v.Differences {
		if d.Cause == verify.Unexplained {
			t.Errorf("%+v", d)
		}
	}
}

func TestNoDecisionChoosesItsRules(t *testing.T) {
	t.Parallel()
	editAnalysis := func(edit func(*permit.Analysis)) func(*forgery) {
		return func(f *forgery) {
			f.editAnalysis(permit.EventAnalysed, func(a *permit.Analysis) { edit(a); f.decision.Engine = a.Engine })
		}
	}
	const later = "a later release recorded it"
	for _, test := range []struct {
		name, problem string
		edit          func(*forgery)
	}{
		{
			"a first-release factor touched up", "the same engine now gives",
			editAnalysis(func(a *permit.Analysis) { *a.Bridges[0].RatingFactor += 0.01 }),
		},
		{"an engine that never was", `claims engine "0.9.0"`, editAnalysis(func(a *permit.Analysis) { a.Engine = "0.9.0" })},
		{"an engine to come", `claims engine "99.0.0"`, editAnalysis(func(a *permit.Analysis) { a.Engine = "99.0.0" })},
		{"the old engine in a new analysis", later, editAnalysis(func(a *permit.Analysis) { a.Format = permit.Format })},
		{"the old engine on a new policy", later, func(f *forgery) {
			f.editCase(func(c *permit.Case) { c.Policy = c.Policy.WithDefaults() })
		}},
		{"the old engine in new events", later, func(f *forgery) {
			for i := range f.events {
				f.events[i].Format = permit.Format
			}
		}},
		{"an old event after a new one", "of an earlier release", func(f *forgery) { f.events[0].Format = permit.Format }},
		{"a new decision that is backdated", "begins before its decision", func(f *forgery) {
			c := decode[permit.Case](t, string(f.files[f.files.named("cases/")[0]]))
			editAnalysis(func(a *permit.Analysis) { *a = testkit.Must(assess.New(nil).Analyze(t.Context(), c)) })(f)
			f.decision.At = f.decision.ValidFrom.Add(time.Minute)
		}},
	} {
		t.Run(test.name, func(t *testing.T) {
			f := forge(t, "conditional")
			test.edit(f)
			if v := check(t, f.zip()); v.Verified || !holding(v.Problems, test.problem) {
				t.Errorf("got %q, want %q", v.Problems, test.problem)
			}
		})
	}
}
