package permit

import (
	"fmt"
	"reflect"
	"slices"
	"unicode/utf8"

	"github.com/spanpass/spanpass/engine/vehicle"
)

// Thresholds say to which vehicles a rule applies: those over any one of them. A threshold of zero is not set.
type Thresholds struct {
	WidthFt  float64 `json:"width_ft,omitempty"`
	HeightFt float64 `json:"height_ft,omitempty"`
	LengthFt float64 `json:"length_ft,omitempty"`
	GrossKip float64 `json:"gross_kip,omitempty"`
}

// Cover reports whether the rule applies to a vehicle. With no threshold it applies to all.
func (t Thresholds) Cover(v vehicle.Vehicle) bool {
	return t == Thresholds{} || overLimit(v.WidthFt, t.WidthFt) || overLimit(v.HeightFt, t.HeightFt) ||
		overLimit(v.LengthFt, t.LengthFt) || overLimit(v.GrossKip(), t.GrossKip)
}

func (t Thresholds) validate() error {
	for _, limit := range []float64{t.WidthFt, t.HeightFt, t.LengthFt, t.GrossKip} {
		if !(limit >= 0 && limit < 1e6) {
			return fmt.Errorf("a limit of %g is not possible", limit)
		}
	}
	return nil
}

// Provision is a rule of travel that is printed on the permits of the vehicles that it covers.
type Provision struct {
	Text string `json:"text"`
	Thresholds
}

func (p Provision) validate() error {
	if blank(p.Text) || utf8.RuneCountInString(p.Text) > maxTextLength {
		return fmt.Errorf("text must have 1 to %d characters", maxTextLength)
	}
	return p.Thresholds.validate()
}

// ProvisionsFor lists the provisions that apply to a vehicle, in the policy's order.
func (p Policy) ProvisionsFor(v vehicle.Vehicle) []string {
	var texts []string
	for _, provision := range p.Provisions {
		if provision.Cover(v) && !slices.Contains(texts, provision.Text) {
			texts = append(texts, provision.Text)
		}
	}
	return texts
}

// sameTerms reports whether two policies give an application the same rules of travel.
func (p Policy) sameTerms(other Policy, a Application) bool {
	return slices.Equal(p.EscortsFor(a.Vehicle), other.EscortsFor(a.Vehicle)) &&
		slices.Equal(p.ProvisionsFor(a.Vehicle), other.ProvisionsFor(a.Vehicle)) &&
		reflect.DeepEqual(p.CurfewsFor(a.Vehicle, a.Travel), other.CurfewsFor(a.Vehicle, a.Travel))
}

// validateTerms checks the parts of a policy that go on a permit and bear on no bridge.
func (p Policy) validateTerms() error {
	if err := checkLengths(namedText{"office_phone", p.OfficePhone}); err != nil {
		return err
	}
	for i, provision := range p.Provisions {
		if err := provision.validate(); err != nil {
			return fmt.Errorf("provisions[%d]: %w", i+1, err)
		}
	}
	for i, curfew := range p.Curfews {
		if err := curfew.validate(); err != nil {
			return fmt.Errorf("curfews[%d]: %w", i+1, err)
		}
	}
	return p.validateRequire()
}
