// Package text turns the bytes of a file, however an editor saved it, into UTF-8.
package text

import (
	"bytes"
	"errors"
	"fmt"
	"iter"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/agnivade/levenshtein"
	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	utf16 "golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

const byteOrderMark = "\uFEFF"

// Decode reads UTF-8, UTF-16, UTF-32 or Windows-1252. It drops a byte-order mark and a DOS
// end-of-file mark, and returns part of data itself where that is already UTF-8.
func Decode(data []byte) ([]byte, error) {
	data, err := DecodeWide(data)
	return FromWindows1252(data), err
}

// DecodeWide is Decode less FromWindows1252, which a reader of large files applies line by line to spare a copy.
func DecodeWide(data []byte) ([]byte, error) {
	if err := refuseBinary(data); err != nil {
		return nil, err
	}
	if source := wideEncodingOf(data); source != nil {
		var err error
		if data, err = source.NewDecoder().Bytes(data); err != nil {
			return nil, fmt.Errorf("the text cannot be decoded: %w", err)
		}
	}
	data = bytes.TrimRight(data, "\x1a\x00")
	if isBinary(data) {
		return nil, errors.New("this is not a text file")
	}
	return bytes.TrimLeft(data, byteOrderMark), nil
}

// isBinary allows a few control characters, such as the NUL with which an export pads a cell.
func isBinary(data []byte) bool {
	head, controls := data[:min(len(data), 1024)], 0
	for _, b := range head {
		if b < '\t' || b > '\r' && b < ' ' {
			controls++
		}
	}
	return controls > 4+len(head)/16
}

// FromWindows1252 leaves valid UTF-8 as it is, since a file edited in two programs holds both.
func FromWindows1252(data []byte) []byte {
	if utf8.Valid(data) {
		return data
	}
	out := make([]byte, 0, len(data)+len(data)/64)
	for len(data) > 0 {
		r, size := utf8.DecodeRune(data)
		if r == utf8.RuneError && size == 1 {
			r = charmap.Windows1252.DecodeByte(data[0])
		}
		out, data = utf8.AppendRune(out, r), data[size:]
	}
	return out
}

func refuseBinary(data []byte) error {
	switch {
	case bytes.HasPrefix(data, []byte("\xd0\xcf\x11\xe0")):
		return errors.New("this is an old or password-protected Office file; save it as .xlsx without a password, or as CSV")
	case bytes.HasPrefix(data, []byte("%PDF-")):
		return errors.New("this is a PDF, which cannot be read as data")
	case IsZip(data):
		return errors.New("this is a workbook or zip archive, where a text file is needed")
	}
	return nil
}

// IsZip reports whether data begins as a zip archive does. So does an xlsx workbook.
func IsZip(data []byte) bool { return bytes.HasPrefix(data, []byte("PK\x03\x04")) }

// wideEncodingOf returns nil for text in single bytes.
func wideEncodingOf(data []byte) encoding.Encoding {
	starts := func(mark string) bool { return bytes.HasPrefix(data, []byte(mark)) }
	switch {
	case starts("\xff\xfe\x00\x00"):
		return utf32.UTF32(utf32.LittleEndian, utf32.IgnoreBOM)
	case starts("\x00\x00\xfe\xff"):
		return utf32.UTF32(utf32.BigEndian, utf32.IgnoreBOM)
	case starts("\xff\xfe"), len(data) >= 4 && data[0] != 0 && data[1] == 0 && data[3] == 0:
		return utf16.UTF16(utf16.LittleEndian, utf16.IgnoreBOM)
	case starts("\xfe\xff"), len(data) >= 4 && data[0] == 0 && data[1] != 0 && data[2] == 0:
		return utf16.UTF16(utf16.BigEndian, utf16.IgnoreBOM)
	}
	return nil
}

// CutLine splits data at its first LF, CRLF or CR. It takes the CR CR LF of a file that
// was converted twice as one ending.
func CutLine(data []byte) (line, rest []byte) {
	// Searching window by window keeps a file without any LF from being scanned once a line.
	const window = 1024
	for start := 0; start < len(data); start += window {
		chunk := data[start:min(start+window, len(data))]
		end := bytes.IndexByte(chunk, '\n')
		if end >= 0 {
			chunk = chunk[:end]
		}
		if cr := bytes.IndexByte(chunk, '\r'); cr >= 0 {
			end = cr
		}
		if end < 0 {
			continue
		}
		line, rest = data[:start+end], data[start+end:]
		for _, ending := range []string{"\r\n", "\r\r\n"} {
			if bytes.HasPrefix(rest, []byte(ending)) {
				return line, rest[len(ending):]
			}
		}
		return line, rest[1:]
	}
	return data, nil
}

// Lines yields each line with its number, counted from 1.
func Lines(data []byte) iter.Seq2[int, []byte] {
	return func(yield func(int, []byte) bool) {
		for number, rest := 1, data; len(rest) > 0; number++ {
			var line []byte
			line, rest = CutLine(rest)
			if !yield(number, line) {
				return
			}
		}
	}
}

// Trim removes the spaces around s, the invisible ones that come with pasted text included.
func Trim(s string) string {
	if s == "" || s[0] > ' ' && s[0] < utf8.RuneSelf && s[len(s)-1] > ' ' && s[len(s)-1] < utf8.RuneSelf {
		return s
	}
	return strings.TrimFunc(s, func(r rune) bool { return r == 0 || unicode.IsSpace(r) || unicode.Is(unicode.Cf, r) })
}

// Key reduces a heading or key to lower-case words joined by underscores:
// "Weight (lbs.)" becomes "weight_lbs".
func Key(s string) string {
	words := strings.FieldsFunc(strings.ToLower(s), func(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsDigit(r) })
	return strings.Join(words, "_")
}

// Nearest returns the first of the candidates that are fewest edits from word, and that count.
func Nearest(word string, candidates []string) (nearest string, edits int) {
	const longestCompared = 100
	word = word[:min(len(word), longestCompared)]
	edits = 2 * longestCompared
	for _, candidate := range candidates {
		if distance := levenshtein.ComputeDistance(word, candidate); distance < edits {
			nearest, edits = candidate, distance
		}
	}
	return nearest, edits
}
