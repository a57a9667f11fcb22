package syntax

import (
	"slices"
	"strings"

	"github.com/Qtui/qtui/scenarios/source"
)

// Version 2 starts no statement with one of these words unless it names a gate, and has none of these symbols.
var (
	wordsOf3 = strings.Fields(`qubit bit int uint float angle bool complex array duration stretch const input output let def extern
		for while switch else break continue end return gphase delay box nop cal defcal defcalgrammar`)
	symbolsOf3 = strings.Fields("@ = : ** ++ != < > <= >= && || ! ~ & | % << >>")
)

// VersionOf takes the version line if there is one. Without it, any construct of version 3 makes a file of that version.
func VersionOf(file *source.File) int {
	version := 2
	_ = Catch(func() { // the real reading reports the error
		l := lexer{Place: Place{File: file, Line: 1}}
		gates, before := map[string]bool{}, ";"
		for t := l.next(); t.kind != endOfFile && version == 2; t = l.next() {
			starts := before == ";" || before == "{" || before == "}" || before == ")"
			switch {
			case before == "OPENQASM" && strings.HasPrefix(t.text, "2"):
				return
			case before == "gate" || before == "opaque":
				gates[t.text] = true
			case before == "OPENQASM", t.kind == quoted && t.text == "stdgates.inc", t.kind == word && t.text[0] == '$',
				t.kind == symbol && slices.Contains(symbolsOf3, t.text),
				t.kind == word && starts && before != ")" && !gates[t.text] && slices.Contains(wordsOf3, t.text):
				version = 3
			}
			before = t.text
		}
	})
	return version
}

var otherKeywords = strings.Fields("OPENQASM include gate qreg creg measure reset barrier if in case default ctrl negctrl inv pow void")

// IsKeyword reports whether version 3 reserves a word.
func IsKeyword(word string) bool {
	return slices.Contains(wordsOf3, word) || slices.Contains(otherKeywords, word)
}
