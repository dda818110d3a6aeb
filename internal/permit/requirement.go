package permit

import (
	"fmt"
	"slices"
	"strings"
)

// Requirement is a part of an application or a carrier's profile that the policy's require can list.
type Requirement struct {
	Key string
	// Needs says in words what meets it.
	Needs string
	met   func(Application, Profile) bool
}

// Requirements lists all that a policy can require.
func Requirements() []Requirement {
	return []Requirement{
		{"units", "the plate of each unit", everyUnit(func(u Unit) string { return u.Plate })},
		{"units.state", "the state of each plate", everyUnit(func(u Unit) string { return u.State })},
		{"units.vin", "the VIN of each unit", everyUnit(func(u Unit) string { return u.VIN })},
		{"contact", "a contact's name, with a phone or email",
			func(a Application, _ Profile) bool { return a.Contact.reachable() }},
		{"contact.phone", "a contact's phone", func(a Application, _ Profile) bool { return !blank(a.Contact.Phone) }},
		{"contact.email", "a contact's email", func(a Application, _ Profile) bool { return !blank(a.Contact.Email) }},
		{"legal_name", "a legal name in the carrier's profile",
			func(_ Application, p Profile) bool { return !blank(p.LegalName) }},
		{"usdot_number", "a USDOT number in the carrier's profile",
			func(_ Application, p Profile) bool { return p.USDOTNumber != "" }},
		{"address", "an address in the carrier's profile",
			func(_ Application, p Profile) bool { return !blank(p.Address) }},
		{"carrier_contact", "a contact in the carrier's profile",
			func(_ Application, p Profile) bool { return p.Contact.reachable() }},
		{"insurance_expires", "insurance in the carrier's profile that lasts through the last day of travel",
			func(a Application, p Profile) bool { return p.InsuranceExpires >= a.Travel.To }},
	}
}

func everyUnit(part func(Unit) string) func(Application, Profile) bool {
	return func(a Application, _ Profile) bool {
		return len(a.Units) > 0 && !slices.ContainsFunc(a.Units, func(u Unit) bool { return blank(part(u)) })
	}
}

func (p Policy) validateRequire() error {
	var keys []string
	for _, requirement := range Requirements() {
		keys = append(keys, requirement.Key)
	}
	for _, key := range p.Require {
		if !slices.Contains(keys, key) {
			return fmt.Errorf("require lists %.60q; it takes %s", key, strings.Join(keys, ", "))
		}
	}
	return nil
}

// checkRequired names all that the policy requires and a valid application or its carrier's profile lacks.
func (p Policy) checkRequired(a Application, carrier Profile) error {
	var lacking []string
	for _, requirement := range Requirements() {
		if slices.Contains(p.Require, requirement.Key) && !requirement.met(a, carrier) {
			lacking = append(lacking, fmt.Sprintf("%s (%s)", requirement.Needs, requirement.Key))
		}
	}
	if len(lacking) > 0 {
		return fmt.Errorf("the office requires %s", strings.Join(lacking, "; "))
	}
	return nil
}
