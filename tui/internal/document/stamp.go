package document

import (
	"hash/crc32"
	"maps"
	"os"
	"time"

	"github.com/Qtui/qtui/scenarios/source"
)

// mostSummed is the size up to which a file's content is compared too. Its
// time may be too coarse to tell two quick saves apart.
const mostSummed = 256 << 10

// stamp tells one version of a file from another. It is of whatever the path leads to now.
type stamp struct {
	// info is nil where the path leads to nothing.
	info os.FileInfo
	sum  uint32
}

func stampOf(path string) stamp {
	info, err := os.Stat(path)
	if err != nil {
		return stamp{}
	}
	s := stamp{info: info}
	if s.isOrdinary() && info.Size() <= mostSummed {
		content, _ := source.ReadBytes(path, mostSummed) // a file that cannot be read counts as empty
		s.sum = crc32.ChecksumIEEE(content)
	}
	return s
}

func (s stamp) isOrdinary() bool { return s.info != nil && s.info.Mode().IsRegular() }

func (s stamp) equals(other stamp) bool {
	if s.info == nil || other.info == nil {
		return s.info == nil && other.info == nil
	}
	isSameVersion := s.sum == other.sum && s.info.Size() == other.info.Size() && s.info.ModTime().Equal(other.info.ModTime())
	return isSameVersion && os.SameFile(s.info, other.info)
}

// stamps holds some files' stamps, by path.
type stamps map[string]stamp

func stampsOf(paths []string) stamps {
	taken := stamps{}
	for _, path := range paths {
		taken[path] = stampOf(path)
	}
	return taken
}

func (s stamps) equals(other stamps) bool { return maps.EqualFunc(s, other, stamp.equals) }

// narrowedTo returns the stamps of a document's files, given those from
// before its reading began. A file that had none, and was written meanwhile, gets
// the stamp of a missing file, so that it is read again.
func (s stamps) narrowedTo(d *Document, began time.Time) stamps {
	used := stamps{}
	for _, path := range append([]string{d.Source}, d.Files...) {
		taken, isKnown := s[path]
		if !isKnown {
			taken = stampOf(path)
			if taken.info != nil && taken.info.ModTime().After(began) && taken.info.ModTime().Before(time.Now()) {
				taken = stamp{}
			}
		}
		used[path] = taken
	}
	return used
}
