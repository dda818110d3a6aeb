package network

import (
	"encoding/binary"
	"math"
)

// coder writes values as varints, or reads them back. One description of a format thus serves both ways.
type coder struct {
	data    []byte
	reading bool
	damaged bool
}

func number[T ~int | ~int8 | ~int32 | ~int64 | ~uint8](c *coder, value *T) {
	if !c.reading {
		c.data = binary.AppendVarint(c.data, int64(*value))
		return
	}
	read, size := binary.Varint(c.data)
	if size <= 0 {
		c.damaged = true
		return
	}
	*value, c.data = T(read), c.data[size:]
}

// difference codes a value by its distance from the last, which is short in sorted or nearby data.
func difference[T ~int32 | ~int64](c *coder, value, last *T) {
	step := *value - *last
	number(c, &step)
	*last += step
	if c.reading {
		*value = *last
	}
}

// count codes a length. Each item takes a byte at least, which bounds what damaged data can allocate.
func (c *coder) count(n int) int {
	number(c, &n)
	if c.reading && (n < 0 || n > len(c.data)) {
		c.damaged = true
		return 0
	}
	return n
}

func (c *coder) texts(texts ...*string) {
	for _, text := range texts {
		if n := c.count(len(*text)); c.reading {
			*text, c.data = string(c.data[:n]), c.data[n:]
		} else {
			c.data = append(c.data, *text...)
		}
	}
}

func (c *coder) float(value *float64) {
	bits := int64(math.Float64bits(*value))
	number(c, &bits)
	if c.reading {
		*value = math.Float64frombits(uint64(bits))
	}
}

func (c *coder) flags(flags ...*bool) {
	bits := 0
	for i, flag := range flags {
		if *flag {
			bits |= 1 << i
		}
	}
	number(c, &bits)
	if c.reading {
		for i, flag := range flags {
			*flag = bits&(1<<i) != 0
		}
	}
}

func (c *coder) coord(at, last *Coord) {
	difference(c, &at[0], &last[0])
	difference(c, &at[1], &last[1])
}

func list[T any](c *coder, items *[]T, each func(*T)) {
	if n := c.count(len(*items)); c.reading && n > 0 {
		*items = make([]T, n)
	}
	for i := range *items {
		each(&(*items)[i])
	}
}

// shared returns a function that codes a pointer: its value the first time, and its number after that.
func shared[T any](c *coder, each func(*T)) func(**T) {
	var values []*T
	numbers := map[*T]int{}
	return func(pointer **T) {
		n, known := numbers[*pointer]
		if !known {
			n = len(values)
		}
		number(c, &n)
		switch {
		case n < 0 || n > len(values):
			c.damaged = true
			return
		case n < len(values) && c.reading:
			*pointer = values[n]
			return
		case n < len(values):
			return
		case c.reading:
			*pointer = new(T)
		default:
			numbers[*pointer] = n
		}
		values = append(values, *pointer)
		each(*pointer)
	}
}
