package permit

import (
	"encoding/json"
	"fmt"
	"slices"
	"time"
)

// File is the state of one application: the sum of its events.
type File struct {
	ID        string `json:"id"`
	Carrier   string `json:"carrier"`
	Reference string `json:"reference"`
	Status    Status `json:"status"`
	// Reason says why the application has its status.
	Reason string `json:"reason"`

	Submission  Submission `json:"submission"`
	SubmittedBy string     `json:"submitted_by"`
	ReceivedAt  time.Time  `json:"received_at"`
	UpdatedAt   time.Time  `json:"updated_at"`

	// Findings are those on which the application is, or was, decided.
	Findings Findings `json:"findings"`
	// Reviewed is set once the application has been in review.
	Reviewed bool   `json:"reviewed,omitempty"`
	Assignee string `json:"assignee,omitempty"`
	// Question is an engineer's, until the carrier answers it.
	Question   string      `json:"question,omitempty"`
	Clearances []Clearance `json:"clearances,omitempty"`
	Approvers  []string    `json:"approvers,omitempty"`
	// Revision is the number of the last event that an engineer must have seen to rule.
	Revision int `json:"revision"`

	// Due is set between the event that calls for a decision and the decision.
	Due          *Due      `json:"due,omitempty"`
	Decision     *Decision `json:"decision,omitempty"`
	Flag         *Flag     `json:"flag,omitempty"`
	SupersededBy string    `json:"superseded_by,omitempty"`
}

// Due is a decision that has been called for.
type Due struct {
	Status Status `json:"status"`
	Actor  string `json:"actor"`
	Reason string `json:"reason"`
}

// Flag marks an application that a later change to the office's records affects.
type Flag struct {
	At       time.Time `json:"at"`
	Reason   string    `json:"reason"`
	Findings Findings  `json:"findings"`
}

// Fold sums an application's events.
func Fold(events []Event) (File, error) {
	var file File
	for _, event := range events {
		if err := file.Apply(event); err != nil {
			return File{}, err
		}
	}
	return file, nil
}

// Apply adds the next event to the file.
func (f *File) Apply(e Event) error {
	if e.Status != f.Status {
		f.Status, f.Reason = e.Status, e.Reason
	}
	f.UpdatedAt = e.At
	f.Reviewed = f.Reviewed || e.Status == InReview
	if e.Kind != EventAssigned {
		f.Revision = e.Number
	}
	if e.Submission != nil {
		f.ID, f.Carrier, f.Reference = e.ID, e.Carrier, e.Reference
		f.Submission, f.SubmittedBy, f.ReceivedAt = *e.Submission, e.Actor, e.At
	}
	if e.Findings != nil {
		f.applyFindings(e)
	}
	if e.Command != nil {
		f.applyCommand(e)
	}
	if e.Due != "" {
		f.Due = &Due{Status: e.Due, Actor: e.Actor, Reason: e.Reason}
	}
	if e.Kind == EventUnflagged || e.Kind == EventDecided || e.Status.Ended() {
		f.Due, f.Flag, f.Question = nil, nil, ""
	}
	if e.Decision != nil {
		f.Decision = new(Decision)
		if err := json.Unmarshal(e.Decision.Payload, f.Decision); err != nil {
			return fmt.Errorf("decision in event %d of %s: %w", e.Number, e.ID, err)
		}
	}
	return nil
}

func (f *File) applyFindings(e Event) {
	if e.Kind == EventFlagged {
		f.Flag = &Flag{At: e.At, Reason: e.Reason, Findings: *e.Findings}
	}
	if f.Decision != nil {
		return
	}
	// Approval was given to other findings, so it must be given again.
	f.Findings, f.Approvers, f.Due = *e.Findings, nil, nil
	f.Reason = e.Reason
	f.dropClearances(e.Voided...)
}

func (f *File) applyCommand(e Event) {
	switch c := e.Command; c.Action {
	case Assign:
		f.Assignee = c.Assignee
	case Ask:
		f.Question = e.Reason
	case Answer:
		f.Question = ""
	case Approve:
		f.Approvers = append(slices.Clip(f.Approvers), e.Actor)
	case Supersede:
		f.SupersededBy = c.Amendment
	case Clear:
		if e.Clearance != nil {
			f.dropClearances(e.Clearance.Bridge.Place)
			f.Clearances = append(f.Clearances, *e.Clearance)
		}
	}
}

func (f *File) dropClearances(places ...Place) {
	f.Clearances = slices.DeleteFunc(slices.Clone(f.Clearances), func(c Clearance) bool {
		return slices.Contains(places, c.Bridge.Place)
	})
}

// Application is what was applied for, and the zero value for a message that could not be read.
func (f File) Application() Application {
	if f.Submission.Application == nil {
		return Application{}
	}
	return *f.Submission.Application
}

// Suspended reports whether a flag keeps an approved permit from being used. A permit for
// all roads is never suspended: it loses the structures that are affected.
func (f File) Suspended() bool {
	return f.Status == Approved && f.Flag != nil && !f.Application().AreaWide()
}

// ValidAt reports whether the vehicle may travel on the permit at a moment.
func (f File) ValidAt(moment time.Time) bool {
	return f.Status == Approved && f.Decision != nil && !f.Suspended() &&
		!moment.Before(f.Decision.ValidFrom) && moment.Before(f.Decision.ValidUntil)
}

// Next begins the file's next event, which leaves the status as it is.
func (f File) Next(kind EventKind, actor, reason string) Event {
	return Event{Kind: kind, Actor: actor, Reason: reason, ID: f.ID, Carrier: f.Carrier, Reference: f.Reference, Status: f.Status}
}
