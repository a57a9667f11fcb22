package document

import (
	"errors"
	"regexp"
	"strings"

	"github.com/pelletier/go-toml/v2/unstable"
)

const decimalCommaCause = "a number cannot hold a comma: write a decimal point, as in 0.5, and no thousands separator"

// slipReach is how many bytes on each side of a fault are searched for a slip.
const slipReach = 256

// slip is a common mistake that breaks TOML. Its pattern is matched against the
// line with a NUL where the parser stopped, and its group marks the fault.
type slip struct {
	pattern, cause string
}

var slips = []slip{
	{`\x00([“”„‘’‚«»])|["'][^"']*([“”‘’])[^"']*\x00$`,
		`curly quotes are not TOML: write straight ones, as in "left"`},
	// In an inline table the parser takes the digits after the comma for a key.
	{`\d\x00(,)\d|=\s*[+-]?\d+(,)\d[\deE.,+-]*\s*\x00`, decimalCommaCause},
	{`\x00([−–—])`, `this dash is not a minus sign: write "-"`},
	{`\x00([\x{a0}\x{2000}-\x{200b}\x{202f}\x{3000}\x{feff}])`,
		"this is a no-break or invisible space: write an ordinary one"},
	{`\d\s*\x00(/)\s*\d`, `a fraction needs quotes, as in "2/3"`},
	{`[=,\[]\s*[+-]?\x00(\.)\d`, "a number needs a digit before its point, as in 0.5"},
	{`\x00(\*)\s*=`, `the key * needs quotes: write "*"`},
	{"^\\s*\x00(```)", "this is a Markdown code fence, not TOML: remove the line"},
	{`=\s*(?:\[[^=]*)?\x00(\pL)`, `text needs quotes, as in "left"`},
}

// syntaxError words a parser's error. data is the slice that the parser read.
func (d *document) syntaxError(data []byte, err error) error {
	var fault *unstable.ParserError
	if !errors.As(err, &fault) {
		return d.errorf(-1, "invalid TOML: %v", err)
	}
	// The highlight is a part of data, so their capacities give its offset.
	offset := min(max(cap(data)-cap(fault.Highlight), 0), len(data))
	start := strings.LastIndexByte(d.file.Text[:offset], '\n') + 1
	start = max(start, offset-slipReach)
	rest, _, _ := strings.Cut(d.file.Text[offset:min(offset+slipReach, len(data))], "\n")
	marked := d.file.Text[start:offset] + "\x00" + rest

	for _, s := range slips {
		groups := regexp.MustCompile(s.pattern).FindStringSubmatchIndex(marked)
		for i := 2; i < len(groups); i += 2 {
			if groups[i] >= 0 {
				return d.errorf(min(start+groups[i], offset), "%s", s.cause)
			}
		}
	}
	return d.errorf(offset, "invalid TOML: %s", fault.Message)
}
