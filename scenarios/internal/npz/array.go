package npz

import (
	"archive/zip"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"math"
	"strconv"
	"strings"
)

// Shape has the length of each axis.
type Shape []int

// String returns the shape as numpy prints it.
func (s Shape) String() string {
	lengths := make([]string, len(s))
	for axis, length := range s {
		lengths[axis] = strconv.Itoa(length)
	}
	if len(s) == 1 {
		return "(" + lengths[0] + ",)"
	}
	return "(" + strings.Join(lengths, ", ") + ")"
}

// Array is an array of real numbers that has at least one element.
type Array struct {
	Name  string
	Shape Shape

	entry       *zip.File
	headerBytes int
	kind        elementKind
	size, count int // bytes in an element, and elements
	byteOrder   binary.ByteOrder
	fortran     bool
	data        []byte
}

// Load unpacks the elements, and verifies their checksum.
func (a *Array) Load() error {
	damaged := fmt.Errorf("array %s %w", a.Name, errDamaged)
	reader, err := a.entry.Open()
	if err != nil {
		return damaged
	}
	defer func() { _ = reader.Close() }()
	data := make([]byte, a.headerBytes+a.count*a.size)
	if _, err := io.ReadFull(reader, data); err != nil {
		return damaged
	}
	// The checksum is compared only once the end is reached.
	if _, err := io.ReadFull(reader, make([]byte, 1)); !errors.Is(err, io.EOF) {
		return damaged
	}
	a.data = data[a.headerBytes:]
	return nil
}

// Len returns the number of elements.
func (a *Array) Len() int { return a.count }

// Epsilon returns the gap above 1 in the array's type, which is 0 for integers.
func (a *Array) Epsilon() float64 {
	switch {
	case a.kind != floatKind:
		return 0
	case a.size == 2:
		return 0x1p-10
	case a.size == 4:
		return 0x1p-23
	}
	return 0x1p-52
}

// At returns an element of a loaded array, given an index for each axis, or none
// for the first element. A float32 is the decimal that numpy prints for it, so
// that 0.1 stays 0.1.
func (a *Array) At(index ...int) float64 {
	position := 0
	for axis := range index {
		if a.fortran {
			axis = len(index) - 1 - axis
		}
		position = position*a.Shape[axis] + index[axis]
	}
	bits := a.bits(a.data[position*a.size:])
	switch {
	case a.kind == signedKind:
		unused := 64 - 8*a.size
		return float64(int64(bits<<unused) >> unused)
	case a.kind == boolKind:
		return float64(min(bits, 1))
	case a.kind == unsignedKind:
		return float64(bits)
	case a.size == 2:
		return fromFloat16(bits)
	case a.size == 4:
		return fromFloat32(bits)
	}
	return math.Float64frombits(bits)
}

func (a *Array) bits(element []byte) uint64 {
	switch a.size {
	case 1:
		return uint64(element[0])
	case 2:
		return uint64(a.byteOrder.Uint16(element))
	case 4:
		return uint64(a.byteOrder.Uint32(element))
	}
	return a.byteOrder.Uint64(element)
}

func fromFloat32(bits uint64) float64 {
	x := float64(math.Float32frombits(uint32(bits)))
	if x == math.Trunc(x) {
		return x
	}
	decimal, _ := strconv.ParseFloat(strconv.FormatFloat(x, 'g', -1, 32), 64) // it reads all that it writes
	return decimal
}

// fromFloat16 decodes a sign bit, 5 bits of exponent and 10 of fraction.
func fromFloat16(bits uint64) float64 {
	exponent, fraction := int(bits>>10&0x1f), float64(bits&0x3ff)
	var x float64
	switch {
	case exponent == 0:
		x = math.Ldexp(fraction, -24)
	case exponent < 0x1f:
		x = math.Ldexp(1024+fraction, exponent-25)
	case fraction == 0:
		x = math.Inf(1)
	default:
		x = math.NaN()
	}
	if bits>>15 == 1 {
		return -x
	}
	return x
}
