package sheet

import (
	"math"
	"regexp"
	"strconv"
	"strings"
	"sync"
	"unicode"
)

var (
	// twoWays is a number such as 1,250, whose mark may set off decimals or thousands.
	twoWays = regexp.MustCompile(`^[1-9]\d{0,2}[.,]\d{3}$`)
	// plain is a number with no sign, in Go's notation.
	plain = regexp.MustCompile(`^(\d+\.?\d*|\.\d+)([eE][+-]?\d+)?$`)
	// thousands is the whole part of a number in groups, with "_" between them.
	thousands = regexp.MustCompile(`^[1-9]\d{0,2}(_\d{3})+$`)
	// date is what a spreadsheet makes of a fraction: 1/3/2024, 01-Mar or Jan-03.
	date = sync.OnceValue(func() *regexp.Regexp {
		return regexp.MustCompile(`^(\d+[-/.]\d+[-/.]\d+|\d+[-. ]+\pL{3}|\pL{3}[-. ]+\d+)$`)
	})

	typography = strings.NewReplacer("−", "-", "–", "-", "\u00a0", " ", "\u202f", " ", "\u2009", " ", "’", "'")
)

// Notation is what a sheet shows of its decimal mark. Most numbers can be read
// in only one way, and they settle those such as 1,250 that can be read in two.
type Notation struct {
	point, comma bool // whether some number must have this as its decimal mark
	delimiter    byte
}

// Notation studies the numbers in two columns, either of which may be -1. Those
// in the first are known to be below 1000.
func (s *Sheet) Notation(small, other int) Notation {
	n := Notation{delimiter: s.delimiter}
	for _, row := range s.Rows {
		for _, column := range []int{small, other} {
			digits, _, _ := undress(row.Cell(column).Text)
			if column == small || !twoWays.MatchString(digits) {
				mark := decimalMark(digits)
				n.point = n.point || mark == "."
				n.comma = n.comma || mark == ","
			}
		}
	}
	return n
}

// Number returns the finite number in a cell, which may be a fraction or a
// percentage. what names it in a message.
func (n Notation) Number(cell Cell, what string) (float64, error) {
	digits, sign, divisor := undress(cell.Text)
	above, below, isFraction := strings.Cut(digits, "/")
	x, err := n.unsigned(cell, strings.TrimSpace(above), what)
	if err != nil {
		return 0, err
	}
	if isFraction {
		// In a spreadsheet, "1 100/300" is a whole number and a fraction.
		if strings.Contains(strings.TrimSpace(above), " ") {
			return 0, notANumber(cell, what)
		}
		denominator, err := n.unsigned(cell, strings.TrimSpace(below), what)
		if err != nil {
			return 0, err
		}
		divisor *= denominator
	}
	x /= divisor
	switch {
	case math.IsNaN(x) || math.IsInf(x, 0):
		return 0, cell.Errorf("%s must be a finite number, not %s", what, cell.Quote())
	case x == 0:
		return 0, nil // never −0
	}
	return sign * x, nil
}

func (n Notation) unsigned(cell Cell, digits, what string) (float64, error) {
	mark := decimalMark(digits)
	if twoWays.MatchString(digits) {
		settled := n.mark(mark)
		if settled == "" {
			whole := strings.Replace(digits, mark, "", 1)
			return 0, cell.Errorf("%s is ambiguous: write %s if %q sets off thousands, or %s0 if decimals",
				cell.Quote(), whole, mark, digits)
		}
		mark = settled
	}
	x, ok := parse(digits, mark)
	if !ok {
		return 0, notANumber(cell, what)
	}
	return x, nil
}

// mark returns the decimal mark for a number that has written as its only mark,
// or "" if the sheet does not settle it.
func (n Notation) mark(written string) string {
	switch {
	case n.point && n.comma:
		return ""
	case n.point:
		return "."
	case n.comma:
		return ","
	case written == "." && n.delimiter == ',', written == "," && n.delimiter == ';':
		return written
	}
	return ""
}

func notANumber(cell Cell, what string) error {
	hint := ""
	if date().MatchString(cell.Text) {
		hint = "; a spreadsheet may have turned a fraction into a date"
	}
	return cell.Errorf("%s must be a number, a fraction or a percentage, not %s%s", what, cell.Quote(), hint)
}

// undress takes the sign, a currency symbol and a percent sign off a number.
// Accounts put a negative number in brackets.
func undress(text string) (digits string, sign, divisor float64) {
	bare := func(text string) string {
		return strings.TrimFunc(text, func(r rune) bool { return r == ' ' || unicode.Is(unicode.Sc, r) })
	}
	digits, sign, divisor = bare(typography.Replace(text)), 1, 1
	switch {
	case strings.HasPrefix(digits, "(") && strings.HasSuffix(digits, ")"):
		digits, sign = digits[1:len(digits)-1], -1
	case strings.HasPrefix(digits, "-"):
		digits, sign = digits[1:], -1
	case strings.HasPrefix(digits, "+"):
		digits = digits[1:]
	}
	if strings.HasSuffix(digits, "%") {
		digits, divisor = digits[:len(digits)-1], 100
	}
	return bare(digits), sign, divisor
}

// decimalMark returns the last point or comma. One that is repeated sets off
// thousands, which makes the other the decimal mark. It returns "" for neither.
func decimalMark(digits string) string {
	last := strings.LastIndexAny(digits, ".,")
	if last < 0 {
		return ""
	}
	mark := digits[last : last+1]
	switch {
	case strings.Count(digits, mark) == 1:
		return mark
	case mark == ".":
		return ","
	}
	return "."
}

// parse reads a number with no sign. Any other mark than the decimal one must
// set off groups of three digits.
func parse(digits, mark string) (x float64, ok bool) {
	whole, rest := digits, ""
	if at := strings.LastIndex(digits, mark); mark != "" && at >= 0 {
		whole, rest = digits[:at], "."+digits[at+1:]
	}
	if at := strings.IndexAny(whole, ".,' "); at >= 0 {
		separator := whole[at : at+1]
		if !thousands.MatchString(strings.ReplaceAll(whole, separator, "_")) {
			return 0, false
		}
		whole = strings.ReplaceAll(whole, separator, "")
	}
	if !plain.MatchString(whole + rest) {
		return 0, false
	}
	x, err := strconv.ParseFloat(whole+rest, 64)
	return x, err == nil
}
