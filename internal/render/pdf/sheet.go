package pdf

import (
	"strings"

	"codeberg.org/go-pdf/fpdf"
)

// Measures are in points, on US Letter paper.
const (
	pageWidth  = 612.0
	pageHeight = 792.0
	margin     = 54.0
	textWidth  = pageWidth - 2*margin
	pageEnd    = pageHeight - margin - 12
	leading    = 1.35
	cellGap    = 10.0
	labelWidth = 100.0
	valueWidth = textWidth - labelWidth + cellGap
)

type style struct {
	size float64
	bold bool
}

var (
	titleStyle   = style{20, true}
	headingStyle = style{12, true}
	strongStyle  = style{9.5, true}
	plainStyle   = style{9.5, false}
	smallStyle   = style{7.5, false}
)

// sheet sets text down the pages. It breaks lines itself, because fpdf cannot change font within one.
type sheet struct {
	pdf    *fpdf.Fpdf
	y      float64
	loaded map[*font]bool
}

func newSheet() *sheet {
	s := &sheet{pdf: fpdf.New("P", "pt", "Letter", ""), loaded: make(map[*font]bool)}
	s.pdf.SetAutoPageBreak(false, 0)
	s.resetPen()
	s.newPage()
	return s
}

func (s *sheet) resetPen() {
	s.pdf.SetDrawColor(170, 170, 170)
	s.pdf.SetLineWidth(0.5)
}

func (s *sheet) newPage() {
	s.pdf.AddPage()
	s.y = margin
}

// reserve starts a new page unless this one has room left.
func (s *sheet) reserve(height float64) {
	if s.y+height > pageEnd && s.y > margin {
		s.newPage()
	}
}

// runs visits the stretches of a line that share a font, with that font set.
func (s *sheet) runs(line []rune, st style, visit func(string)) {
	for start := 0; start < len(line); {
		f, end := fontFor(line[start], st.bold), start+1
		for end < len(line) && fontFor(line[end], st.bold) == f {
			end++
		}
		if !s.loaded[f] {
			// fpdf writes to the bytes that it is given.
			s.pdf.AddUTF8FontFromBytes(f.name, "", append([]byte(nil), f.file...))
			s.loaded[f] = true
		}
		s.pdf.SetFont(f.name, "", st.size)
		visit(string(line[start:end]))
		start = end
	}
}

func (s *sheet) width(text string, st style) (width float64) {
	s.runs([]rune(text), st, func(run string) { width += s.pdf.GetStringWidth(run) })
	return width
}

// draw sets one line of drawable text with its top at y.
func (s *sheet) draw(x, y float64, line string, st style) {
	s.runs(visualOrder(line), st, func(run string) {
		s.pdf.Text(x, y+st.size, run)
		x += s.pdf.GetStringWidth(run)
	})
}

// wrap breaks text between words, and within one that is wider than a line.
func (s *sheet) wrap(text string, width float64, st style) []string {
	var lines []string
	line, used, space := "", 0.0, s.width(" ", st)
	add := func(piece string, gap float64) {
		pieceWidth := s.width(piece, st)
		switch {
		case line != "" && used+gap+pieceWidth > width:
			lines, line, used = append(lines, line), "", 0
		case line != "" && gap > 0:
			line, used = line+" ", used+gap
		}
		line, used = line+piece, used+pieceWidth
	}
	for word := range strings.FieldsSeq(drawable(text)) {
		if s.width(word, st) <= width {
			add(word, space)
			continue
		}
		gap := space
		for _, r := range word {
			add(string(r), gap)
			gap = 0
		}
	}
	return append(lines, line)
}

// cell is one column of a row.
type cell struct {
	text  string
	width float64
	style style
}

// row sets cells side by side. It keeps them on one page if they fit on one.
func (s *sheet) row(cells ...cell) {
	columns := make([][]string, len(cells))
	lines, step := 0, 0.0
	for i, c := range cells {
		columns[i] = s.wrap(c.text, c.width-cellGap, c.style)
		lines, step = max(lines, len(columns[i])), max(step, c.style.size*leading)
	}
	s.reserve(float64(lines) * step)
	for n := range lines {
		s.reserve(step)
		x := margin
		for i, c := range cells {
			if n < len(columns[i]) {
				s.draw(x, s.y, columns[i][n], c.style)
			}
			x += c.width
		}
		s.y += step
	}
	s.y += 3
}

func (s *sheet) paragraph(text string, st style) { s.row(cell{text, textWidth + cellGap, st}) }

// field is left out if it has no value.
func (s *sheet) field(label, value string) {
	if value != "" {
		s.row(cell{label, labelWidth, strongStyle}, cell{value, valueWidth, plainStyle})
	}
}

// list is left out if it has no items.
func (s *sheet) list(heading string, items []string, st style) {
	const bulletWidth = 16
	if len(items) > 0 {
		s.heading(heading)
	}
	for _, item := range items {
		s.row(cell{"•", bulletWidth, st}, cell{item, textWidth - bulletWidth + cellGap, st})
	}
}

// link sets an address that can be clicked as well as typed.
func (s *sheet) link(url string) {
	s.reserve(3 * plainStyle.size * leading)
	top := s.y
	s.paragraph(url, plainStyle)
	s.pdf.LinkString(margin, top, textWidth, s.y-top, url)
}

func (s *sheet) rule() {
	s.pdf.Line(margin, s.y, pageWidth-margin, s.y)
	s.y += 4
}

func (s *sheet) heading(text string) {
	const withFirstRows = 64
	s.y += 12
	s.reserve(withFirstRows)
	s.paragraph(text, headingStyle)
	s.rule()
}
