package beam

import (
	"math"
	"slices"

	"github.com/spanpass/spanpass/engine/vehicle"
)

// stepper is the oracle and the baseline. It shares nothing with the exact search: it inverts the
// stiffness matrix of beam elements once, then solves one position of the vehicle after another.
type stepper struct {
	supports []float64
	elements []element
	inverse  [][]float64
	// loads, shifts and reactions are scratch space.
	loads, shifts, reactions []float64
}

type element struct {
	from, to float64
	// freedoms index the deflection and rotation of each end. A support's deflection is −1 − its number.
	freedoms  [4]int
	stiffness [4][4]float64
}

type pointLoad struct{ x, kip float64 }

func newStepper(spans []Span, steps []Step) *stepper {
	s := &stepper{supports: []float64{0}}
	count := 0
	free := func() int { count++; return count - 1 }
	rotation := free()
	for i, span := range spans {
		from, deflection := s.supports[i], -1-i
		end := from + span.LengthFt
		s.supports = append(s.supports, end)
		for from < end {
			e, inertia := element{from: from, to: end}, 1.0
			if k := slices.IndexFunc(steps, func(s Step) bool { return s.ToFt > from+1e-6 }); k >= 0 {
				e.to, inertia = steps[k].ToFt, steps[k].Inertia
			}
			far := -2 - i
			if e.to < end-1e-6 {
				far = free()
			} else {
				e.to = end
			}
			e.freedoms, e.stiffness = [4]int{deflection, rotation, far, free()}, elementStiffness(e.to-from, inertia)
			s.elements = append(s.elements, e)
			from, deflection, rotation = e.to, far, e.freedoms[3]
		}
		if !span.Continuous && i < len(spans)-1 {
			rotation = free()
		}
	}
	s.invert(count)
	return s
}

func elementStiffness(l, inertia float64) [4][4]float64 {
	a, b, c := 12*inertia/(l*l*l), 6*inertia/(l*l), 2*inertia/l
	return [4][4]float64{{a, b, -a, b}, {b, 2 * c, -b, c}, {-a, -b, a, -b}, {b, c, -b, 2 * c}}
}

func (s *stepper) invert(n int) {
	rows := make([][]float64, n)
	for i := range rows {
		rows[i] = make([]float64, 2*n)
		rows[i][n+i] = 1
	}
	for _, e := range s.elements {
		for i, row := range e.freedoms {
			for j, column := range e.freedoms {
				if row >= 0 && column >= 0 {
					rows[row][column] += e.stiffness[i][j]
				}
			}
		}
	}
	for i, pivot := range rows {
		for j, scale := 0, pivot[i]; j < 2*n; j++ {
			pivot[j] /= scale
		}
		for k, row := range rows {
			for j, scale := 0, row[i]; j < 2*n && k != i; j++ {
				row[j] -= scale * pivot[j]
			}
		}
		s.inverse = append(s.inverse, pivot[n:])
	}
	s.loads, s.shifts, s.reactions = make([]float64, n), make([]float64, n), make([]float64, len(s.supports))
}

// solve finds the reactions to loads that all lie on the beam.
func (s *stepper) solve(loads []pointLoad) {
	clear(s.loads)
	clear(s.reactions)
	for _, p := range loads {
		k := 0
		for k < len(s.elements)-1 && p.x > s.elements[k].to {
			k++
		}
		e := &s.elements[k]
		l := e.to - e.from
		t := (p.x - e.from) / l
		for i, shape := range [4]float64{1 - t*t*(3-2*t), l * t * (1 - t) * (1 - t), t * t * (3 - 2*t),
			-l * t * t * (1 - t)} {
			if f := e.freedoms[i]; f >= 0 {
				s.loads[f] += p.kip * shape
			} else {
				s.reactions[-1-f] += p.kip * shape
			}
		}
	}
	for i, row := range s.inverse {
		s.shifts[i] = 0
		for j, load := range s.loads {
			s.shifts[i] += row[j] * load
		}
	}
	for k := range s.elements {
		e := &s.elements[k]
		for i, row := range e.freedoms {
			for j, column := range e.freedoms {
				if row < 0 && column >= 0 {
					s.reactions[-1-row] -= e.stiffness[i][j] * s.shifts[column]
				}
			}
		}
	}
}

// forces applies statics to the beam left of a station, after solve.
func (s *stepper) forces(loads []pointLoad, x float64) (moment, shearLeft, shearRight float64) {
	for i, at := range s.supports {
		if at < x-1e-9 {
			moment, shearLeft = moment+s.reactions[i]*(x-at), shearLeft+s.reactions[i]
		} else if at < x+1e-9 {
			shearRight = s.reactions[i]
		}
	}
	for _, p := range loads {
		if p.x < x {
			moment, shearLeft = moment-p.kip*(x-p.x), shearLeft-p.kip
		}
	}
	return moment, shearLeft, shearLeft + shearRight
}

func (s *stepper) place(loads []pointLoad, v vehicle.Vehicle, p Position) []pointLoad {
	loads = loads[:0]
	var behind float64
	for _, axle := range v.Axles {
		behind += axle.SpacingFt
		if x := p.AxleFt(behind); x >= 0 && x <= s.supports[len(s.supports)-1] {
			loads = append(loads, pointLoad{x, axle.WeightKip})
		}
	}
	return loads
}

func (r *Range) take(value float64) {
	if value > r.Max.Value {
		r.Max.Value = value
	} else if value < r.Min.Value {
		r.Min.Value = value
	}
}

// envelope steps from an odd start, so that no axle lands exactly on a jump.
func (s *stepper) envelope(v vehicle.Vehicle, stations []float64, stepFt float64) Envelope {
	e := Envelope{Stations: make([]Station, len(stations)), Reactions: make([]Range, len(s.supports))}
	length := s.supports[len(s.supports)-1]
	var loads []pointLoad
	for step := range int((length+v.WheelbaseFt())/stepFt) + 2 {
		travelled := (float64(step) + math.Sqrt2 - 1) * stepFt
		for _, p := range [...]Position{{travelled, Forward}, {length - travelled, Backward}} {
			loads = s.place(loads, v, p)
			s.solve(loads)
			for i, reaction := range s.reactions {
				e.Reactions[i].take(reaction)
			}
			for i, x := range stations {
				moment, left, right := s.forces(loads, x)
				at := &e.Stations[i]
				at.XFt = x
				at.Moment.take(moment)
				at.Shear.take(left)
				at.Shear.take(right)
			}
		}
	}
	e.summarise()
	return e
}
