package source

import (
	"fmt"
	"strings"
	"unicode/utf8"

	"github.com/rivo/uniseg"
)

// An excerpt shows this many characters of a long line, so that it fits a
// terminal of 80 columns, and at least excerptAfter of them from the place on.
const (
	excerptLength = 74
	excerptAfter  = 24
)

// Error is a fault at a place in a file. Line and Column count from 1, the
// latter in characters, and are 0 where they are unknown.
type Error struct {
	Name              string
	Line, Column      int
	Cause, SourceLine string
}

// Errorf returns an [*Error] at a byte offset into f.Text. A negative offset
// stands for the file as a whole.
func (f File) Errorf(offset int, format string, args ...any) error {
	err := &Error{Name: f.Name, Cause: fmt.Sprintf(format, args...)}
	if offset < 0 {
		return err
	}
	before := f.Text[:min(offset, len(f.Text))]
	lineStart := strings.LastIndexByte(before, '\n') + 1
	err.Line = strings.Count(before, "\n") + 1
	err.Column = utf8.RuneCountInString(before[lineStart:]) + 1
	err.SourceLine, _, _ = strings.Cut(f.Text[lineStart:], "\n")
	return err
}

// Error returns "name:line:column: cause", then the source line and a caret
// under the place. It is safe to print on a terminal.
func (e *Error) Error() string {
	message := e.Name
	if e.Line > 0 {
		message += fmt.Sprintf(":%d", e.Line)
		if e.Column > 0 {
			message += fmt.Sprintf(":%d", e.Column)
		}
	}
	if message != "" {
		message += ": "
	}
	message = Printable(message + e.Cause)
	if strings.TrimSpace(e.SourceLine) == "" {
		return message
	}
	before, after := e.excerpt()
	message += "\n  " + before + after
	if e.Column > 0 {
		message += "\n  " + strings.Repeat(" ", uniseg.StringWidth(before)) + "^"
	}
	return message
}

// excerpt returns the printable parts of the line before and from the place.
func (e *Error) excerpt() (before, after string) {
	line := []rune(e.SourceLine)
	place := min(max(e.Column-1, 0), len(line))
	end := min(max(place+excerptAfter, excerptLength), len(line))
	start := max(end-excerptLength, 0)
	before, after = Printable(string(line[start:place])), Printable(string(line[place:end]))
	if start > 0 {
		before = "…" + before
	}
	if end < len(line) {
		after += "…"
	}
	return before, after
}
