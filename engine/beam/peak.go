package beam

import "math"

// Parabola is a moment that varies along part of a span, given at its ends and its middle.
// It may stand for dead load, lane load or capacity.
type Parabola struct {
	FromFt, ToFt       float64
	Start, Middle, End float64
}

// curve measures the parabola from FromFt.
func (p Parabola) curve() cubic {
	length := p.ToFt - p.FromFt
	return cubic{
		c0: p.Start,
		c1: (4*p.Middle - 3*p.Start - p.End) / length,
		c2: 2 * (p.Start - 2*p.Middle + p.End) / (length * length),
	}
}

// peak finds the station, within the parabola's length, at which its sum with the moment
// under an axle is greatest.
func (s *sweep) peak(added Parabola) (xFt, sum float64) {
	search := peakSearch{added: added, curve: added.curve(), noise: s.noise(true), best: math.Inf(-1), at: added.FromFt}
	start := s.line.supports[s.span]
	for i, w := range s.train.ways {
		entered, beyond, n := 0, 0, w.count()
		for k := range s.intervals[i] {
			in := &s.intervals[i][k]
			for entered < n && start+w.axles[entered].behind <= in.from {
				entered++
			}
			for beyond < n && added.ToFt+w.axles[beyond].behind <= in.from {
				beyond++
			}
			for j := beyond; j < entered; j++ {
				a, last := &w.axles[j], &w.axles[entered]
				followers := last.momentBefore - a.momentBefore - a.behind*(last.kipBefore-a.kipBefore)
				search.under(in, in.from-a.behind, start, followers)
			}
		}
	}
	return search.at, search.best
}

type peakSearch struct {
	added    Parabola
	curve    cubic
	noise    float64
	best, at float64
}

// under follows the moment beneath an axle that starts the interval at x. As the station moves
// with the train, that moment is a quartic: c(t) + c4·t⁴.
func (p *peakSearch) under(in *interval, x, start, followers float64) {
	t0, t1 := 0.0, in.length
	if t := p.added.FromFt - x; t > t0 {
		t0 = t
	}
	if t := p.added.ToFt - x; t < t1 {
		t1 = t
	}
	if t0 >= t1 {
		return
	}
	c := in.m.plus(x-start, in.v).plus(1, p.curve.from(x-p.added.FromFt))
	c, c4 := c.plus(1, cubic{-followers, in.v.c0, in.v.c1, in.v.c2}), in.v.c3
	first, last := c.at(t0)+c4*t0*t0*t0*t0, c.at(t1)+c4*t1*t1*t1*t1
	p.take(first, x+t0)
	p.take(last, x+t1)

	// A curve rises above its chord by at most an eighth of its curvature times its length squared.
	curvature := 2*math.Abs(c.c2) + t1*(6*math.Abs(c.c3)+12*t1*math.Abs(c4))
	if rise := curvature * (t1 - t0) * (t1 - t0) / 8; first+rise <= p.best && last+rise <= p.best {
		return
	}
	var buffer [3]float64
	for _, t := range (cubic{c.c1, 2 * c.c2, 3 * c.c3, 4 * c4}).zeros(buffer[:0], t0, t1) {
		p.take(c.at(t)+c4*t*t*t*t, x+t)
	}
}

func (p *peakSearch) take(value, x float64) {
	if value > p.best+p.noise {
		p.best, p.at = value, x
	}
}
