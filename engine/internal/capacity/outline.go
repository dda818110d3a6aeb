package capacity

import "github.com/spanpass/spanpass/engine/bridge"

// band is a trapezoid of concrete between two distances from a face.
type band struct{ from, to, fromWidth, toWidth float64 }

// outline is a section as bands, in order from one face.
type outline []band

// upward runs from the underside.
func upward(levels []bridge.Level) outline {
	o := make(outline, 0, len(levels))
	for i, top := range levels[1:] {
		if bottom := levels[i]; top.HeightIn > bottom.HeightIn {
			o = append(o, band{bottom.HeightIn, top.HeightIn, bottom.WidthIn, top.WidthIn})
		}
	}
	return o
}

func (o outline) depth() float64 { return o[len(o)-1].to }

// flipped runs from the other face.
func (o outline) flipped() outline {
	other, depth := make(outline, len(o)), o.depth()
	for i, b := range o {
		other[len(o)-1-i] = band{depth - b.to, depth - b.from, b.toWidth, b.fromWidth}
	}
	return other
}

// moments is an area, with its first and second moments about the face.
type moments struct{ area, first, second float64 }

func (m moments) centroid() float64 { return m.first / m.area }

func (m moments) inertia() float64 { return m.second - m.first*m.first/m.area }

// within sums the concrete up to a distance from the face. Simpson's rule is exact on a trapezoid.
func (o outline) within(distance float64) moments {
	var m moments
	for _, b := range o {
		if distance <= b.from {
			break
		}
		if distance < b.to {
			b.toWidth = b.fromWidth + (b.toWidth-b.fromWidth)*(distance-b.from)/(b.to-b.from)
			b.to = distance
		}
		sixth, middle, middleWidth := (b.to-b.from)/6, (b.from+b.to)/2, (b.fromWidth+b.toWidth)/2
		m.area += 6 * sixth * middleWidth
		m.first += sixth * (b.fromWidth*b.from + 4*middleWidth*middle + b.toWidth*b.to)
		m.second += sixth * (b.fromWidth*b.from*b.from + 4*middleWidth*middle*middle + b.toWidth*b.to*b.to)
	}
	return m
}

func (o outline) whole() moments { return o.within(o.depth()) }

func (o outline) leastWidth() float64 {
	least := o[0].fromWidth
	for _, b := range o {
		least = min(least, b.fromWidth, b.toWidth)
	}
	return least
}
