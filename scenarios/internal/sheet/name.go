package sheet

import (
	"math"
	"regexp"
	"strconv"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"

	"github.com/Qtui/qtui/scenarios/source"
)

// maxNameLength is the same as in a scenario file.
const maxNameLength = 200

// wholeReal is a whole number written as a real: 1.0, 1,00 or 1.2e+01.
var wholeReal = regexp.MustCompile(`^-?\d{1,15}[.,](0+|\d+[eE][+-]\d\d)$`)

// Namer reads the names in some columns of a sheet.
type Namer struct {
	notation Notation
	// hasPairs says that some name is like "1,2", so that "1,0" is no number.
	hasPairs bool
}

// Namer studies the names in the given columns, any of which may be -1.
func (s *Sheet) Namer(notation Notation, columns ...int) Namer {
	namer := Namer{notation: notation}
	for _, row := range s.Rows {
		for _, column := range columns {
			text := row.Cell(column).Text
			if strings.Contains(text, ",") && !wholeReal.MatchString(text) {
				namer.hasPairs = true
			}
		}
	}
	return namer
}

// Name returns the printable name in a cell. 1.0 is the same name as 1.
func (n Namer) Name(cell Cell) (string, error) {
	name := source.Printable(cell.Text)
	if utf8.RuneCountInString(name) > maxNameLength {
		return "", cell.Errorf("this name is too long: the limit is %d characters", maxNameLength)
	}
	isPair := n.hasPairs && strings.Contains(name, ",")
	if !isPair && wholeReal.MatchString(name) {
		x, err := n.notation.Number(cell, "a name")
		if err != nil {
			return "", err
		}
		if x == math.Trunc(x) {
			return strconv.FormatFloat(x, 'f', -1, 64), nil
		}
	}
	return norm.NFC.String(name), nil
}
