package roads

import (
	"fmt"
	"strings"

	"github.com/spanpass/spanpass/engine/rating"
	"github.com/spanpass/spanpass/engine/vehicle"
	"github.com/spanpass/spanpass/internal/permit"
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
	*Map
	Trip
	// pockets are those of the start and the end, whose local roads the trip may use.
	pockets  [2]int32
	verdicts map[permit.Place]rating.Verdict
}

func (m *Map) journey(trip Trip) *journey {
	return &journey{Map: m, Trip: trip, verdicts: map[permit.Place]rating.Verdict{}}
}

// closed reports whether the site is shut to any truck on this trip.
func (j *journey) closed(s *site) bool {
	return s.rules.Ban != "" || s.rules.Local != "" && s.pocket != j.pockets[0] && s.pocket != j.pockets[1]
}

// passage is what a site means for the vehicle. It reports false for a limit that the vehicle is within.
func (j *journey) passage(id siteID) (permit.Passage, bool) {
	s := &j.sites[id]
	p := s.Passage
	note := func(text *string, format string, args ...any) {
		*text = strings.TrimSpace(*text + " " + fmt.Sprintf(format, args...))
	}
	switch {
	case s.rules.Ban != "":
		note(&p.Barred, "The map shows that trucks may not pass here (%s).", s.rules.Ban)
	case j.closed(s):
		note(&p.Barred, "The map shows that only local traffic may pass here (%s).", s.rules.Local)
	case s.rules.Sometimes != "":
		note(&p.Doubt, "The map shows a ban that holds at some times or in one direction (%s).", s.rules.Sometimes)
	}
	for _, l := range s.rules.Limits {
		needs := l.Of.of(j.Vehicle)
		if l.Of == height && needs > 0 {
			needs += j.ClearanceMarginFt
		}
		breach := fmt.Sprintf("The map limits %s to %.2f %s (%s), and the vehicle needs %.2f.", l.Of, l.Most, l.Of.unit(), l.Tag, needs)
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
	if s.unmeasured && permit.Exceeds(j.Vehicle.HeightFt, j.LegalHeightFt) {
		note(&p.Doubt, "The headroom here is unknown, and the load is above the legal height of %g ft.", j.LegalHeightFt)
	}
	return p, !s.rules.restricts() || p.Doubt != "" || p.Barred != ""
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
