package pdf

import (
	"fmt"
	"slices"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/bidi"
	"golang.org/x/text/unicode/norm"
)

// drawable leaves only what a font can draw. A character that none has is named by its number, so that nothing is lost.
func drawable(text string) string {
	var out strings.Builder
	for _, r := range norm.NFC.String(text) {
		switch {
		case unicode.IsSpace(r) || unicode.IsControl(r):
			out.WriteByte(' ')
		case unicode.Is(unicode.Cf, r):
			// Invisible, and some would reorder the permit's own words.
		case fontFor(r, false) == nil:
			fmt.Fprintf(&out, "[%U]", r)
		default:
			out.WriteRune(r)
		}
	}
	return out.String()
}

func rightToLeft(r rune) bool {
	properties, _ := bidi.LookupRune(r)
	return properties.Class() == bidi.R || properties.Class() == bidi.AL
}

// visualOrder lays out a line that reads from the left, as a PDF does not: each stretch of
// Hebrew or Arabic is reversed, and Arabic letters take their joined forms.
func visualOrder(line string) []rune {
	runes := []rune(line)
	for start := 0; start < len(runes); start++ {
		if !rightToLeft(runes[start]) {
			continue
		}
		end := start
		for i := start; i < len(runes) && (rightToLeft(runes[i]) || runes[i] == ' ' || unicode.IsMark(runes[i])); i++ {
			if runes[i] != ' ' {
				end = i + 1
			}
		}
		join(runes[start:end])
		slices.Reverse(runes[start:end])
		start = end - 1
	}
	return runes
}

// arabicForms lists each letter's presentation forms in Unicode's order: isolated, final and,
// for a letter that joins on both sides, initial and medial.
var arabicForms = func() map[rune][]rune {
	forms := make(map[rune][]rune)
	for _, block := range [][2]rune{{0xFB50, 0xFBB1}, {0xFBFC, 0xFBFF}, {0xFE80, 0xFEF4}} {
		for form := block[0]; form <= block[1]; form++ {
			if letter := []rune(norm.NFKC.String(string(form))); len(letter) == 1 {
				forms[letter[0]] = append(forms[letter[0]], form)
			}
		}
	}
	return forms
}()

func join(letters []rune) {
	const final, initial, bothSides = 1, 2, 4
	joinsBack := false
	for i, letter := range letters {
		if unicode.IsMark(letter) {
			continue
		}
		forms, form := arabicForms[letter], 0
		if joinsBack && len(forms) > final {
			form += final
		}
		next := slices.IndexFunc(letters[i+1:], func(r rune) bool { return !unicode.IsMark(r) })
		joinsBack = len(forms) == bothSides && next >= 0 && len(arabicForms[letters[i+1+next]]) > final
		if joinsBack {
			form += initial
		}
		if form > 0 && regularFont.has(forms[form]) {
			letters[i] = forms[form]
		}
	}
}
