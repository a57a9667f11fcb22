package document

import (
	"strings"

	"github.com/Qtui/qtui/scenarios/source"
)

// Text returns an OpenQASM file as it was read.
func (d *Document) Text() source.File {
	return source.File{Name: d.Source, Text: strings.Join(d.Lines, "\n") + "\n"}
}

// WithText returns an OpenQASM document as it would be if its file held another text. Nothing is written.
func (d *Document) WithText(text string) (*Document, error) {
	return fromQASM(source.File{Name: d.Source, Text: text}, d.Options)
}
