package permit

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/spanpass/spanpass/engine/vehicle"
)

// Curfew forbids travel at some hours to the vehicles that it covers. It holds on its weekdays and on its
// holidays, or every day where it names neither.
type Curfew struct {
	// Text names the curfew for the driver, such as "Rush hour".
	Text string `json:"text,omitempty"`
	Schedule
	Holidays []Holiday `json:"holidays,omitempty"`
	Thresholds
}

func (c Curfew) validate() error {
	if c.Schedule == (Schedule{}) && len(c.Holidays) == 0 {
		return errors.New("needs weekdays, holidays, or a start_time and an end_time")
	}
	for _, holiday := range c.Holidays {
		if err := holiday.validate(); err != nil {
			return err
		}
	}
	return cmp.Or(c.Validate(), c.Thresholds.validate(), checkLengths(namedText{"text", c.Text}))
}

func (c Curfew) weekly() bool { return c.Weekdays != 0 || len(c.Holidays) == 0 }

func (c Curfew) hours() Schedule { return Schedule{StartTime: c.StartTime, EndTime: c.EndTime} }

// holidaysIn lists, in order, the holidays whose hours reach into a period.
func (c Curfew) holidaysIn(period Period) []Date {
	if c.pastMidnight() {
		period.From = period.From.plusDays(-1)
	}
	var days []Date
	for _, holiday := range c.Holidays {
		days = append(days, holiday.within(period)...)
	}
	slices.Sort(days)
	return slices.Compact(days)
}

// During is false for a curfew of holidays alone, none of which is in the period.
func (c Curfew) During(period Period) bool { return c.weekly() || len(c.holidaysIn(period)) > 0 }

// HoldsAt reports whether the curfew forbids travel at a moment of the office's clock.
func (c Curfew) HoldsAt(local time.Time) bool {
	day, within := c.hours().BegunOn(local)
	if !within {
		return false
	}
	return c.weekly() && c.Weekdays.includes(day) || slices.Contains(c.holidaysIn(Period{day, day}), day)
}

// Words tells a driver when not to travel, with the dates of the holidays in the period.
func (c Curfew) Words(travel Period) string {
	var times []string
	if c.weekly() {
		times = append(times, cmp.Or(c.Schedule.Words(), "at any time"))
	}
	var dates []string
	for _, day := range c.holidaysIn(travel) {
		dates = append(dates, day.Words())
	}
	if len(dates) > 0 {
		hours := strings.TrimPrefix(c.hours().Words(), "every day")
		times = append(times, "on "+strings.Join(dates, "; ")+hours)
	}
	return strings.TrimSpace(sentence(c.Text) + " No travel " + strings.Join(times, ", or ") + ".")
}

// CurfewsFor lists the curfews that cover a vehicle, without those for holidays that fall outside its period.
func (p Policy) CurfewsFor(v vehicle.Vehicle, travel Period) []Curfew {
	var curfews []Curfew
	for _, curfew := range p.Curfews {
		if curfew.Cover(v) && curfew.During(travel) {
			curfews = append(curfews, curfew)
		}
	}
	return curfews
}

// checkCurfews refuses a period in which the curfews leave no unbroken hour from a moment on.
func (p Policy) checkCurfews(a Application, now time.Time) error {
	curfews, zone := p.CurfewsFor(a.Vehicle, a.Travel), p.Zone()
	start, end := a.Travel.From.Start(zone), a.Travel.To.End(zone)
	if now.After(start) {
		start = now.In(zone).Truncate(time.Minute)
	}
	var causes []string
	met := make([]bool, len(curfews))
	for start.Before(end) {
		// Where no curfew has been met, what is left of the last day is lawful however short it is.
		if end.Sub(start) < time.Hour && len(causes) > 0 {
			break
		}
		i, closed := lastClosedMinute(curfews, start, min(time.Hour, end.Sub(start)))
		if i < 0 {
			return nil
		}
		if !met[i] {
			met[i], causes = true, append(causes, curfews[i].Words(a.Travel))
		}
		start = closed.Add(time.Minute)
	}
	if len(causes) == 0 {
		return nil
	}
	return fmt.Errorf("the office's curfews leave this vehicle no lawful hour of travel from %s to %s. %s",
		a.Travel.From, a.Travel.To, strings.Join(causes, " "))
}

// lastClosedMinute finds the last minute of a span in which a curfew holds. The curfew's index is -1 if there is none.
func lastClosedMinute(curfews []Curfew, start time.Time, span time.Duration) (int, time.Time) {
	for minute := start.Add(span - time.Minute); !minute.Before(start); minute = minute.Add(-time.Minute) {
		if i := slices.IndexFunc(curfews, func(c Curfew) bool { return c.HoldsAt(minute) }); i >= 0 {
			return i, minute
		}
	}
	return -1, time.Time{}
}

// AdmitTrip reports why a valid application, made at a moment, lacks what the policy requires or has no hour to travel in.
func (p Policy) AdmitTrip(a Application, carrier Profile, now time.Time) error {
	return cmp.Or(p.checkRequired(a, carrier), p.checkCurfews(a, now))
}
