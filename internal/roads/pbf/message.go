package pbf

import (
	"errors"
	"iter"

	"google.golang.org/protobuf/encoding/protowire"
)

var errDamaged = errors.New("a block is damaged")

// field is one field of a protocol buffer message: a number or some bytes.
type field struct {
	id     protowire.Number
	number uint64
	bytes  []byte
}

// decoder remembers that something was malformed, so that each read need not be checked.
type decoder struct{ damaged bool }

func (d *decoder) err() error {
	if d.damaged {
		return errDamaged
	}
	return nil
}

func (d *decoder) fields(message []byte) iter.Seq[field] {
	return func(yield func(field) bool) {
		for len(message) > 0 && !d.damaged {
			id, kind, size := protowire.ConsumeTag(message)
			if size < 0 {
				d.damaged = true
				return
			}
			message = message[size:]
			f := field{id: id}
			switch kind {
			case protowire.VarintType:
				f.number, size = protowire.ConsumeVarint(message)
			case protowire.BytesType:
				f.bytes, size = protowire.ConsumeBytes(message)
			default:
				size = protowire.ConsumeFieldValue(id, kind, message)
			}
			if size < 0 {
				d.damaged = true
				return
			}
			message = message[size:]
			if !yield(f) {
				return
			}
		}
	}
}

// numbers appends the values of a repeated field, packed or not.
func (d *decoder) numbers(to []int64, f field) []int64 {
	if f.bytes == nil {
		return append(to, int64(f.number))
	}
	for packed := f.bytes; len(packed) > 0; {
		number, size := protowire.ConsumeVarint(packed)
		if size < 0 {
			d.damaged = true
			break
		}
		to, packed = append(to, int64(number)), packed[size:]
	}
	return to
}

// accumulate turns zigzag differences into values, in place.
func accumulate(differences []int64) []int64 {
	var sum int64
	for i, difference := range differences {
		sum += protowire.DecodeZigZag(uint64(difference))
		differences[i] = sum
	}
	return differences
}
