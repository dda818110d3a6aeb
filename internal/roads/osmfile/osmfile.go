// Package osmfile reads an OpenStreetMap extract in any of its forms: PBF, or XML that is plain or
// compressed with gzip, bzip2 or zip.
package osmfile

import (
	"archive/zip"
	"bytes"
	"compress/bzip2"
	"context"
	"errors"
	"fmt"
	"io"
	"regexp"
	"slices"
	"strings"

	"github.com/klauspost/compress/gzip"

	"github.com/spanpass/spanpass/internal/input/text"
	"github.com/spanpass/spanpass/internal/roads/pbf"
)

const headBytes = 4 << 10

var beginsAsOSM = regexp.MustCompile(`(?s)\A\s*(<\?.*?\?>\s*|<!--.*?-->\s*|<!DOCTYPE[^>]*>\s*)*<osm(Change)?[\s>]`)

// Detect reports whether data is meant as an extract, without reading its elements.
func Detect(data []byte) bool {
	if pbf.Detect(data) {
		return true
	}
	head := data[:min(len(data), headBytes)]
	if source, err := decompressor(data, bytes.NewReader(data)); source != nil && err == nil {
		head, _ = io.ReadAll(io.LimitReader(source, headBytes)) // Scan reports any damage
	}
	head, _ = text.Decode(head) // what is not text is no XML
	return beginsAsOSM.Match(head)
}

// Scan visits the elements of a file in order, as pbf.Scan does.
func Scan(ctx context.Context, data []byte, visitor pbf.Visitor) error {
	if pbf.Detect(data) {
		return pbf.Scan(ctx, data, visitor)
	}
	if !Detect(data) {
		return errors.New("this is not an OpenStreetMap .osm.pbf or .osm file")
	}
	packed := bytes.NewReader(data)
	source, err := decompressor(data, packed)
	if err == nil && source == nil {
		var decoded []byte
		decoded, err = text.Decode(data)
		packed.Reset(decoded)
		source = packed
	}
	if err != nil {
		return err
	}
	return scanXML(ctx, source, int64(len(data)), visitor, func() int { return len(data) - min(len(data), packed.Len()) })
}

// decompressor unpacks data as it is read through packed. It is nil for data that is not compressed.
func decompressor(data []byte, packed *bytes.Reader) (io.Reader, error) {
	switch {
	case bytes.HasPrefix(data, []byte("\x1f\x8b")):
		return gzip.NewReader(packed)
	case bytes.HasPrefix(data, []byte("BZh")):
		return bzip2.NewReader(packed), nil
	case text.IsZip(data):
		archive, err := zip.NewReader(packed, packed.Size())
		if err != nil {
			return nil, err
		}
		files := slices.DeleteFunc(archive.File, func(entry *zip.File) bool {
			return entry.FileInfo().IsDir() || strings.HasPrefix(entry.FileInfo().Name(), ".")
		})
		if len(files) != 1 {
			return nil, fmt.Errorf("the archive holds %d files, not one", len(files))
		}
		return files[0].Open()
	}
	return nil, nil
}
