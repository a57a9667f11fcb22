package driver

import (
	"context"
	"fmt"
	"io"
	"strings"

	"github.com/Qtui/qtui/circuits"
	"github.com/Qtui/qtui/circuits/qasm"
	"github.com/Qtui/qtui/sim/debug"
	"github.com/Qtui/qtui/tui/internal/document"
)

// Export writes one of a document's circuits as OpenQASM, with the assertions that
// fall within it. It returns a warning for each one that it leaves out.
func Export(ctx context.Context, w io.Writer, d *document.Document, choice document.Choice, format qasm.Format) ([]string, error) {
	session, err := openUnsimulated(d, choice)
	if err != nil {
		return nil, err
	}
	if d.QASM != nil {
		return nil, qasm.ExportReworded(w, session.Circuit(), format, rewording(session, format))
	}
	var warnings []string
	marked := *session.Circuit()
	for _, a := range d.Assertions() {
		root, err := withAssertion(ctx, session, marked.Root, a)
		if ctx.Err() != nil {
			return nil, ctx.Err()
		}
		if err != nil {
			cause, _, _ := strings.Cut(err.Error(), "\n")
			warnings = append(warnings, fmt.Sprintf("the assertion on line %d is left out: %s", a.Line, cause))
			continue
		}
		marked.Root = root
	}
	return warnings, qasm.Export(w, &marked, format)
}

// rewording spells out ^ where a file of version 3 is written as version 2.
func rewording(session *debug.Session, format qasm.Format) func(string) string {
	return func(that string) string {
		if format != qasm.QASM2 || session.Circuit().QASMVersion < 3 || !strings.Contains(that, "^") {
			return that
		}
		portable, err := session.Portable(that)
		if err != nil {
			return that // it does not compile, and check will say so of either file
		}
		return portable
	}
}

func withAssertion(ctx context.Context, session *debug.Session, root circuits.Node, a debug.Assertion) (circuits.Node, error) {
	position, err := debug.Locate(ctx, session.Circuit(), a.After)
	if err != nil {
		return root, err
	}
	that, err := session.Portable(a.That)
	if err != nil {
		return root, err
	}
	return inserted(root, position, circuits.Sequence(circuits.Info{Kind: circuits.AssertionBlock, About: that}))
}

// mostCopied bounds the children of a block that an assertion is put into. An export has no room for more.
const mostCopied = 1 << 21

// inserted returns a block with a mark after some of its gates, as far out as it can stand.
func inserted(block circuits.Node, offset int64, mark circuits.Node) (circuits.Node, error) {
	children := block.Children()
	if !children.Repeats() && children.Len() > mostCopied {
		return block, fmt.Errorf("it lies inside %s, which is too long to write out", block.Label())
	}
	holder := children.Holding(offset)
	parts := stretch(children, 0, holder)
	if inside := offset - children.Start(holder); inside > 0 {
		child, err := inserted(children.At(holder), inside, mark)
		if err != nil {
			return block, err
		}
		parts = append(parts, child)
		holder++
	} else {
		parts = append(parts, mark)
	}
	parts = append(parts, stretch(children, holder, children.Len())...)

	info := block.Info()
	if block.Inverted() { // the children carry the inversion
		info = circuits.Info{Name: debug.Name(block), About: info.Undo}
	}
	return circuits.Sequence(info, parts...), nil
}

// stretch returns the children from one index up to another. Turns of a repeat stay a repeat.
func stretch(children circuits.Children, from, to int64) (nodes []circuits.Node) {
	if children.Repeats() && from < to {
		return []circuits.Node{circuits.Repeat(circuits.Info{}, to-from, children.At(from))}
	}
	for i := from; i < to; i++ {
		nodes = append(nodes, children.At(i))
	}
	return nodes
}
