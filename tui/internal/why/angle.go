package why

import (
	"fmt"
	"math"
	"regexp"
	"strconv"
	"strings"
	"unicode"

	"github.com/Qtui/qtui/circuits/qasm"
	"github.com/Qtui/qtui/scenarios/source"
)

// angleStep is the distance between the angles that are tried blindly.
const angleStep = math.Pi / 8

// spelled writes an angle as a person would, to within a tolerance: as a fraction of pi if it is a plain one.
func spelled(radians, tolerance float64) string {
	const plainest, finest = 16, 1 << 12
	if math.Abs(radians) <= tolerance {
		return "0"
	}
	for below := 1; below <= finest; {
		above := math.Round(radians / math.Pi * float64(below))
		// The finer a fraction, the likelier it is to lie near by chance.
		if math.Abs(above*math.Pi/float64(below)-radians) <= max(tolerance/float64(below), min(tolerance, 1e-9)) {
			return fractionOfPi(int(above), below)
		}
		if below < plainest {
			below++
		} else {
			below *= 2
		}
	}
	return decimal(radians, tolerance)
}

func fractionOfPi(above, below int) string {
	text := fmt.Sprintf("%d*pi", above)
	if above == 1 || above == -1 {
		text = strings.Replace(text, "1*", "", 1)
	}
	if below > 1 {
		text += fmt.Sprintf("/%d", below)
	}
	return text
}

// decimal writes a number with the fewest decimals that keep it within a tolerance.
func decimal(number, tolerance float64) string {
	for decimals := range 16 {
		text := strconv.FormatFloat(number, 'f', decimals, 64)
		if back, _ := strconv.ParseFloat(text, 64); math.Abs(back-number) <= tolerance {
			return text
		}
	}
	return strconv.FormatFloat(number, 'f', -1, 64)
}

// isRound reports whether an angle's text is short enough to have been chosen by a person.
func isRound(text string) bool { return !manyDigits.MatchString(text) }

// isFormula reports whether an angle's text names a parameter, a variable or a function.
func isFormula(text string) bool {
	beginsName := func(r rune) bool { return unicode.IsLetter(r) || r == '_' }
	return strings.ContainsFunc(piOrExponent.ReplaceAllString(text, ""), beginsName)
}

var (
	piOrExponent = regexp.MustCompile(`\bpi\b|π|[\d.][eE][-+]?\d`)
	manyDigits   = regexp.MustCompile(`\d{4}`)
	oneTerm      = regexp.MustCompile(`^-?[^-+]*$`)
	endsInOver   = regexp.MustCompile(`^(.*/ ?)(\d{1,9})$`)
)

// constantOf returns the value of an angle's text, unless it names a variable or a parameter.
func constantOf(text string, version int) (float64, bool) {
	program := fmt.Sprintf("OPENQASM %d.0; qreg q_[1]; rz(%s) q_[0];", version, text)
	parsed, err := qasm.Parse(source.File{Text: program}, qasm.Options{})
	if err != nil || parsed.Circuit.Gates() != 1 {
		return 0, false
	}
	path := parsed.Circuit.Path(0)
	return path[len(path)-1].Gate().Angles[0], true
}

// slips returns an angle's text with the usual slips undone: the other sign, half of it, and twice.
func slips(text string) []string {
	if number, err := strconv.ParseFloat(text, 64); err == nil && !isFormula(text) {
		return []string{decimal(-number, 0), decimal(number/2, 0), decimal(2*number, 0)}
	}
	if !oneTerm.MatchString(text) {
		text = "(" + text + ")"
	}
	size, isNegative := strings.CutPrefix(text, "-")
	negated, doubled, halved := "-"+text, "2*"+text, text+"/2"
	if isNegative {
		negated, doubled = size, "-2*"+size
	}
	if parts := endsInOver.FindStringSubmatch(text); parts != nil {
		below, _ := strconv.Atoi(parts[2])
		halved = parts[1] + strconv.Itoa(2*below)
		if below == 2 {
			doubled = strings.TrimRight(parts[1], "/ ")
		} else if below%2 == 0 {
			doubled = parts[1] + strconv.Itoa(below/2)
		}
	}
	if rest, isDouble := strings.CutPrefix(text, "2*"); isDouble {
		halved = rest
	}
	return []string{negated, halved, doubled}
}
