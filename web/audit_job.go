package web

import (
	"context"
	"errors"
	"io"
	"net/http"

	"github.com/a-h/templ"

	"github.com/spanpass/spanpass/internal/audit"
	"github.com/spanpass/spanpass/internal/audit/whatif"
	"github.com/spanpass/spanpass/internal/permit"
)

// auditRun is the part of a page that runs a job while it is being sent: a progress bar for each
// step, of which the style sheet shows the last, and then the result. So it needs no script.
func auditRun[Result any](v *visit, noun string, job audit.Job[Result], show func(Result) templ.Component) templ.Component {
	return templ.ComponentFunc(func(ctx context.Context, w io.Writer) error {
		result, err := job(func(done, total int) {
			_ = auditProgress(done, total, noun).Render(ctx, w) // if the reader has gone, the context ends the job
		})
		refusal, refused := errors.AsType[*permit.Refusal](err)
		switch {
		case err == nil:
			return show(result).Render(ctx, w)
		case refused:
			return auditStopped(refusal.Message).Render(ctx, w)
		case ctx.Err() == nil:
			v.Log.Error("an audit failed", "route", v.r.Pattern, "cause", err)
		}
		return auditStopped("The fault is ours, and it has been logged. Try again in a moment.").Render(ctx, w)
	})
}

// auditStream sends a page piece by piece.
func (v *visit) auditStream(page templ.Component) error {
	ctx := v.framed()
	v.w.Header().Set("Content-Type", "text/html; charset=utf-8")
	v.w.Header().Set("X-Accel-Buffering", "no")
	_ = page.Render(ctx, auditFlusher{v.w}) // a failure means that the reader has gone
	return nil
}

// auditFlusher lets templ flush a response that other handlers have wrapped.
type auditFlusher struct{ http.ResponseWriter }

func (f auditFlusher) Flush() { _ = http.NewResponseController(f.ResponseWriter).Flush() }

func (v *visit) showWhatIf() error {
	snapshot, err := v.Office.Snapshot(v.ctx, v.who)
	if err != nil {
		return err
	}
	v.form.set("policy", snapshot.Registry.PolicyText)
	v.form.set("under", "policy")
	return v.show(whatIfPage(v.form, nil))
}

func (v *visit) runWhatIf() error {
	f, under := v.form, v.form.get("under")
	question := whatif.Question{
		From: f.date(auditFromField), To: f.date(auditToField), Today: under == "today" || under == "both",
	}
	if under != "today" {
		f.require(whatIfPolicyField)
		question.Policy = []byte(f.exact("policy"))
	}
	if err := f.err(); err != nil {
		return v.showAgain(err, whatIfPage(f, nil))
	}
	job, err := v.Audit.WhatIf(v.ctx, v.who, question)
	if err != nil {
		return v.showAgain(err, whatIfPage(f, nil))
	}
	return v.auditStream(whatIfPage(f, auditRun(v, "applications", job, whatIfResult)))
}

var (
	whatIfPolicyField = field{
		name: "policy", label: "Policy to try",
		hint: "It starts as the policy in force. Editing it here does not change the office's.",
		more: templ.Attributes{"rows": "16", "class": "code", "spellcheck": "false"},
	}
	whatIfChoices = []option{{"policy", "The policy below"}, {"today", "Today's inventory and restrictions"}, {"both", "Both"}}
)
