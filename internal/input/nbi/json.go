package nbi

import (
	"bufio"
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"regexp"
	"strings"

	"github.com/spanpass/spanpass/internal/input/document"
	"github.com/spanpass/spanpass/internal/input/stream"
)

const maxJSONRecordBytes = 2 << 20

// jsonForm is one of the inventories that come as JSON.
type jsonForm struct {
	// opening matches the start of such a file, and marker occurs once in each of its records.
	opening *regexp.Regexp
	marker  string
	read    func(*collector, jsonRecords) error
}

var jsonForms = []jsonForm{
	{regexp.MustCompile(`(?i)"B\.?ID\.?01"\s*:`), `"BID01"`, (*collector).readSNBI},
	{regexp.MustCompile(`(?i)"[a-z_]+_?008"\s*:|"8 - [a-z ]+"\s*:`), `_008"`, (*collector).readGeoJSON},
}

// jsonFormOf tells the form from the head of a file, and is nil for any other file.
func jsonFormOf(head []byte) *jsonForm {
	head = bytes.TrimLeft(head, "\uFEFF \t\r\n")
	if len(head) == 0 || head[0] != '[' && head[0] != '{' {
		return nil
	}
	for i := range jsonForms {
		if jsonForms[i].opening.Match(head[:min(len(head), headBytes)]) {
			return &jsonForms[i]
		}
	}
	return nil
}

// jsonRecords calls visit with each record of a file, and its number from 1.
type jsonRecords func(visit func(number int, record document.Node) error) error

// readJSON reads the file twice as a stream: once to count its records, which is quick, and once to take them.
func (c *collector) readJSON(form *jsonForm, packedBytes int64, open func() (io.Reader, error)) error {
	source, err := open()
	if err != nil {
		return err
	}
	records, err := countOf(form.marker, stream.NewReader(source, packedBytes, stream.MaxUnpackedBytes))
	if err != nil {
		return err
	}
	if err := c.expect(records); err != nil {
		return err
	}
	if source, err = open(); err != nil {
		return err
	}
	return form.read(c, func(visit func(int, document.Node) error) error {
		return eachRecord(stream.NewReader(withoutMark(source), packedBytes, maxJSONRecordBytes), visit)
	})
}

// countOf stops once it has found more markers than a file may have records.
func countOf(marker string, source io.Reader) (count int, err error) {
	window := make([]byte, 1<<20)
	kept := 0
	for count <= MaxRecords {
		n, err := source.Read(window[kept:])
		filled := window[:kept+n]
		count += bytes.Count(filled, []byte(marker))
		kept = copy(window, filled[max(0, len(filled)-len(marker)+1):])
		if errors.Is(err, io.EOF) {
			break
		} else if err != nil {
			return 0, err
		}
	}
	return count, nil
}

func withoutMark(source io.Reader) io.Reader {
	buffered := bufio.NewReader(source)
	if first, _, err := buffered.ReadRune(); err == nil && first != '\uFEFF' {
		_ = buffered.UnreadRune() // a rune has just been read
	}
	return buffered
}

// eachRecord walks a list of records, or an object that has one under "features" or "bridges".
func eachRecord(source *stream.Reader, visit func(int, document.Node) error) error {
	w := recordWalker{source: source, decoder: json.NewDecoder(source), visit: visit}
	opening, err := w.decoder.Token()
	if opening == json.Delim('[') {
		err = w.list()
	} else if err == nil {
		err = w.object()
	}
	if err != nil {
		return w.explain(err)
	}
	if _, err := w.decoder.Token(); !errors.Is(err, io.EOF) {
		return errors.New("more follows the end of the JSON document")
	}
	return nil
}

type recordWalker struct {
	source  *stream.Reader
	decoder *json.Decoder
	visit   func(int, document.Node) error
	records int
	raw     json.RawMessage
}

func (w *recordWalker) list() error {
	for w.decoder.More() {
		w.source.NextElement()
		if err := w.decoder.Decode(&w.raw); err != nil {
			return err
		}
		record, err := document.ParseJSON(w.raw, 1)
		if err == nil {
			err = w.visit(w.records+1, record)
		}
		if err != nil {
			return err
		}
		w.records++
	}
	_, err := w.decoder.Token()
	return err
}

func (w *recordWalker) object() error {
	for w.decoder.More() {
		w.source.NextElement()
		token, err := w.decoder.Token()
		if err != nil {
			return err
		}
		if key, _ := token.(string); strings.EqualFold(key, "features") || strings.EqualFold(key, "bridges") {
			if token, err = w.decoder.Token(); err == nil && token != json.Delim('[') {
				return fmt.Errorf("%q must be a list", key)
			} else if err == nil {
				err = w.list()
			}
		} else if strings.EqualFold(strings.ReplaceAll(key, ".", ""), "BID01") {
			return errors.New("the bridges must be in a list, even if there is only one")
		} else {
			err = w.decoder.Decode(&w.raw)
		}
		if err != nil {
			return err
		}
	}
	_, err := w.decoder.Token()
	return err
}

func (w *recordWalker) explain(err error) error {
	if errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF) {
		err = errors.New("the JSON ends too soon; the file may be cut short")
	} else if errors.As(err, new(*json.SyntaxError)) {
		err = fmt.Errorf("not valid JSON: %w", err)
	}
	return fmt.Errorf("record %d: %w", w.records+1, err)
}
