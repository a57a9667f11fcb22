package circuits

import (
	"context"
	"fmt"
	"iter"
)

// Frame is a node at its place in a circuit.
type Frame struct {
	Node
	// Start is the position just before the node's first gate.
	Start int64
	// Index is the node's place among its siblings. Turns is how many there
	// are if the parent repeats this node, and otherwise 0.
	Index, Turns int64
}

// End returns the position just after the frame's last gate.
func (f Frame) End() int64 { return f.Start + f.Gates() }

// Title returns the node's label and, in a repeat, its turn: "Q_QPE [2/4]".
func (f Frame) Title() string {
	if f.Turns > 1 {
		return fmt.Sprintf("%s [%d/%d]", f.Label(), f.Index+1, f.Turns)
	}
	return f.Label()
}

// Child returns the frame of child i, given the frame's children.
func (f Frame) Child(children Children, i int64) Frame {
	child := Frame{Node: children.At(i), Start: f.Start + children.Start(i), Index: i}
	if children.Repeats() {
		child.Turns = children.Len()
	}
	return child
}

// Path returns the call stack of the gate that comes next at a position: the
// root first and the gate last. At the circuit's end it is the root alone.
func (c *Circuit) Path(position int64) []Frame {
	path := []Frame{{Node: c.Root}}
	for frame := path[0]; !frame.IsGate() && position >= 0 && position < frame.End(); {
		children := frame.Children()
		frame = frame.Child(children, children.Holding(position-frame.Start))
		path = append(path, frame)
	}
	return path
}

// All yields the gates of n in order.
func (n Node) All() iter.Seq[Gate] { return func(yield func(Gate) bool) { n.yieldGates(yield) } }

func (n Node) yieldGates(yield func(Gate) bool) bool {
	if n.IsGate() {
		return yield(n.Gate())
	}
	if n.Gates() == 0 {
		return true
	}
	children := n.Children()
	for i := range children.Len() {
		if !children.At(i).yieldGates(yield) {
			return false
		}
	}
	return true
}

// Search describes a look through a circuit for the nearest matching node.
type Search struct {
	// From and To bound the positions looked at, and both are included. The
	// search runs backward if To is less than From.
	From, To int64
	// AtEnd places a node at its end rather than at its start.
	AtEnd bool
	// Match is given a node's call stack, with the node last. Its answer must
	// not depend on which turn of a repeat the node lies in.
	Match func(path []Frame) bool
}

// Find returns the matching node nearest to search.From. A repeat costs at
// most two turns, however many it has. The error is that of ctx.
func (c *Circuit) Find(ctx context.Context, search Search) (found Frame, ok bool, err error) {
	f := finder{Search: search, done: ctx.Done(), low: min(search.From, search.To), high: max(search.From, search.To)}
	found, ok = f.within([]Frame{{Node: c.Root}})
	return found, ok, ctx.Err()
}

type finder struct {
	Search
	done      <-chan struct{}
	low, high int64
}

func (f *finder) within(path []Frame) (Frame, bool) {
	frame := path[len(path)-1]
	place := frame.Start
	if f.AtEnd {
		place = frame.End()
	}
	matches := place >= f.low && place <= f.high && f.Match(path)
	// A block's own place is nearer than those of its children, or else farther.
	if nearer := f.AtEnd == (f.To < f.From); matches && nearer {
		return frame, true
	}
	if found, ok := f.amongChildren(path); ok {
		return found, true
	}
	return frame, matches
}

func (f *finder) amongChildren(path []Frame) (Frame, bool) {
	frame := path[len(path)-1]
	if frame.IsGate() {
		return Frame{}, false
	}
	children := frame.Children()
	i, step := int64(0), int64(1)
	if f.To < f.From {
		i, step = min(children.Holding(f.high-frame.Start), children.Len()-1), -1
	} else if f.low > frame.Start {
		i = children.Holding(f.low - frame.Start - 1)
	}
	for ; i >= 0 && i < children.Len(); i += step {
		select {
		case <-f.done:
			return Frame{}, false
		default:
		}
		child := frame.Child(children, i)
		if child.Start > f.high || child.End() < f.low {
			break
		}
		if found, ok := f.within(append(path, child)); ok {
			return found, true
		}
		if children.Repeats() && child.Start >= f.low && child.End() <= f.high {
			break // a whole turn had no match, so no other has
		}
	}
	return Frame{}, false
}
