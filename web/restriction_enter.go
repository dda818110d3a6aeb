package web

import (
	"slices"
	"strings"
	"time"

	"github.com/spanpass/spanpass/internal/permit"
)

var (
	restrictedBridgeField = field{name: "bridge", label: "Structure number", required: true}
	restrictedFromField   = field{name: "from", label: "First day", kind: "date", required: true}
	restrictedToField     = field{name: "to", label: "Last day", kind: "date", hint: "Blank until further notice."}
	grossLimitField       = field{name: "gross", label: "Gross weight"}
	axleLimitField        = field{name: "axle", label: "Axle weight"}
)

func (v *visit) listRestrictions() error { return v.presentRestrictions(nil) }

func (v *visit) presentRestrictions(refused error) error {
	snapshot, err := v.Office.Snapshot(v.ctx, v.who)
	if err != nil {
		return err
	}
	v.form.suggest(restrictedFromField.name, string(permit.DateOf(time.Now(), snapshot.Registry.Policy.Zone())))
	shown, paging := pageOf(v, newestFirst(snapshot.Registry.Restrictions))
	return v.present(refused, restrictionsPage(v.form, shown, paging))
}

func newestFirst[T any](entered []T) []T {
	reversed := slices.Clone(entered)
	slices.Reverse(reversed)
	return reversed
}

func (v *visit) enterRestriction() error {
	// No unit is assumed: a limit read in the wrong one would let a load through.
	const noBareUnit = ""
	f := v.form
	restriction := permit.Restriction{
		Bridge: f.get(restrictedBridgeField.name), From: f.date(restrictedFromField), To: f.date(restrictedToField),
		Under: f.get("under") != "", Closed: f.get("closed") != "", Reason: f.get("reason"),
		GrossKip: f.kip(grossLimitField, noBareUnit), AxleKip: f.kip(axleLimitField, noBareUnit),
		HeightFt: f.feet(heightField, noBareUnit), WidthFt: f.feet(widthField, noBareUnit),
	}
	err := f.err()
	if err == nil {
		_, err = v.Office.Records.Restrict(v.ctx, v.who, restriction)
	}
	return v.conclude(err, "/restrictions", "The restriction is entered. "+recheckNotice, v.presentRestrictions)
}

func (v *visit) liftRestriction() error {
	err := v.Office.Records.LiftRestriction(v.ctx, v.author(), v.form.get("id"))
	return v.conclude(err, "/restrictions", "The restriction is lifted.", v.presentRestrictions)
}

func restrictionLimits(r permit.Restriction) string {
	limits := measures(r.GrossKip, r.AxleKip, r.HeightFt, r.WidthFt, 0)
	if r.Closed {
		limits = slices.Insert(limits, 0, "Closed")
	}
	return strings.Join(limits, ", ")
}

func restrictionDays(r permit.Restriction) string {
	if r.To == "" {
		return "From " + day(r.From)
	}
	return period(permit.Period{From: r.From, To: r.To})
}
