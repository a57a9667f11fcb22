// Package sheet reads CSV and TSV as spreadsheets and scripts write them.
//
// [Read] finds the delimiter and the header, and checks that the rows below it
// line up. [Notation] reads their numbers. Every [Cell] can point an error at
// its own line and column. What the columns mean is the caller's business.
package sheet

import (
	"errors"
	"regexp"
	"strconv"
	"strings"

	"github.com/Qtui/qtui/scenarios/source"
)

const (
	// delimiters are those that are tried where the file names none.
	delimiters = ",\t;|"
	// maxTitleRows is how many filled rows may stand above the header.
	maxTitleRows = 100
	// maxQuoted is how many characters of a cell a message repeats.
	maxQuoted = 40
)

// ErrNoHeader is what [Read] returns if no row scores as a header.
var ErrNoHeader = errors.New("no header")

// delimiterLine is Excel's way of naming the delimiter, as in "sep=;".
var delimiterLine = regexp.MustCompile(`^"?(?i:sep)=([\t -!#-~])"?[,;\t ]*\n`)

// Sheet is a table with a header. Empty rows are left out.
type Sheet struct {
	Titles    []Row // above the header
	Header    Row
	Rows      []Row
	delimiter byte
}

// Read splits a file of at most maxCells cells. The header is the first row
// with the highest score above 0, and decides the delimiter.
func Read(file source.File, maxCells int, score func(*Row) int) (*Sheet, error) {
	start, candidates := 0, delimiters
	if match := delimiterLine.FindStringSubmatch(file.Text); match != nil {
		start, candidates = len(match[0]), match[1]
	}
	s := &Sheet{}
	best := 0
	for _, delimiter := range []byte(candidates) {
		var above []Row
		for row := range split(&file, start, delimiter) {
			if points := score(&row); points > best {
				best = points
				s.Titles, s.Header, s.delimiter = above, row, delimiter
			}
			above = append(above, row)
			if len(above) > maxTitleRows {
				break
			}
		}
	}
	if best == 0 {
		return nil, ErrNoHeader
	}
	if err := s.Header.check(); err != nil {
		return nil, err
	}
	if err := s.readRows(&file, maxCells); err != nil {
		return nil, err
	}
	s.numberLines(file.Text)
	return s, nil
}

func (s *Sheet) numberLines(text string) {
	line, counted := 1, 0
	for i := range s.Rows {
		start := s.Rows[i].Cell(0).offset
		line += strings.Count(text[counted:start], "\n")
		s.Rows[i].line, counted = line, start
	}
}

func (s *Sheet) readRows(file *source.File, maxCells int) error {
	cells := 0
	for row := range split(file, s.Header.end.offset, s.delimiter) {
		// A row takes the memory of a few cells, however short it is.
		cells += max(len(row.Cells), 5)
		if cells > maxCells {
			return row.Errorf("the table is too large: the limit is %d cells", maxCells)
		}
		s.Rows = append(s.Rows, row)
		if err := row.check(); err != nil {
			return err
		}
		if err := s.checkWidth(&row); err != nil {
			return err
		}
	}
	return nil
}

func (r *Row) check() error {
	if r.fault.Text != "" {
		return r.fault.Errorf("%s", r.fault.Text)
	}
	return nil
}

// checkWidth refuses a row whose cells may have slipped out of their columns.
// Some programs end each row with a delimiter, so empty cells beyond the header
// pass if the first row has them too.
func (s *Sheet) checkWidth(row *Row) error {
	header := &s.Header
	isShort := row.width < len(header.Cells)
	isLong := len(row.Cells) > header.width || row.width > header.width && row.width != s.Rows[0].width
	if !isShort && !isLong {
		return nil
	}
	hint := ""
	if isLong && s.delimiter == ',' {
		hint = "; a comma in a name or a number needs quotes around the cell"
	}
	return row.Cell(header.width).Errorf("this row is ragged: the header has %d cells, and it has %d%s", header.width, row.width, hint)
}

// Quote returns the start of c's text, in quotes, for a message.
func (c Cell) Quote() string {
	count := 0
	for offset := range c.Text {
		if count == maxQuoted {
			return strconv.Quote(c.Text[:offset] + "…")
		}
		count++
	}
	return strconv.Quote(c.Text)
}
