package route

import (
	"fmt"
	"strings"

	"github.com/spanpass/spanpass/engine/rating"
	"github.com/spanpass/spanpass/engine/vehicle"
	"github.com/spanpass/spanpass/internal/permit"
	"github.com/spanpass/spanpass/internal/roads/match"
	"github.com/spanpass/spanpass/internal/roads/network"
)

// Trip is a vehicle with the office's check of it.
type Trip struct {
	Vehicle                          vehicle.Vehicle
	LegalHeightFt, ClearanceMarginFt float64
	// Judge checks one passage in full. It is called once for each passage that a search comes upon.
	Judge func(permit.Passage) rating.Verdict
}

// journey is one trip on one map.
type journey struct {
	*Router
	Trip
	// pockets are those of the start and the end, whose local roads the trip may use.
	pockets  [2]int32
	verdicts map[permit.Place]rating.Verdict
}

func (m *Router) journey(trip Trip) *journey {
	return &journey{Router: m, Trip: trip, verdicts: map[permit.Place]rating.Verdict{}}
}

// closed reports whether the site is shut to any truck on this trip.
func (j *journey) closed(s *match.Site) bool {
	return s.Rules.Ban != "" || s.Rules.Local != "" && s.Pocket != j.pockets[0] && s.Pocket != j.pockets[1]
}

// passage is what a site means for the vehicle. It reports false for a limit that the vehicle is within.
func (j *journey) passage(id match.SiteID) (permit.Passage, bool) {
	s := &j.Sites[id]
	p := s.Passage
	note := func(text *string, format string, args ...any) {
		*text = strings.TrimSpace(*text + " " + fmt.Sprintf(format, args...))
	}
	switch {
	case s.Rules.Ban != "":
		note(&p.Barred, "The map shows that trucks may not pass here (%s).", s.Rules.Ban)
	case j.closed(s):
		note(&p.Barred, "The map shows that only local traffic may pass here (%s).", s.Rules.Local)
	case s.Rules.Sometimes != "":
		note(&p.Doubt, "The map shows a ban that holds at some times or in one direction (%s).", s.Rules.Sometimes)
	}
	for _, l := range s.Rules.Limits {
		needs := l.Of.OfVehicle(j.Vehicle)
		if l.Of == network.Height && needs > 0 {
			needs += j.ClearanceMarginFt
		}
		breach := fmt.Sprintf("The map limits %s to %.2f %s (%s), and the vehicle needs %.2f.", l.Of, l.Most, l.Of.Unit(), l.Tag, needs)
		switch {
		case l.Most == 0:
			note(&p.Doubt, "The map has a limit here that cannot be read (%s).", l.Tag)
		case needs == 0:
			note(&p.Doubt, "The map limits %s here (%s), and the vehicle's is not given.", l.Of, l.Tag)
		case !permit.Exceeds(needs, l.Most):
		case l.Conditional:
			note(&p.Doubt, "%s", breach)
		default:
			note(&p.Barred, "%s", breach)
		}
	}
	if s.Unmeasured && permit.Exceeds(j.Vehicle.HeightFt, j.LegalHeightFt) {
		note(&p.Doubt, "The headroom here is unknown, and the load is above the legal height of %g ft.", j.LegalHeightFt)
	}
	return p, !s.Rules.Restricts() || p.Doubt != "" || p.Barred != ""
}

func (j *journey) verdict(p permit.Passage) rating.Verdict {
	verdict, known := j.verdicts[placeOf(p)]
	if !known {
		verdict = j.Judge(p)
		j.verdicts[placeOf(p)] = verdict
	}
	return verdict
}

func placeOf(p permit.Passage) permit.Place { return permit.Place{Key: p.Key, Under: p.Under} }

func passes(verdict rating.Verdict) bool {
	return verdict == rating.Pass || verdict == rating.Conditional
}
