package document

import (
	"errors"
	"fmt"
	"math"
	"regexp"
	"strconv"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"

	"github.com/Qtui/qtui/scenarios/source"
)

// maxNameLength keeps labels, and the messages that list them, readable.
const maxNameLength = 200

var commaNumber = regexp.MustCompile(`^\s*[+-]?[\d.]*\d,\d`)

// Real returns a finite number. A string may hold a number, or a fraction such
// as "8/7".
func (v *Value) Real() (float64, error) {
	var x float64
	var ok bool
	switch {
	case v.Kind == Number:
		x, ok = parseLiteral(v.text)
	case v.Kind == Text && commaNumber.MatchString(v.text):
		return 0, v.Errorf("%s", decimalCommaCause)
	case v.Kind == Text:
		x, ok = parseFraction(v.text)
	}
	switch {
	case !ok:
		return 0, v.MustBe(`a number or a fraction such as "2/3"`)
	case math.IsNaN(x) || math.IsInf(x, 0):
		return 0, v.MustBe("a finite number")
	case x == 0:
		return 0, nil // never −0
	}
	return x, nil
}

// parseLiteral reads a number that the TOML parser has accepted.
func parseLiteral(text string) (float64, bool) {
	if n, err := strconv.ParseInt(text, 0, 64); err == nil {
		return float64(n), true
	}
	if strings.HasSuffix(text, "nan") {
		return math.NaN(), true
	}
	return parseDecimal(strings.ReplaceAll(text, "_", ""))
}

func parseFraction(text string) (float64, bool) {
	above, below, isFraction := strings.Cut(strings.ReplaceAll(text, "−", "-"), "/")
	numerator, ok := parseDecimal(above)
	if !ok || !isFraction {
		return numerator, ok
	}
	denominator, ok := parseDecimal(below)
	return numerator / denominator, ok && !math.IsInf(denominator, 0)
}

// parseDecimal reads a number that is too large as an infinity.
func parseDecimal(text string) (float64, bool) {
	x, err := strconv.ParseFloat(strings.TrimSpace(text), 64)
	return x, err == nil || errors.Is(err, strconv.ErrRange)
}

// RealWhere returns a number that passes a test, which wanted puts into words.
// A nil v gives the fallback.
func (v *Value) RealWhere(fallback float64, wanted string, passes func(float64) bool) (float64, error) {
	if v == nil {
		return fallback, nil
	}
	x, err := v.Real()
	if err == nil && !passes(x) {
		return 0, v.MustBe(wanted)
	}
	return x, err
}

// Whole returns a whole number from low to high, however it is written. A nil v
// gives the fallback.
func (v *Value) Whole(fallback, low, high int) (int, error) {
	if v == nil {
		return fallback, nil
	}
	x, err := v.Real()
	if err != nil || x != math.Trunc(x) || x < float64(low) || x > float64(high) {
		return 0, v.MustBe(fmt.Sprintf("a whole number from %d to %d", low, high))
	}
	return int(x), nil
}

// Printable returns a string or a number as trimmed text that is safe to show.
func (v *Value) Printable() (string, error) {
	if v.Kind != Text && v.Kind != Number {
		return "", v.MustBe("text in quotes")
	}
	return strings.TrimSpace(source.Printable(v.text)), nil
}

// PrintableLines is [Value.Printable], except that line breaks stay.
func (v *Value) PrintableLines() (string, error) {
	if _, err := v.Printable(); err != nil {
		return "", err
	}
	lines := strings.FieldsFunc(v.text, func(r rune) bool { return strings.ContainsRune("\n\r\u2028\u2029", r) })
	for i, line := range lines {
		lines[i] = source.Printable(line)
	}
	return strings.TrimSpace(strings.Join(lines, "\n")), nil
}

// Is reports whether v is the given word, in any letter case.
func (v *Value) Is(word string) bool {
	return v.Kind == Text && strings.EqualFold(strings.TrimSpace(v.text), word)
}

// Name returns the printable name of a state or an action. The numbers 1 and
// 1.0 and the string "1" are the same name.
func (v *Value) Name() (string, error) {
	if v.Kind == Number {
		if n, err := strconv.ParseInt(v.text, 0, 64); err == nil {
			return strconv.FormatInt(n, 10), nil
		}
		x, err := v.Real()
		return strconv.FormatFloat(x, 'f', -1, 64), err
	}
	name, err := v.Printable()
	switch {
	case err != nil:
		return "", v.MustBe("a name in quotes or a number")
	case name == "":
		return "", v.Errorf("a name cannot be empty")
	case utf8.RuneCountInString(name) > maxNameLength:
		return "", v.Errorf("this name is too long: the limit is %d characters", maxNameLength)
	}
	return norm.NFC.String(name), nil
}

// Bool returns true or false, which may also be in quotes, or written 1 or 0.
func (v *Value) Bool() (bool, error) {
	if word := strings.ToLower(strings.TrimSpace(v.text)); word == "true" || word == "false" {
		return word == "true", nil
	}
	n, err := v.Whole(0, 0, 1)
	if err != nil {
		return false, v.MustBe("true or false")
	}
	return n == 1, nil
}
