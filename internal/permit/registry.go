package permit

import (
	"cmp"
	"slices"
	"strings"
	"time"

	"github.com/spanpass/spanpass/engine/rating"
	"github.com/spanpass/spanpass/engine/vehicle"
)

// Precedent is a clearance kept for later vehicles that load the bridge no more.
type Precedent struct {
	ID string `json:"id"`
	Place
	Bridge       string `json:"bridge"`
	Fingerprint  Hash   `json:"fingerprint,omitempty"`
	SettlesDoubt bool   `json:"settles_doubt,omitempty"`
	Doubt        string `json:"doubt,omitempty"`
	// Unsure is set where the structure may not have been on the route. It then covers no route that surely meets it.
	Unsure bool `json:"unsure,omitempty"`

	Vehicle    vehicle.Vehicle `json:"vehicle"`
	Permit     Kind            `json:"permit"`
	Crossing   rating.Crossing `json:"crossing"`
	Conditions string          `json:"conditions,omitempty"`
	// Until is the last day of travel that it covers.
	Until Date `json:"until"`

	Application string    `json:"application"`
	By          string    `json:"by"`
	At          time.Time `json:"at"`
	Reason      string    `json:"reason"`
}

// Corridor is a list of bridges that the office has named.
type Corridor struct {
	Name string `json:"name"`
	// Bridges are structure keys, in order.
	Bridges []string `json:"bridges"`
}

// The events of the registry.
const (
	EventImported           EventKind = "imported"
	EventPolicySet          EventKind = "policy-set"
	EventRestricted         EventKind = "restricted"
	EventRestrictionLifted  EventKind = "restriction-lifted"
	EventPrecedentKept      EventKind = "precedent-kept"
	EventPrecedentWithdrawn EventKind = "precedent-withdrawn"
	EventCorridorNamed      EventKind = "corridor-named"
	EventCorridorRemoved    EventKind = "corridor-removed"
	EventMatchCorrected     EventKind = "match-corrected"
	EventUpgraded           EventKind = "upgraded"
	EventSurveyed           EventKind = "surveyed"
	EventSurveyWithdrawn    EventKind = "survey-withdrawn"
	EventRatingWithdrawn    EventKind = "rating-withdrawn"
)

// Change is the content of a registry event. What is not set stays as it was.
// A field that scopeOf does not know has every open application rechecked.
type Change struct {
	// Stored names the object that holds a change too large for an event. Nothing else is then set.
	Stored Hash `json:"stored,omitempty"`
	// Engine is the version whose rules hold from this revision on.
	Engine string `json:"engine,omitempty"`
	// Structures are the keys of those that a new inventory alters, unless they are very many.
	Structures []string `json:"structures,omitempty"`

	Inventory Hash          `json:"inventory,omitempty"`
	Roads     Hash          `json:"roads,omitempty"`
	Matched   StoredMatches `json:"matched,omitzero"`
	// Policy holds every value, so that a later release's defaults do not alter it.
	Policy       *Policy       `json:"policy,omitempty"`
	PolicyText   string        `json:"policy_text,omitempty"`
	Restrictions []Restriction `json:"restrictions,omitempty"`
	Precedent    *Precedent    `json:"precedent,omitempty"`
	Corridor     *Corridor     `json:"corridor,omitempty"`
	Match        *Match        `json:"match,omitempty"`
	// Each survey, rating and vehicle takes the place of any that is held on the same subject.
	Surveys  []Survey          `json:"surveys,omitempty"`
	Ratings  []Rating          `json:"ratings,omitempty"`
	Vehicles []vehicle.Vehicle `json:"vehicles,omitempty"`
	// Confirmation takes the place of any that is held on the same bridge.
	Confirmation *Confirmation `json:"confirmation,omitempty"`
	// Removes is the id of a restriction, precedent, survey or rating, the name of a corridor, or a confirmed bridge.
	Removes string `json:"removes,omitempty"`
}

// Registry is the office's records at one revision: the sum of its events.
type Registry struct {
	Revision      int
	Changes       ChangeLog
	Engine        string
	Inventory     Hash
	Roads         Hash
	Matched       StoredMatches
	Policy        Policy
	PolicyText    string
	Restrictions  []Restriction
	Precedents    []Precedent
	Corridors     []Corridor
	Matches       []Match
	Surveys       []Survey
	Ratings       []Rating
	Confirmations []Confirmation
	// Vehicles are those that ratings may name, beside the built-in ones.
	Vehicles []vehicle.Vehicle
}

// FoldRegistry sums the registry's events.
func FoldRegistry(events []Event) Registry {
	r := Registry{Policy: DefaultPolicy(), PolicyText: DefaultPolicyText}
	for _, event := range events {
		r.Revision = event.Number
		if event.Change != nil {
			r.Changes.note(event.Number, r.scopeOf(event.Kind, *event.Change))
			if event.Change.Policy != nil {
				r.Changes.policy = event.Number
			}
			r.remove(event.Kind, event.Change.Removes)
			r.add(*event.Change)
		}
	}
	return r
}

func (r *Registry) remove(kind EventKind, name string) {
	switch kind {
	case EventRestrictionLifted:
		r.Restrictions = slices.DeleteFunc(r.Restrictions, func(x Restriction) bool { return x.ID == name })
	case EventPrecedentWithdrawn:
		r.Precedents = slices.DeleteFunc(r.Precedents, func(x Precedent) bool { return x.ID == name })
	case EventSurveyWithdrawn:
		r.Surveys = slices.DeleteFunc(r.Surveys, func(x Survey) bool { return x.ID == name })
	case EventRatingWithdrawn:
		r.Ratings = slices.DeleteFunc(r.Ratings, func(x Rating) bool { return x.ID == name })
	case EventConfirmationWithdrawn:
		r.dropConfirmation(name)
	case EventCorridorRemoved:
		r.Corridors = slices.DeleteFunc(r.Corridors, func(x Corridor) bool { return x.Named(name) })
	}
}

func (r *Registry) add(c Change) {
	r.Engine = cmp.Or(c.Engine, r.Engine)
	if c.Inventory != "" {
		r.Inventory = c.Inventory
	}
	*r = r.WithMapOf(c)
	if c.Policy != nil {
		r.Policy, r.PolicyText = c.Policy.WithDefaults(), c.PolicyText
	}
	r.Restrictions = append(r.Restrictions, c.Restrictions...)
	r.Surveys = replaced(r.Surveys, c.Surveys, func(s Survey) Place { return s.Place })
	r.Ratings = replaced(r.Ratings, c.Ratings, Rating.Subject)
	r.Vehicles = replaced(r.Vehicles, c.Vehicles, func(v vehicle.Vehicle) string { return strings.ToLower(v.Name) })
	if c.Precedent != nil {
		r.Precedents = append(r.Precedents, *c.Precedent)
	}
	if c.Confirmation != nil {
		r.dropConfirmation(c.Confirmation.Bridge)
		r.Confirmations = append(r.Confirmations, *c.Confirmation)
	}
	if c.Corridor != nil {
		r.remove(EventCorridorRemoved, c.Corridor.Name)
		r.Corridors = append(r.Corridors, *c.Corridor)
	}
}

// Named reports whether a name means this corridor. Letter case and outer spaces do not matter.
func (c Corridor) Named(name string) bool { return strings.EqualFold(c.Name, strings.TrimSpace(name)) }
