// Package npz reads arrays of real numbers from the files that numpy.savez and
// numpy.savez_compressed write.
//
// [Open] lists the arrays. [Archive.Array] reads only a header, so that a shape
// can be judged before [Array.Load] unpacks anything. No size that the file
// claims is trusted, and nothing is ever unpickled.
//
// codeberg.org/sbinet/npyio v0.14.0 is not used, since its reader allocates the
// length that a header claims, up to 4 GiB, and panics on a header that has no
// line end or has its keys in another order. To guard it, one must parse the
// header first, which is most of this package.
//
// An error gives the array's name and the cause, but not the file's name.
package npz

import (
	"archive/zip"
	"bytes"
	"errors"
	"fmt"
	"slices"
	"strings"
)

// maxArrays bounds the archive's directory, which is read as a whole.
const maxArrays = 1000

// Archive is an .npz file.
type Archive struct {
	// Names lists the arrays in the file's order.
	Names   []string
	entries []*zip.File
}

// Open reads the directory of an .npz file.
func Open(data []byte) (*Archive, error) {
	const entryMark = "PK\x01\x02"
	switch {
	case len(data) == 0:
		return nil, errors.New("the file is empty")
	case bytes.HasPrefix(data, []byte(magic)):
		return nil, errors.New("this is one array, as numpy.save writes it: save the arrays together with numpy.savez")
	case !bytes.HasPrefix(data, []byte("PK")):
		return nil, errors.New("this is not an .npz file: save the arrays with numpy.savez")
	case bytes.Count(data, []byte(entryMark)) > maxArrays:
		return nil, fmt.Errorf("the file holds too many arrays: the limit is %d", maxArrays)
	}
	reader, err := zip.NewReader(bytes.NewReader(data), int64(len(data)))
	if err != nil {
		return nil, errors.New("the file is damaged or cut short")
	}
	archive := &Archive{}
	for _, entry := range reader.File {
		name, isArray := strings.CutSuffix(entry.Name, ".npy")
		if !isArray {
			continue
		}
		if slices.Contains(archive.Names, name) {
			return nil, fmt.Errorf("the file holds two arrays named %.40q", name)
		}
		archive.Names = append(archive.Names, name)
		archive.entries = append(archive.entries, entry)
	}
	return archive, nil
}

// Array reads the header of one of the arrays in Names. It refuses an array of
// more than maxNumbers elements.
func (a *Archive) Array(name string, maxNumbers int) (*Array, error) {
	index := slices.Index(a.Names, name)
	if index < 0 {
		return nil, fmt.Errorf("there is no array named %q", name)
	}
	array := &Array{Name: name, entry: a.entries[index]}
	if err := array.readHeader(maxNumbers); err != nil {
		return nil, fmt.Errorf("array %s %w", name, err)
	}
	return array, nil
}
