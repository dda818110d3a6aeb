package pdf

import (
	_ "embed" // for the fonts
	"sync"

	"golang.org/x/image/font/sfnt"
)

var (
	//go:embed fonts/DejaVuSans.ttf
	regularFile []byte
	//go:embed fonts/DejaVuSans-Bold.ttf
	boldFile []byte
	//go:embed fonts/WenQuanYiMicroHei.ttf
	eastAsianFile []byte
	//go:embed fonts/NotoSansDevanagari-Regular.ttf
	devanagariFile []byte
	//go:embed fonts/NotoSansThai-Regular.ttf
	thaiFile []byte
)

type font struct {
	name   string
	file   []byte
	glyphs func() (*sfnt.Font, error)
}

func newFont(name string, file []byte) *font {
	return &font{name: name, file: file, glyphs: sync.OnceValues(func() (*sfnt.Font, error) { return sfnt.Parse(file) })}
}

var (
	boldFont    = newFont("bold", boldFile)
	regularFont = newFont("regular", regularFile)
	fallbacks   = []*font{
		regularFont, newFont("thai", thaiFile), newFont("devanagari", devanagariFile), newFont("eastasian", eastAsianFile),
	}
)

func (f *font) has(r rune) bool {
	// fpdf writes 16 bits for each character.
	const last = 0xFFFF
	glyphs, err := f.glyphs()
	if err != nil || r > last {
		return false
	}
	index, err := glyphs.GlyphIndex(nil, r)
	return err == nil && index != 0
}

// fontFor is nil for a character that no font has.
func fontFor(r rune, bold bool) *font {
	if bold && boldFont.has(r) {
		return boldFont
	}
	for _, f := range fallbacks {
		if f.has(r) {
			return f
		}
	}
	return nil
}
