package beam

import (
	"cmp"
	"fmt"
	"slices"
)

// Envelope holds the extreme forces along a line.
type Envelope struct {
	Stations []Station
	// Reactions has an entry for each support.
	Reactions []Range
	// MaxMoment, MinMoment and MaxShear are the stations where those occur on the whole line.
	// MaxShear goes by magnitude.
	MaxMoment, MinMoment, MaxShear Station
}

// Station holds the extreme forces at one place. At a pier its shears cover both sides.
type Station struct {
	XFt           float64
	Moment, Shear Range
}

// Largest is the extreme of the greater magnitude.
func (r Range) Largest() Extreme {
	if -r.Min.Value > r.Max.Value*(1+noiseShare) {
		return r.Min
	}
	return r.Max
}

// Magnitude is the greatest absolute value.
func (r Range) Magnitude() float64 { return max(r.Max.Value, -r.Min.Value) }

func (r Range) union(other Range) Range {
	if other.Max.Value > r.Max.Value {
		r.Max = other.Max
	}
	if other.Min.Value < r.Min.Value {
		r.Min = other.Min
	}
	return r
}

// Envelope moves a load of this line over it. Its stations, in order, are the tenth points
// and the true peak of each span, and those in alsoFt.
// The load must be one of this line's. A station that is off the line is an error.
func (l *Line) Envelope(load Load, alsoFt ...float64) (Envelope, error) {
	also := make([][]float64, len(l.spans))
	for _, x := range alsoFt {
		span, _, ok := l.SpansAt(x)
		if !ok {
			return Envelope{}, fmt.Errorf("station %g ft is off the bridge, which is %.6g ft long", x, l.LengthFt())
		}
		also[span] = append(also[span], l.within(span, x))
	}
	e := Envelope{Stations: make([]Station, 0, 11*len(l.spans)+len(alsoFt)+1), Reactions: make([]Range, len(l.supports))}
	stations := make([]float64, 0, 12)
	for span := range l.spans {
		stations = append(l.TenthPoints(stations[:0], span), also[span]...)
		stations = append(stations, l.within(span, load.PeakFt(span, l.Whole(span))))
		slices.Sort(stations)
		for i, x := range slices.CompactFunc(stations, func(a, b float64) bool { return a-b < snapFt && b-a < snapFt }) {
			if i == 0 && span > 0 {
				pier := &e.Stations[len(e.Stations)-1]
				pier.Shear = pier.Shear.union(load.Shears(span, x))
				continue
			}
			e.Stations = append(e.Stations, Station{x, load.Moments(span, x), load.Shears(span, x)})
		}
	}
	for support := range e.Reactions {
		e.Reactions[support] = load.Reactions(support)
	}
	e.summarise()
	return e, nil
}

// TenthPoints appends the eleven tenth points of a span to stations.
// It panics unless the span is from 0 to Spans() − 1.
func (l *Line) TenthPoints(stations []float64, span int) []float64 {
	start, end := l.supports[span], l.supports[span+1]
	for i := range 10 {
		stations = append(stations, start+(end-start)*float64(i)/10)
	}
	return append(stations, end)
}

func (e *Envelope) summarise() {
	const clearly = 1 + 1e-10
	e.MaxMoment, e.MinMoment, e.MaxShear = e.Stations[0], e.Stations[0], e.Stations[0]
	for _, s := range e.Stations {
		if s.Moment.Max.Value > e.MaxMoment.Moment.Max.Value*clearly {
			e.MaxMoment = s
		}
		if s.Moment.Min.Value < e.MinMoment.Moment.Min.Value*clearly {
			e.MinMoment = s
		}
		if s.Shear.Magnitude() > e.MaxShear.Shear.Magnitude()*clearly {
			e.MaxShear = s
		}
	}
}

// At is the station nearest to a place. The envelope must be one that Line.Envelope gave.
func (e Envelope) At(xFt float64) Station {
	i, _ := slices.BinarySearchFunc(e.Stations, xFt, func(s Station, x float64) int { return cmp.Compare(s.XFt, x) })
	if i == len(e.Stations) || i > 0 && xFt-e.Stations[i-1].XFt < e.Stations[i].XFt-xFt {
		i--
	}
	return e.Stations[i]
}
