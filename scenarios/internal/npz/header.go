package npz

import (
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

const (
	// magic begins every array.
	magic = "\x93NUMPY"
	// maxHeaderBytes is numpy's own limit.
	maxHeaderBytes = 10_000
	// maxDimensions is numpy's too.
	maxDimensions = 64
)

// A header is a Python dictionary with these three entries.
var (
	typeEntry  = regexp.MustCompile(`['"]descr['"]\s*:\s*(?:['"]([<>|=]?)([A-Za-z])(\d*)[^'"]*['"]|\[)`)
	orderEntry = regexp.MustCompile(`['"]fortran_order['"]\s*:\s*(True|False)`)
	shapeEntry = regexp.MustCompile(`['"]shape['"]\s*:\s*\(([\d\sL,]*)\)`)
)

// The errors of this file continue a sentence that begins with an array's name.
var (
	errDamaged   = errors.New("is damaged or cut short")
	errBadHeader = errors.New("has a header that numpy did not write")
)

// elementKind is numpy's letter for a kind of element.
type elementKind string

const (
	floatKind    elementKind = "f"
	signedKind   elementKind = "i"
	unsignedKind elementKind = "u"
	boolKind     elementKind = "b"
	objectKind   elementKind = "O"
)

// elementSizes has the bytes that each kind of number may take.
var elementSizes = map[elementKind][]int{
	floatKind:    {2, 4, 8},
	signedKind:   {1, 2, 4, 8},
	unsignedKind: {1, 2, 4, 8},
	boolKind:     {1},
}

func (a *Array) readHeader(maxNumbers int) error {
	reader, err := a.entry.Open()
	if err != nil {
		return errDamaged
	}
	defer func() { _ = reader.Close() }()
	header, err := a.readHeaderText(reader)
	if err != nil {
		return err
	}
	elementType := typeEntry.FindStringSubmatch(header)
	order := orderEntry.FindStringSubmatch(header)
	shape := shapeEntry.FindStringSubmatch(header)
	if elementType == nil || order == nil || shape == nil {
		return errBadHeader
	}
	a.fortran = order[1] == "True"
	if err := a.setType(elementType[1], elementKind(elementType[2]), elementType[3]); err != nil {
		return err
	}
	if err := a.setShape(shape[1], maxNumbers); err != nil {
		return err
	}
	if wanted := a.headerBytes + a.count*a.size; a.entry.UncompressedSize64 != uint64(wanted) {
		return fmt.Errorf("is damaged: its shape %s takes %d bytes, and it has %d", a.Shape, wanted, a.entry.UncompressedSize64)
	}
	return nil
}

// readHeaderText reads the magic string, the version, a length, and that much text.
func (a *Array) readHeaderText(reader io.Reader) (string, error) {
	var opening [len(magic) + 2]byte
	if _, err := io.ReadFull(reader, opening[:]); err != nil {
		return "", errDamaged
	}
	version := opening[len(magic)]
	if string(opening[:len(magic)]) != magic || version < 1 || version > 3 {
		return "", errBadHeader
	}
	var lengthField [4]byte
	lengthBytes := len(lengthField)
	if version == 1 {
		lengthBytes = 2
	}
	if _, err := io.ReadFull(reader, lengthField[:lengthBytes]); err != nil {
		return "", errDamaged
	}
	length := binary.LittleEndian.Uint32(lengthField[:])
	if length > maxHeaderBytes {
		return "", errBadHeader
	}
	text := make([]byte, length)
	if _, err := io.ReadFull(reader, text); err != nil {
		return "", errDamaged
	}
	a.headerBytes = len(opening) + lengthBytes + len(text)
	return string(text), nil
}

// setType takes the parts of a type such as "<f8". A record type has none.
func (a *Array) setType(byteOrder string, kind elementKind, digits string) error {
	size, _ := strconv.Atoi(digits) // 0 fits no kind
	switch {
	case kind == objectKind:
		return errors.New("holds pickled Python objects, such as sparse matrices or lists of different lengths, " +
			"which are never loaded: save one dense array of numbers")
	case kind == "":
		return errors.New("holds records, not plain numbers")
	case !slices.Contains(elementSizes[kind], size):
		return fmt.Errorf("has the type %s%.4s: it must hold floats of 16 to 64 bits, integers or booleans", kind, digits)
	}
	a.kind, a.size = kind, size
	a.byteOrder = binary.LittleEndian
	if byteOrder == ">" {
		a.byteOrder = binary.BigEndian
	}
	return nil
}

// setShape takes the inside of a tuple. Python 2 ended a long integer with L.
func (a *Array) setShape(tuple string, maxNumbers int) error {
	lengths := strings.Fields(strings.NewReplacer(",", " ", "L", " ").Replace(tuple))
	if len(lengths) > maxDimensions {
		return errBadHeader
	}
	for _, digits := range lengths {
		length, err := strconv.Atoi(digits)
		if err != nil {
			return errBadHeader
		}
		a.Shape = append(a.Shape, length)
	}
	a.count = 1
	for _, length := range a.Shape {
		switch {
		case length == 0:
			return fmt.Errorf("is empty: its shape is %s", a.Shape)
		case length > maxNumbers/a.count:
			return fmt.Errorf("is too large: its shape is %s, and the limit is %d numbers", a.Shape, maxNumbers)
		}
		a.count *= length
	}
	return nil
}
