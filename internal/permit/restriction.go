package permit

import (
	"errors"
	"fmt"
	"strings"
	"unicode/utf8"

	"github.com/spanpass/spanpass/engine/vehicle"
)

// Restriction closes or limits a structure for some days. A limit of zero is not set.
type Restriction struct {
	// ID is given by the office.
	ID string `json:"id,omitempty"`
	// Bridge is a structure number on input, and the structure's key once entered.
	Bridge string `json:"bridge"`
	From   Date   `json:"from"`
	// To is the last day, and empty until further notice.
	To Date `json:"to,omitempty"`
	// Under restricts the road beneath the structure instead of the road on it.
	Under    bool    `json:"under,omitempty"`
	Closed   bool    `json:"closed,omitempty"`
	GrossKip float64 `json:"gross_kip,omitempty"`
	AxleKip  float64 `json:"axle_kip,omitempty"`
	HeightFt float64 `json:"height_ft,omitempty"`
	WidthFt  float64 `json:"width_ft,omitempty"`
	Reason   string  `json:"reason"`
}

// Validate reports the first fault of the restriction.
func (r Restriction) Validate() error {
	limits := []float64{r.GrossKip, r.AxleKip, r.HeightFt, r.WidthFt}
	limited := r.Closed
	for _, limit := range limits {
		if !(limit >= 0 && limit < 1e6) {
			return fmt.Errorf("a limit of %g is not possible", limit)
		}
		limited = limited || limit > 0
	}
	switch {
	case strings.TrimSpace(r.Bridge) == "":
		return errors.New("bridge is required")
	case !limited:
		return errors.New("a restriction must close the structure or limit weight, height or width")
	case r.To == "":
		return errors.Join(r.From.validate("from"), CheckReason(r.Reason))
	}
	return errors.Join(Period{From: r.From, To: r.To}.validate(), CheckReason(r.Reason))
}

// During reports whether the restriction holds on any day of the period.
func (r Restriction) During(travel Period) bool {
	return r.From <= travel.To && (r.To == "" || r.To >= travel.From)
}

// Breach says how a vehicle breaks the restriction, and is empty where it does not.
func (r Restriction) Breach(v vehicle.Vehicle, clearanceMarginFt float64) string {
	heaviestAxle := 0.0
	for _, axle := range v.Axles {
		heaviestAxle = max(heaviestAxle, axle.WeightKip)
	}
	var breach string
	switch {
	case r.Closed:
		breach = "Closed"
	case overLimit(v.HeightFt+clearanceMarginFt, r.HeightFt):
		breach = fmt.Sprintf("Limited to a height of %.2f ft (the load needs %.2f ft)", r.HeightFt, v.HeightFt+clearanceMarginFt)
	case overLimit(v.WidthFt, r.WidthFt):
		breach = fmt.Sprintf("Limited to a width of %.2f ft (the load is %.2f ft)", r.WidthFt, v.WidthFt)
	case overLimit(v.GrossKip(), r.GrossKip):
		breach = fmt.Sprintf("Limited to %.1f kip gross (the vehicle is %.1f kip)", r.GrossKip, v.GrossKip())
	case overLimit(heaviestAxle, r.AxleKip):
		breach = fmt.Sprintf("Limited to %.1f kip an axle (the heaviest is %.1f kip)", r.AxleKip, heaviestAxle)
	default:
		return ""
	}
	return fmt.Sprintf("%s %s: %s", breach, r.Dates(), r.Reason)
}

// Dates says in words when the restriction holds.
func (r Restriction) Dates() string {
	if r.To == "" {
		return fmt.Sprintf("from %s until further notice", r.From)
	}
	return fmt.Sprintf("from %s to %s", r.From, r.To)
}

// CheckReason requires a reason of a length that fits in an event.
func CheckReason(reason string) error {
	if strings.TrimSpace(reason) == "" {
		return errors.New("a reason is required")
	}
	if utf8.RuneCountInString(reason) > maxTextLength {
		return fmt.Errorf("the reason is longer than %d characters", maxTextLength)
	}
	return nil
}
