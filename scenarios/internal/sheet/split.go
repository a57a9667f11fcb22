package sheet

import (
	"iter"
	"strings"
	"unicode"

	"github.com/Qtui/qtui/scenarios/source"
)

// maxColumns bounds the cells that are kept of a row. Empty ones beyond it do
// no harm: a spreadsheet may write thousands.
const maxColumns = 1000

// Cell is one field, without its quotes and the space around it.
type Cell struct {
	Text   string
	file   *source.File
	offset int
}

// Errorf returns an error that points at c.
func (c Cell) Errorf(format string, args ...any) error {
	return c.file.Errorf(c.offset, format, args...)
}

// Row is a record in which some cell is filled.
type Row struct {
	// Cells ends with the last cell that is filled.
	Cells []Cell

	line  int  // set for the rows below the header
	width int  // the number of cells as written
	end   Cell // an empty cell at the row's end
	fault Cell // the first cell that cannot be read, with the cause as its text
}

// Cell returns the cell in a column, which is empty if the row has none there.
func (r *Row) Cell(column int) Cell {
	if column < 0 || column >= len(r.Cells) {
		return r.end
	}
	return r.Cells[column]
}

// Width returns the number of cells as written, empty ones included.
func (r *Row) Width() int { return r.width }

// Source returns the name of r's file, and the line on which r starts.
func (r *Row) Source() (file string, line int) { return r.end.file.Name, r.line }

// Errorf returns an error that points at the start of r.
func (r *Row) Errorf(format string, args ...any) error { return r.Cell(0).Errorf(format, args...) }

// splitter cuts text into cells. Unlike encoding/csv, it allows space around
// quotes, and keeps no more of a row than maxColumns.
type splitter struct {
	file      *source.File
	delimiter byte
	offset    int
	cells     []Cell // reused for each row
}

// split yields the rows from an offset on, but for empty ones and comments.
func split(file *source.File, offset int, delimiter byte) iter.Seq[Row] {
	return func(yield func(Row) bool) {
		s := splitter{file: file, delimiter: delimiter, offset: offset}
		for s.offset < len(file.Text) {
			row := s.row()
			isComment := len(row.Cells) == 1 && strings.HasPrefix(row.Cells[0].Text, "#")
			isEmpty := len(row.Cells) == 0 && row.fault.Text == ""
			if !isComment && !isEmpty && !yield(row) {
				return
			}
		}
	}
}

func (s *splitter) row() Row {
	var row Row
	filled := 0
	s.cells = s.cells[:0]
	for more := true; more; s.offset++ {
		cell, fault := s.cell()
		row.width++
		switch {
		case row.width <= maxColumns:
			s.cells = append(s.cells, cell)
			if cell.Text != "" {
				filled = row.width
			}
		case cell.Text != "":
			fault = "this row has too many columns"
		}
		if fault != "" && row.fault.Text == "" {
			row.fault = Cell{fault, s.file, cell.offset}
		}
		row.end = Cell{"", s.file, s.offset}
		more = s.offset < len(s.file.Text) && s.file.Text[s.offset] == s.delimiter
	}
	row.Cells = append(row.Cells, s.cells[:filled]...)
	return row
}

// cell reads up to the next delimiter or line end. A cell with a stray opening
// quote is read as if it had none, since a title may begin that way.
func (s *splitter) cell() (cell Cell, fault string) {
	text := s.file.Text
	start := s.skipSpaces(s.offset)
	if strings.HasPrefix(text[start:], `"`) {
		if closing := closingQuote(text, start); closing >= 0 {
			s.offset = s.skipSpaces(closing + 1)
			if s.endsCell(s.offset) {
				return Cell{trim(strings.ReplaceAll(text[start+1:closing], `""`, `"`)), s.file, start}, ""
			}
		}
		fault = "this quote is not closed at the end of its cell"
	}
	s.offset = start
	for !s.endsCell(s.offset) {
		s.offset++
	}
	return Cell{trim(text[start:s.offset]), s.file, start}, fault
}

func (s *splitter) endsCell(offset int) bool {
	return offset == len(s.file.Text) || s.file.Text[offset] == s.delimiter || s.file.Text[offset] == '\n'
}

func (s *splitter) skipSpaces(offset int) int {
	for !s.endsCell(offset) && (s.file.Text[offset] == ' ' || s.file.Text[offset] == '\t') {
		offset++
	}
	return offset
}

// closingQuote returns the offset of the quote that closes the one at opening,
// or -1. Two quotes in a row stand for one, and close nothing.
func closingQuote(text string, opening int) int {
	for i := opening + 1; i < len(text); i++ {
		if text[i] != '"' {
			continue
		}
		if !strings.HasPrefix(text[i+1:], `"`) {
			return i
		}
		i++
	}
	return -1
}

// trim also removes the spaces of no width that come with pasted text.
func trim(text string) string {
	return strings.TrimFunc(text, func(r rune) bool { return unicode.IsSpace(r) || r == '\u200b' || r == '\ufeff' })
}
