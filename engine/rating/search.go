package rating

import (
	"math"

	"github.com/spanpass/spanpass/engine/beam"
	"github.com/spanpass/spanpass/engine/internal/capacity"
)

// search looks for the station of a zone at which a pattern comes nearest to a limit.
// Factors that are uniform over the zone do not move that station, so crossings and girders can share what it finds.
type search struct {
	pattern *pattern
	zone    *zone
	limit   limit
	// lane is the lane load, in klf, on the scale of the static axles.
	lane float64
}

// searchKey is a search as plain memory, which is quick to hash.
type searchKey struct {
	pattern        *pattern
	zone           *zone
	sign, lane     uint64
	part           part
	shear, service bool
}

func (s *search) key() searchKey {
	l := &s.limit
	return searchKey{
		s.pattern, s.zone, math.Float64bits(l.sign), math.Float64bits(s.lane), l.part, l.kind == Shear, l.kind == Service,
	}
}

// finding is one station under one limit.
type finding struct {
	x         float64
	allowance allowance
	axles     beam.Extreme
	// laneArea is the effect of a unit lane load.
	laneArea float64
	// room is the reserve over the static live load. Where there is no reserve it is the deficit.
	room float64
	// refined is set once the stretches between the stations have been searched too.
	refined bool
	// web is set for concrete in shear, with the load that uses it up and the places near its station.
	web     *capacity.Web
	webLoad capacity.Load
	near    []webStation
	// working is kept for the other checks that the finding governs.
	working *Working
}

// clearly keeps rounding noise from choosing between equals, such as the two ends of a span.
func clearly(less, than float64) bool { return less < than && than-less > 1e-9*math.Abs(less) }

func (s search) at(at *station, st strength) finding {
	f := finding{x: at.x, allowance: s.limit.allowance(at, st, s.pattern.frame.steel), laneArea: s.laneArea(at.x)}
	f.axles = s.pattern.extreme(s.limit, s.zone.span, at.x)
	const noise = 1e-6
	switch reserve, live := f.allowance.reserve(), f.axles.Value+s.lane*f.laneArea; {
	case reserve < -noise:
		f.room = reserve
	case live > noise:
		f.room = max(reserve, 0) / live
	default:
		f.room = math.Inf(1)
	}
	return f
}

func (s search) influence(x float64) beam.Influence {
	if s.limit.kind == Shear {
		return s.pattern.frame.line.Shear(s.zone.span, x)
	}
	return s.pattern.frame.line.Moment(s.zone.span, x)
}

func (s search) laneArea(x float64) float64 {
	if s.lane == 0 {
		return 0
	}
	positive, negative := s.influence(x).Areas()
	if s.limit.sign < 0 {
		return -negative
	}
	return positive
}

// try replaces the worst finding so far with that of a station, if that is worse.
func (s search) try(worst *finding, at *station, st strength) bool {
	f := s.at(at, st)
	worse := clearly(f.room, worst.room)
	if worse {
		*worst = f
	}
	return worse
}

// worstStation looks at the zone's stations alone.
func (s search) worstStation(st strength) finding {
	z := s.zone
	worst := s.at(z.first(), st)
	s.try(&worst, z.last(), st)
	if s.limit.effect() != PositiveMoment && !z.varies() {
		return worst
	}
	for i := 1; i < len(z.stations)-1; i++ {
		s.try(&worst, &z.stations[i], st)
	}
	if len(z.stations) == 2 {
		s.try(&worst, &z.middle, st)
	}
	return worst
}

// refine looks between the stations, where positive moment may be worse than at any of them.
func (s search) refine(worst *finding, st strength) {
	if worst.refined || s.limit.effect() != PositiveMoment {
		return
	}
	z := s.zone
	// Dinkelbach's iteration: if any station has less room than the worst so far, then so has
	// the one where live load exceeds reserve ÷ room by the most. It converges quadratically.
	for range 8 {
		room := worst.room
		if room <= 0 || math.IsInf(room, 1) {
			break
		}
		excess := func(at *station) float64 {
			a := s.limit.allowance(at, st, s.pattern.frame.steel)
			return s.lane*s.laneArea(at.x) - a.reserve()/room
		}
		x := s.pattern.load.PeakFt(z.span, beam.Parabola{
			FromFt: z.first().x, ToFt: z.last().x, Start: excess(z.first()), Middle: excess(&z.middle), End: excess(z.last()),
		})
		if at := s.pattern.frame.station(z, x); !s.try(worst, &at, st) || worst.room > room*(1-1e-4) {
			break
		}
	}
	worst.refined = true
}
