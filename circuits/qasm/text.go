package qasm

import (
	"iter"
	"strings"

	"github.com/Qtui/qtui/circuits"
	"github.com/Qtui/qtui/circuits/qasm/internal/syntax"
	"github.com/Qtui/qtui/scenarios/source"
)

// Statement is the text that a node comes from.
type Statement struct {
	// File is the main file or one that it includes, and Offset where Text starts in it, in bytes.
	File   source.File
	Offset int
	// Text ends with the semicolon, or before a body in braces.
	Text string
}

// Position returns where the statement starts, counted from 1, the column in characters. It reads the file up to there.
func (s Statement) Position() (line, column int) {
	return 1 + strings.Count(s.File.Text[:s.Offset], "\n"), syntax.Place{File: &s.File, Offset: s.Offset}.Column()
}

// Statement returns that of a node of the program's circuit. The root has none, and nor has an assertion or a part of a built-in gate.
func (p *Program) Statement(n circuits.Node) (Statement, bool) {
	if p.sources == nil {
		return Statement{}, false
	}
	file, offset := p.sources.Find(n.Place())
	if file == nil {
		return Statement{}, false
	}
	return Statement{File: *file, Offset: offset, Text: syntax.StatementAt(file, offset)}, true
}

// Class is what a piece of text is to a reader.
type Class = syntax.Class

// The classes of text. An AssertionText is a comment that is checked.
const (
	CodeText      = syntax.Code
	KeywordText   = syntax.Keyword
	ConstantText  = syntax.Constant
	CommentText   = syntax.Comment
	AssertionText = syntax.Assertion
)

// Pieces splits the start of a line of the main file by class, in a time that does not depend on the rest of
// the file. The line's number tells whether it starts in a comment. It is 0 for text that starts with a statement.
func (p *Program) Pieces(line int, text string) iter.Seq2[Class, string] {
	return func(yield func(Class, string) bool) {
		inComment := p.sources != nil && p.sources.Comments.Cover(line)
		for rest := text; rest != ""; inComment = false {
			class, length := syntax.Classify(rest, inComment)
			if !yield(class, rest[:length]) {
				return
			}
			rest = rest[length:]
		}
	}
}
