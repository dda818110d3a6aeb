package beam

import "math"

// cubic is c0 + c1·t + c2·t² + c3·t³.
type cubic struct{ c0, c1, c2, c3 float64 }

func (c cubic) at(t float64) float64    { return c.c0 + t*(c.c1+t*(c.c2+t*c.c3)) }
func (c cubic) slope(t float64) float64 { return c.c1 + t*(2*c.c2+3*t*c.c3) }

// area is the integral from 0 to t.
func (c cubic) area(t float64) float64 {
	return t * (c.c0 + t*(c.c1/2+t*(c.c2/3+t*c.c3/4)))
}

// from is the same curve, measured from t.
func (c cubic) from(t float64) cubic {
	return cubic{c.at(t), c.slope(t), c.c2 + 3*t*c.c3, c.c3}
}

func (c cubic) times(k float64) cubic { return cubic{k * c.c0, k * c.c1, k * c.c2, k * c.c3} }

// plus is c + k·d.
func (c cubic) plus(k float64, d cubic) cubic {
	return cubic{c.c0 + k*d.c0, c.c1 + k*d.c1, c.c2 + k*d.c2, c.c3 + k*d.c3}
}

// mayTurn is false if the curve is monotonic from t0 to t1. It spares most intervals a square root.
func (c cubic) mayTurn(t0, t1 float64) bool {
	return c.slope(t0)*c.slope(t1) <= 0 || (c.c2+3*t0*c.c3)*(c.c2+3*t1*c.c3) < 0
}

// turns gives the two zeros of the slope in order. One that is not between t0 and t1 is moved to an end.
func (c cubic) turns(t0, t1 float64) (first, second float64) {
	discriminant := c.c2*c.c2 - 3*c.c3*c.c1
	if discriminant <= 0 {
		return t0, t0
	}
	// This form keeps its accuracy as c3 vanishes.
	q := -(c.c2 + math.Copysign(math.Sqrt(discriminant), c.c2))
	first, second = q/(3*c.c3), c.c1/q
	if first > second {
		first, second = second, first
	}
	return clamp(first, t0, t1), clamp(second, t0, t1)
}

// zeros appends, in order, the points between t0 and t1 where the curve changes sign.
func (c cubic) zeros(found []float64, t0, t1 float64) []float64 {
	first, second := t0, t0
	if c.mayTurn(t0, t1) {
		first, second = c.turns(t0, t1)
	}
	before := c.at(t0)
	for _, t := range [...]float64{first, second, t1} {
		if t == t0 {
			continue
		}
		after := c.at(t)
		if (before < 0) != (after < 0) {
			found = append(found, c.zero(t0, t, before < 0))
		}
		t0, before = t, after
	}
	return found
}

// zero is Newton's method, falling back on bisection to stay in its bracket.
func (c cubic) zero(low, high float64, rising bool) float64 {
	t := (low + high) / 2
	for range 60 {
		value := c.at(t)
		if (value < 0) == rising {
			low = t
		} else {
			high = t
		}
		next := t - value/c.slope(t)
		if !(next >= low && next <= high) {
			next = (low + high) / 2
		}
		if math.Abs(next-t) < 1e-10 {
			return next
		}
		t = next
	}
	return t
}

func clamp(t, low, high float64) float64 {
	if t > high {
		return high
	}
	if t > low {
		return t
	}
	return low
}
