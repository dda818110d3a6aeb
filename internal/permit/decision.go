package permit

import (
	"slices"
	"time"
)

// Decision is the office's answer to an application. It is signed, and made once.
type Decision struct {
	Format    int       `json:"format"`
	ID        string    `json:"id"`
	Carrier   string    `json:"carrier"`
	Reference string    `json:"reference"`
	Status    Status    `json:"status"`
	Reason    string    `json:"reason"`
	At        time.Time `json:"at"`
	// By lists the people who decided, and is empty for an automatic decision.
	By []string `json:"by,omitempty"`

	// Sent is the hash of the application as it was sent.
	Sent     Hash     `json:"sent"`
	Findings Findings `json:"findings"`
	Engine   string   `json:"engine"`
	// Follows is the hash of the event before the decision, and so covers every ruling.
	Follows Hash `json:"follows"`

	// The terms of an approved permit. ValidUntil is the first moment after its last day.
	ValidFrom  time.Time `json:"valid_from,omitzero"`
	ValidUntil time.Time `json:"valid_until,omitzero"`
	FeeUSD     float64   `json:"fee_usd,omitempty"`
	Escorts    []string  `json:"escorts,omitempty"`
}

// Analysed is the event that records an analysis: it calls for a decision, or refers the application.
func (f File) Analysed(findings Findings, analysis Analysis) Event {
	outcome, reason := analysis.Outcome()
	event := f.Next(EventAnalysed, System, reason)
	event.Findings = &findings
	if outcome == InReview {
		event.Status, event.Bridges = InReview, notable(analysis.Bridges)
	} else {
		event.Due = outcome
	}
	return event
}

// Decide draws up the decision that is due, and the event that announces it.
// The caller signs the decision into the event.
func (f File) Decide(policy Policy, analysis Analysis, follows Hash, now time.Time) (Decision, Event) {
	decision := Decision{
		Format: Format, ID: f.ID, Carrier: f.Carrier, Reference: f.Reference,
		Status: f.Due.Status, Reason: f.Due.Reason, At: now,
		Sent: f.Submission.Sent, Findings: f.Findings, Engine: analysis.Engine, Follows: follows,
	}
	if decision.Status == Approved {
		application, zone := f.Application(), policy.Zone()
		decision.By = slices.Clone(f.Approvers)
		decision.ValidFrom, decision.ValidUntil = application.Travel.From.Start(zone), application.Travel.To.End(zone)
		decision.FeeUSD, decision.Escorts = policy.FeeUSD(application, f.Reviewed), policy.EscortsFor(application.Vehicle)
	}
	if f.Due.Actor != System && len(decision.By) == 0 {
		decision.By = []string{f.Due.Actor}
	}
	event := f.Next(EventDecided, f.Due.Actor, decision.Reason)
	event.At, event.Status, event.Bridges = now, decision.Status, notable(f.Bridges(analysis))
	return decision, event
}
