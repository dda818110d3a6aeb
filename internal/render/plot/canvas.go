// Package plot draws vehicles, bridges and envelopes as standalone SVG.
//
// A drawing scales to its container and uses presentation attributes alone, so it can be put in
// a page under a strict content security policy. Lines differ by dash and label as well as color.
package plot

import (
	"encoding/xml"
	"fmt"
	"math"
	"strconv"
	"strings"
	"unicode/utf8"
)

const (
	width, margin = 520.0, 24.0
	fontSize      = 14.0

	ink, faint, pale = "#1b2733", "#5b6773", "#dde3e9"
	load, loadFill   = "#0b5cad", "#d6e7f7"
	warning          = "#b3261e"

	start, middle, end = "start", "middle", "end"
)

// pen is a way to draw a line.
type pen struct {
	colour string
	width  float64
	dash   string
}

func (p pen) String() string {
	attributes := fmt.Sprintf(`stroke="%s" stroke-width="%g"`, p.colour, p.width)
	if p.dash != "" {
		attributes += ` stroke-dasharray="` + p.dash + `"`
	}
	return attributes
}

type point struct{ x, y float64 }

// canvas gathers the body of a drawing.
type canvas struct{ body strings.Builder }

func (c *canvas) svg(title string, height float64) string {
	title = escaped(title)
	return fmt.Sprintf(`<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 %g %.0f" role="img" aria-label="%s" `+
		`font-family="system-ui, sans-serif" font-size="%g">`+
		`<title>%s</title><rect width="%g" height="%.0f" fill="#fff"/>%s</svg>`+"\n", width, height, title, fontSize,
		title, width, height, c.body.String())
}

func escaped(text string) string {
	var out strings.Builder
	_ = xml.EscapeText(&out, []byte(text)) // A strings.Builder never fails.
	return out.String()
}

func (c *canvas) line(p pen, points ...point) {
	fmt.Fprintf(&c.body, `<polyline points="%s" fill="none" %s/>`, coordinates(points), p)
}

func (c *canvas) polygon(fill string, points ...point) {
	fmt.Fprintf(&c.body, `<polygon points="%s" fill="%s"/>`, coordinates(points), fill)
}

func (c *canvas) box(fill string, left, top, right, bottom float64) {
	c.polygon(fill, point{left, top}, point{right, top}, point{right, bottom}, point{left, bottom})
}

func (c *canvas) circle(fill string, at point, radius float64) {
	fmt.Fprintf(&c.body, `<circle cx="%.1f" cy="%.1f" r="%.1f" fill="%s"/>`, at.x, at.y, radius, fill)
}

func coordinates(points []point) string {
	words := make([]string, len(points))
	for i, p := range points {
		words[i] = fmt.Sprintf("%.1f,%.1f", p.x, p.y)
	}
	return strings.Join(words, " ")
}

// text moves centered text sideways if it would run off the drawing.
func (c *canvas) text(colour, anchor string, at point, text string) {
	if half := textWidth(text)/2 + 2; anchor == middle {
		at.x = min(max(at.x, half), width-half)
	}
	fmt.Fprintf(&c.body, `<text x="%.1f" y="%.1f" text-anchor="%s" fill="%s">%s</text>`,
		at.x, at.y, anchor, colour, escaped(text))
}

// textWidth is an estimate, since the reader's font is unknown.
func textWidth(text string) float64 { return 0.56 * fontSize * float64(utf8.RuneCountInString(text)) }

// shortened fits a name into a share of one line.
func shortened(text string, runes int) string {
	if all := []rune(text); len(all) > runes {
		return string(all[:runes-1]) + "…"
	}
	return text
}

// labels writes texts from left to right, each on the first of its rows that has room. One that fits on none is left out.
type labels struct {
	canvas *canvas
	rows   []float64
	used   [3]float64
}

func (l *labels) add(colour string, x float64, text string) {
	half := textWidth(text) / 2
	for i, y := range l.rows {
		if l.used[i] == 0 || x-half > l.used[i]+3 {
			l.canvas.text(colour, middle, point{x, y}, text)
			l.used[i] = x + half
			return
		}
	}
}

// dimension draws a line with a tick at each of some places.
func (c *canvas) dimension(y float64, places []float64) {
	thin := pen{faint, 1, ""}
	c.line(thin, point{places[0], y}, point{places[len(places)-1], y})
	for _, x := range places {
		c.line(thin, point{x, y - 4}, point{x, y + 4})
	}
}

// scale maps a range of values on to a range of coordinates.
type scale struct{ low, high, from, to float64 }

func (s scale) at(value float64) float64 {
	if s.high == s.low {
		return (s.from + s.to) / 2
	}
	return s.from + (value-s.low)/(s.high-s.low)*(s.to-s.from)
}

// ticks are round values within the range, at most count+1 of them.
func (s scale) ticks(count float64) []float64 {
	if !(s.high > s.low) {
		return []float64{s.low}
	}
	least := (s.high - s.low) / count
	step := math.Pow10(int(math.Floor(math.Log10(least))))
	for _, multiple := range []float64{1, 2, 5, 10} {
		if step*multiple >= least {
			step *= multiple
			break
		}
	}
	var ticks []float64
	for i := math.Ceil(s.low / step); i*step <= s.high; i++ {
		ticks = append(ticks, i*step)
	}
	return ticks
}

// number has one decimal at most, or two for a value under 10.
func number(value float64) string {
	scale := 10.0
	if math.Abs(value) < 10 {
		scale = 100
	}
	value = math.Round(value*scale) / scale
	if value == 0 {
		return "0"
	}
	return strings.Replace(strconv.FormatFloat(value, 'f', -1, 64), "-", "−", 1)
}

func capitalised(text string) string {
	if text == "" {
		return ""
	}
	return strings.ToUpper(text[:1]) + text[1:]
}
