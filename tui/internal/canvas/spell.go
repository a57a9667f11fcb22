package canvas

import (
	"strings"
	"sync/atomic"
	"unicode"
)

// isASCII is kept for the process, as its colour profile is, since all that measures text depends on it.
var isASCII atomic.Bool

// SetASCII says whether the terminal has only ASCII. Text is then spelled out before it is measured or drawn.
func SetASCII(only bool) { isASCII.Store(only) }

// ASCII reports whether the terminal has only ASCII.
func ASCII() bool { return isASCII.Load() }

// words has the characters that are spelled as words.
var words = func() map[rune]string {
	const greek = "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi omicron " +
		"pi rho sigma sigma tau upsilon phi chi psi omega"
	table := map[rune]string{'µ': "mu", 'ϕ': "phi", 'ϵ': "epsilon", 'ℇ': "euler", '√': "sqrt", '↺': "ccw", '↻': "cw"}
	for i, name := range strings.Fields(greek) {
		letter := 'α' + rune(i)
		table[letter], table[unicode.ToUpper(letter)] = name, strings.ToUpper(name[:1])+name[1:]
	}
	return table
}()

// spelled returns text as it is drawn. What one character can stand in for is left to [inASCII].
func spelled(text string) string {
	if !ASCII() || !strings.ContainsFunc(text, func(r rune) bool { return r > unicode.MaxASCII }) {
		return text
	}
	var out strings.Builder
	text = strings.ReplaceAll(text, "↑ and ↓", "up and down") // ^ and v would be other keys
	runes := []rune("\x00" + text + "\x00")
	isAngle := strings.HasSuffix(text, "°") // an arrow before it is a dial's hand
	for i := 1; i < len(runes)-1; i++ {
		before, r, after := runes[i-1], runes[i], runes[i+1]
		standsAlone := before == ' ' && after == ' '
		switch word := words[r]; {
		case word != "":
			out.WriteString(setApart(before, word, after))
		case r == '±':
			out.WriteString("+-")
		case r == '∓':
			out.WriteString("-+")
		case r == '°' && after > ' ':
			out.WriteString("deg")
		case r == '∘':
			out.WriteString(" o ")
		case r == '²':
			out.WriteString("^2")
		case r == '…' && before == ' ':
			out.WriteString("...")
		case r == '…' && before > ' ' && after > ' ':
			out.WriteString("..")
		case r == '·' && before > ' ' && before != '=' && after > ' ':
			out.WriteString("*")
		case r == '·' && standsAlone:
			out.WriteString("-")
		case r == '→' && standsAlone && !isAngle:
			out.WriteString("->")
		case r == '←' && standsAlone && !isAngle:
			out.WriteString("<-")
		default:
			out.WriteRune(r)
		}
	}
	return out.String()
}

// setApart keeps a word from running into the letters beside it.
func setApart(before rune, word string, after rune) string {
	if words[before] == "" && unicode.IsLetter(before) || before == '²' {
		word = " " + word
	}
	if unicode.IsLetter(after) {
		word += " "
	}
	return word
}
