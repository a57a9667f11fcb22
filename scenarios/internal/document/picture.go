package document

import (
	"strings"
	"unicode"
)

// Symbol is one character of a picture.
type Symbol struct {
	Rune rune

	offset int
	doc    *document
}

// Errorf returns an error that points at s.
func (s Symbol) Errorf(format string, args ...any) error {
	return s.doc.errorf(s.offset, format, args...)
}

// Picture returns the rows of a map, which is a string of several lines or a
// list of strings. Spaces, invisible characters and empty rows are left out. A
// picture has from one to limit symbols, and its rows may differ in length.
func (v *Value) Picture(limit int) ([][]Symbol, error) {
	var rows [][]Symbol
	count := 0
	for _, item := range v.Items() {
		if item.Kind != Text {
			return nil, item.MustBe("a string with one row on each line, or a list of such rows")
		}
		locate := item.locator()
		for line := range strings.Lines(item.text) {
			var row []Symbol
			for _, r := range line {
				if unicode.In(r, unicode.White_Space, unicode.Cf, unicode.Variation_Selector) {
					continue
				}
				symbol := Symbol{Rune: r, offset: locate(r), doc: v.doc}
				count++
				if count > limit {
					return nil, symbol.Errorf("the map has too many cells: the limit is %d", limit)
				}
				row = append(row, symbol)
			}
			if row != nil {
				rows = append(rows, row)
			}
		}
	}
	if rows == nil {
		return nil, v.Errorf("the map is empty")
	}
	return rows, nil
}

// locator returns a function that finds the characters of a string in the file,
// one after another. From the first that is written as an escape sequence, it
// gives the place of the string.
func (v *Value) locator() func(rune) int {
	next := v.offset
	return func(r rune) int {
		skipped := strings.IndexRune(v.doc.file.Text[next:v.end], r)
		if skipped < 0 {
			next = v.end
			return v.offset
		}
		offset := next + skipped
		next = offset + len(string(r))
		return offset
	}
}
