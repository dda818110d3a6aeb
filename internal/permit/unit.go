package permit

import (
	"cmp"
	"fmt"
	"net/mail"
	"slices"
	"strings"
	"unicode/utf8"
)

const (
	maxUnits       = 30
	maxFieldLength = 200
)

// Unit is a tractor, a trailer or another part of the vehicle that an officer can identify.
type Unit struct {
	// Kind is the carrier's own word, such as tractor, trailer, jeep or booster.
	Kind  string `json:"kind,omitempty"`
	Plate string `json:"plate,omitempty"`
	// State issued the plate.
	State string `json:"state,omitempty"`
	// VIN may be a serial number, which is all that some cranes and old trailers have.
	VIN string `json:"vin,omitempty"`
}

// Label is the unit's kind, or else its number among the units, counted from 1.
func (u Unit) Label(number int) string {
	return cmp.Or(strings.TrimSpace(u.Kind), fmt.Sprint("Unit ", number))
}

func validateUnits(units []Unit) error {
	if len(units) > maxUnits {
		return fmt.Errorf("units lists %d; the limit is %d", len(units), maxUnits)
	}
	for i, u := range units {
		if blank(u.Plate) && blank(u.VIN) {
			return fmt.Errorf("units[%d] needs a plate or a vin", i+1)
		}
		err := checkLengths(namedText{"kind", u.Kind}, namedText{"plate", u.Plate}, namedText{"state", u.State},
			namedText{"vin", u.VIN})
		if err != nil {
			return fmt.Errorf("units[%d].%w", i+1, err)
		}
	}
	return nil
}

// Contact is a person to call or write to.
type Contact struct {
	Name  string `json:"name,omitempty"`
	Phone string `json:"phone,omitempty"`
	Email string `json:"email,omitempty"`
}

// String lists what is known of the contact on one line.
func (c Contact) String() string {
	return strings.Join(slices.DeleteFunc([]string{c.Name, c.Phone, c.Email}, blank), ", ")
}

func (c Contact) reachable() bool { return !blank(c.Name) && !blank(c.Phone+c.Email) }

func (c Contact) validate() error {
	if err := checkLengths(namedText{"contact.name", c.Name}, namedText{"contact.phone", c.Phone}); err != nil {
		return err
	}
	if blank(c.Email) {
		return nil
	}
	if err := CheckEmail(strings.TrimSpace(c.Email)); err != nil {
		return fmt.Errorf("contact.email: %w", err)
	}
	return nil
}

// CheckEmail accepts one bare address, with nothing around it that could reach a mail header.
func CheckEmail(address string) error {
	parsed, err := mail.ParseAddress(address)
	if err != nil || parsed.Address != address || len(address) > maxFieldLength {
		return fmt.Errorf("%.80q is not one email address such as dispatch@carrier.example", address)
	}
	return nil
}

type namedText struct{ name, text string }

func checkLengths(fields ...namedText) error {
	for _, field := range fields {
		if utf8.RuneCountInString(field.text) > maxFieldLength {
			return fmt.Errorf("%s is longer than %d characters", field.name, maxFieldLength)
		}
	}
	return nil
}

func blank(text string) bool { return strings.TrimSpace(text) == "" }
