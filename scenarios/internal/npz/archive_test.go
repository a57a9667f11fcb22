package npz

import (
	"archive/zip"
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"math"
	"strings"
	"testing"
)

// npy returns an array's file, in version 2 of the format.
func npy(elementType, shape, elements string) string {
	header := fmt.Sprintf("{'descr': %s, 'fortran_order': False, 'shape': (%s), }\n", elementType, shape)
	return magic + "\x02\x00" + string(binary.LittleEndian.AppendUint32(nil, uint32(len(header)))) + header + elements
}

// npz returns an archive with one array, named x.
func npz(t *testing.T, content string) []byte {
	t.Helper()
	var data bytes.Buffer
	archive := zip.NewWriter(&data)
	entry, err := archive.CreateHeader(&zip.FileHeader{Name: "x.npy"})
	if err != nil {
		t.Fatal(err)
	}
	_, err = entry.Write([]byte(content))
	if err := errors.Join(err, archive.Close()); err != nil {
		t.Fatal(err)
	}
	return data.Bytes()
}

func load(data []byte) (*Array, error) {
	archive, err := Open(data)
	if err != nil {
		return nil, err
	}
	array, err := archive.Array("x", 100)
	if err != nil {
		return nil, err
	}
	return array, array.Load()
}

func TestElements(t *testing.T) {
	for _, test := range []struct {
		elementType, element string
		want                 float64
	}{
		{"'|b1'", "\x01", 1},
		{"'|u1'", "\xfe", 254},
		{"'|i1'", "\xfe", -2},
		{"'>i2'", "\xff\x00", -256},
		{"'<i8'", "\xfd\xff\xff\xff\xff\xff\xff\xff", -3},
		{"'>f2'", "\x3e\x00", 1.5},
		{"'>f2'", "\x00\x01", 0x1p-24},
		{"'>f2'", "\xfc\x00", math.Inf(-1)},
		{"'>f4'", "\x3d\xcc\xcc\xcd", 0.1},
		{"'>f4'", "\xff\x80\x00\x00", math.Inf(-1)},
	} {
		array, err := load(npz(t, npy(test.elementType, "", test.element)))
		if err != nil {
			t.Fatal(err)
		}
		if got := array.At(); got != test.want {
			t.Errorf("%s %q: got %v, want %v", test.elementType, test.element, got, test.want)
		}
	}
}

func TestErrors(t *testing.T) {
	good := npy("'|u1'", "4,", "abcd")
	for _, test := range []struct {
		data  []byte
		cause string
	}{
		{nil, "the file is empty"},
		{[]byte("a,b"), "not an .npz file"},
		{[]byte(good), "this is one array"},
		{npz(t, good)[:100], "damaged or cut short"},
		{bytes.Replace(npz(t, good), []byte("abcd"), []byte("abce"), 1), "array x is damaged"},
		{npz(t, good[:20]), "array x is damaged"},
		{npz(t, good+"e"), "its shape (4,) takes"},
		{npz(t, magic+"\x02\x00\xff\xff\xff\xff"), "a header that numpy did not write"},
		{npz(t, npy("'|u1'", "-4,", "")), "a header that numpy did not write"},
		{npz(t, npy("'|u1'", "4294967296, 4294967296", "")), "too large"},
		{npz(t, npy("'|u1'", "0, 2", "")), "is empty"},
		{npz(t, npy("'|O'", "1,", "")), "pickled"},
		{npz(t, npy("'<c16'", "1,", "")), "has the type c16"},
		{npz(t, npy("[('a', '<f8')]", "1,", "")), "holds records"},
	} {
		if _, err := load(test.data); err == nil || !strings.Contains(err.Error(), test.cause) {
			t.Errorf("got %v, want %s", err, test.cause)
		}
	}
}
