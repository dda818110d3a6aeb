package pbf

import (
	"bytes"
	"context"
	"encoding/binary"
	"errors"
	"fmt"
	"io"

	"github.com/klauspost/compress/zlib"
)

// The format's own limits.
const (
	maxHeaderBytes = 64 << 10
	maxBlockBytes  = 32 << 20
)

// Visitor receives a file's elements. A nil function skips that kind.
// An element's slices are reused once the function returns.
type Visitor struct {
	Node     func(Node)
	Way      func(Way)
	Relation func(Relation)
	// Progress is told how many bytes have been read.
	Progress func(done int)
}

// Scan visits the elements of a file in order.
func Scan(ctx context.Context, data []byte, visitor Visitor) error {
	var buffer bytes.Buffer
	for offset := 0; offset < len(data) || offset == 0; {
		if err := ctx.Err(); err != nil {
			return err
		}
		kind, blob, size, err := frame(data[offset:])
		if offset == 0 && kind != "OSMHeader" {
			return errors.New("this is not an OpenStreetMap .osm.pbf file")
		}
		if err == nil {
			err = scanBlob(kind, blob, &buffer, visitor)
		}
		if err != nil {
			return fmt.Errorf("at byte %d: %w", offset, err)
		}
		if offset += size; visitor.Progress != nil {
			visitor.Progress(offset)
		}
	}
	return nil
}

// frame splits off the first blob, and says how many bytes it takes up with its header.
func frame(data []byte) (kind string, blob []byte, size int, err error) {
	errShort := errors.New("the file is cut short; download it again")
	if len(data) < 4 {
		return "", nil, 0, errShort
	}
	headerBytes := binary.BigEndian.Uint32(data)
	if headerBytes > maxHeaderBytes {
		return "", nil, 0, errDamaged
	}
	start := 4 + int(headerBytes)
	if start > len(data) {
		return "", nil, 0, errShort
	}
	var d decoder
	var blobBytes uint64
	for f := range d.fields(data[4:start]) {
		switch f.id {
		case 1:
			kind = string(f.bytes)
		case 3:
			blobBytes = f.number
		}
	}
	if blobBytes > uint64(len(data)-start) {
		return kind, nil, 0, errShort
	}
	size = start + int(blobBytes)
	return kind, data[start:size], size, d.err()
}

func scanBlob(kind string, blob []byte, buffer *bytes.Buffer, visitor Visitor) error {
	content, err := inflate(blob, buffer)
	switch {
	case err != nil:
		return err
	case kind == "OSMHeader":
		return checkFeatures(content)
	case kind == "OSMData":
		return scanBlock(content, visitor)
	default:
		// Skipping a block whose name was damaged would silently lose its roads.
		return fmt.Errorf("a block has the unknown type %.40q", kind)
	}
}

func inflate(blob []byte, buffer *bytes.Buffer) ([]byte, error) {
	var d decoder
	for f := range d.fields(blob) {
		switch f.id {
		case 1:
			return f.bytes, nil
		case 3:
			reader, err := zlib.NewReader(bytes.NewReader(f.bytes))
			if err != nil {
				return nil, errDamaged
			}
			buffer.Reset()
			if size, err := buffer.ReadFrom(io.LimitReader(reader, maxBlockBytes+1)); err != nil || size > maxBlockBytes {
				return nil, errDamaged
			}
			return buffer.Bytes(), nil
		case 4, 5, 6, 7:
			return nil, errors.New("the file is not compressed with zlib; convert it with: osmium cat FILE -o roads.osm.pbf")
		}
	}
	return nil, errDamaged
}

func checkFeatures(header []byte) error {
	var d decoder
	for f := range d.fields(header) {
		if feature := string(f.bytes); f.id == 4 && feature != "OsmSchema-V0.6" && feature != "DenseNodes" {
			return fmt.Errorf("the file needs the feature %.40q; use an ordinary extract, without history", feature)
		}
	}
	return d.err()
}
