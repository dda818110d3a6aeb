// Package stream bounds what a decoder may take from a file that is too large to unpack whole.
package stream

import (
	"errors"
	"fmt"
	"io"
)

// MaxUnpackedBytes limits a file that is read as a stream.
const MaxUnpackedBytes = 8 << 30

// maxRatio is several times what inventories and maps are compressed by.
const maxRatio = 200

// Reader refuses a file that unpacks to too much, or that has an element too large to hold.
type Reader struct {
	source io.Reader
	// left is what remains of the whole file's allowance, and elementLeft of the present element's.
	left, elementLeft, maxElementBytes int64
}

// NewReader reads what a file of packedBytes unpacks to.
func NewReader(source io.Reader, packedBytes, maxElementBytes int64) *Reader {
	const anyFileMay = 16 << 20
	return &Reader{source, min(MaxUnpackedBytes, anyFileMay+maxRatio*packedBytes), maxElementBytes, maxElementBytes}
}

// NextElement renews the allowance for one element. A decoder's reading ahead counts against it.
func (r *Reader) NextElement() { r.elementLeft = r.maxElementBytes }

// ErrTooLarge is the error for a file that unpacks to too much.
var ErrTooLarge = fmt.Errorf("it unpacks to more than %d GiB, or to more than %d times its size",
	MaxUnpackedBytes>>30, maxRatio)

var errLargeElement = errors.New("one of its elements is larger than")

func (r *Reader) Read(into []byte) (int, error) {
	switch {
	case r.left <= 0:
		return 0, ErrTooLarge
	case r.elementLeft <= 0:
		return 0, fmt.Errorf("%w %d MiB", errLargeElement, r.maxElementBytes>>20)
	}
	n, err := r.source.Read(into[:min(int64(len(into)), r.elementLeft)])
	r.left, r.elementLeft = r.left-int64(n), r.elementLeft-int64(n)
	return n, err
}
