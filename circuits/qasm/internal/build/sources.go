package build

import (
	"sort"

	"github.com/Qtui/qtui/circuits"
	"github.com/Qtui/qtui/circuits/qasm/internal/syntax"
	"github.com/Qtui/qtui/scenarios/source"
)

// Sources numbers the bytes of a program's files in one series, so that a node's offset also names its file.
type Sources struct {
	// Comments lists those of the main file that span lines.
	Comments syntax.Comments

	files  []*source.File
	starts map[*source.File]int
}

func (s *Sources) add(file *source.File, start int) {
	s.files, s.starts[file] = append(s.files, file), start
}

// Find returns the file of a place, and the offset within it. The file is nil for a place in none.
func (s *Sources) Find(place circuits.Place) (file *source.File, offset int) {
	after := sort.Search(len(s.files), func(i int) bool { return s.starts[s.files[i]] > int(place.Offset) })
	if after == 0 {
		return nil, 0
	}
	file = s.files[after-1]
	offset = int(place.Offset) - s.starts[file]
	if offset >= len(file.Text) {
		return nil, 0
	}
	return file, offset
}

// place returns a place as a node keeps it. One in the standard gates is nowhere.
func (p *Program) place(place syntax.Place) circuits.Place {
	if place.File == p.main {
		return circuits.Place{Line: int32(place.Line), Offset: int32(1 + place.Offset)}
	}
	if start, isIncluded := p.Sources.starts[place.File]; isIncluded {
		return circuits.Place{Offset: int32(start + place.Offset)}
	}
	return circuits.Place{}
}

// line returns a place's line if it is in the main file, and otherwise 0.
func (p *Program) line(place syntax.Place) int { return int(p.place(place).Line) }
