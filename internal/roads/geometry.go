package roads

import (
	"math"

	"github.com/spanpass/spanpass/internal/permit"
	"github.com/spanpass/spanpass/internal/roads/pbf"
)

// Lengths in this package are metres unless their names say otherwise.
const (
	metresPerMile = 1609.344
	metresPerUnit = 111_195.0 / pbf.UnitsPerDegree
)

// coord is a latitude and a longitude, in units of 10⁻⁷ degree.
type coord [2]int32

func coordOf(p permit.Point) coord {
	return coord{int32(math.Round(p.Lat * pbf.UnitsPerDegree)), int32(math.Round(p.Lon * pbf.UnitsPerDegree))}
}

func onEarth(p permit.Point) bool { return math.Abs(p.Lat) <= 90 && math.Abs(p.Lon) <= 180 }

func (c coord) point() permit.Point {
	return permit.Point{Lat: float64(c[0]) / pbf.UnitsPerDegree, Lon: float64(c[1]) / pbf.UnitsPerDegree}
}

// toward is the place that lies a share of the way to another.
func (c coord) toward(other coord, share float64) coord {
	for i := range c {
		c[i] = int32(math.Round(float64(c[i]) + share*(float64(other[i])-float64(c[i]))))
	}
	return c
}

// vector is metres east and north.
type vector struct{ x, y float64 }

var north = vector{0, 1}

func (v vector) minus(w vector) vector   { return vector{v.x - w.x, v.y - w.y} }
func (v vector) dot(w vector) float64    { return v.x*w.x + v.y*w.y }
func (v vector) cross(w vector) float64  { return v.x*w.y - v.y*w.x }
func (v vector) length() float64         { return math.Sqrt(v.dot(v)) }
func (v vector) times(k float64) vector  { return vector{k * v.x, k * v.y} }
func (v vector) turnTo(w vector) float64 { return math.Atan2(w.cross(v), v.dot(w)) * 180 / math.Pi } // degrees to the right

// plane is a flat map around one place, which is true enough over a few miles.
type plane struct {
	origin     coord
	eastMetres float64
}

func planeAt(origin coord) plane {
	return plane{origin, metresPerUnit * math.Cos(float64(origin[0])/pbf.UnitsPerDegree*math.Pi/180)}
}

func (p plane) to(c coord) vector {
	return vector{(float64(c[1]) - float64(p.origin[1])) * p.eastMetres, (float64(c[0]) - float64(p.origin[0])) * metresPerUnit}
}

func between(a, b coord) vector { return planeAt(a).to(b) }

func distance(a, b coord) float64 { return between(a, b).length() }

// closest finds the place on a segment that is nearest to the origin.
func closest(a, b vector) (share, away float64) {
	along := b.minus(a)
	if squared := along.dot(along); squared > 0 {
		share = min(1, max(0, -a.dot(along)/squared))
	}
	return share, a.minus(along.times(-share)).length()
}

// intersect finds how far along each of two segments they cross.
func intersect(a, b, c, d vector) (first, second float64, crossed bool) {
	ab, cd, ac := b.minus(a), d.minus(c), c.minus(a)
	area := ab.cross(cd)
	if area == 0 {
		return 0, 0, false
	}
	first, second = ac.cross(cd)/area, ac.cross(ab)/area
	return first, second, first >= 0 && first <= 1 && second >= 0 && second <= 1
}
