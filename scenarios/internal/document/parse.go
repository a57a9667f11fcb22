// Package document reads TOML or JSON into a tree whose values know their place in the
// file, so that a fault found long after parsing still names its line.
//
// The methods of [Value] convert leniently where the meaning is plain, such as
// 2.0 for 2, and return a positioned error where it is not.
package document

import (
	"sort"
	"strings"

	"github.com/pelletier/go-toml/v2/unstable"

	"github.com/Qtui/qtui/scenarios/source"
)

// maxDepth bounds nesting. A scenario needs five levels.
const maxDepth = 16

// origin says how a table or list came to be, which decides what TOML lets
// later lines add to it.
type origin uint8

const (
	literal origin = iota // written out as a value, and closed
	implied               // passed through by a longer header
	headed                // opened by [header] or [[header]]
	dotted                // passed through by a dotted key
)

// document is what the values of one file share.
type document struct {
	file     source.File
	newlines []int // their offsets
	// lineless marks text that is in no file, whose faults have a name and no line.
	lineless bool
}

func newDocument(file source.File) *document {
	doc := &document{file: file, newlines: make([]int, 0, strings.Count(file.Text, "\n"))}
	for offset := range len(file.Text) {
		if file.Text[offset] == '\n' {
			doc.newlines = append(doc.newlines, offset)
		}
	}
	return doc
}

func (d *document) line(offset int) int { return sort.SearchInts(d.newlines, offset) + 1 }

func (d *document) errorf(offset int, format string, args ...any) error {
	if d.lineless {
		offset = -1
	}
	return d.file.Errorf(offset, format, args...)
}

// Parse returns the top-level table of file. Its own keys are put in lower
// case, so [MDP] and [[mdp.transitions]] speak of the same table.
func Parse(file source.File) (*Value, error) { return newDocument(file).parse() }

func (d *document) parse() (*Value, error) {
	data := []byte(d.file.Text)
	root := &Value{Kind: Table, doc: d, origin: headed}

	var parser unstable.Parser
	parser.Reset(data)
	for section := root; parser.NextExpression(); {
		var err error
		if node := parser.Expression(); node.Kind == unstable.KeyValue {
			err = section.assign(node)
		} else {
			section, err = root.openSection(node)
		}
		if err != nil {
			return nil, err
		}
	}
	if err := parser.Error(); err != nil {
		return nil, d.syntaxError(data, err)
	}
	return root, nil
}

// openSection returns the table that a header begins.
func (v *Value) openSection(header *unstable.Node) (*Value, error) {
	parent, table, err := v.descend(header, implied)
	if err != nil {
		return nil, err
	}
	table.origin = headed
	existing := parent.child(table.Key)
	if header.Kind == unstable.ArrayTable {
		if existing == nil {
			existing = parent.newChild(table.Key, table.keyOffset)
			existing.Kind, existing.origin = List, headed
			parent.adopt(existing)
		}
		if existing.Kind != List || existing.origin != headed {
			return nil, table.Repeats(existing)
		}
		existing.adopt(table)
		return table, nil
	}
	switch {
	case existing == nil:
		parent.adopt(table)
		return table, nil
	case existing.origin == implied:
		existing.origin = headed
		return existing, nil
	}
	return nil, table.Repeats(existing)
}

// assign adds a key and its value to the table v.
func (v *Value) assign(pair *unstable.Node) error {
	parent, value, err := v.descend(pair, dotted)
	if err != nil {
		return err
	}
	if existing := parent.child(value.Key); existing != nil {
		return value.Repeats(existing)
	}
	parent.adopt(value)
	return value.fill(pair.Value())
}

// descend follows the dotted key of node, and makes the tables on the way. It
// returns the last of them, and a new child for it that is not yet adopted.
func (v *Value) descend(node *unstable.Node, making origin) (parent, child *Value, err error) {
	parent = v
	for keys := node.Key(); keys.Next(); {
		key := string(keys.Node().Data)
		if parent.depth == 0 {
			key = strings.ToLower(key)
		}
		child = parent.newChild(key, int(keys.Node().Raw.Offset))
		if err := child.checkDepth(); err != nil {
			return nil, nil, err
		}
		if keys.IsLast() {
			break
		}
		switch existing := parent.child(key); {
		case existing == nil:
			child.origin = making
			parent.adopt(child)
			parent = child
		case existing.origin == literal, making == dotted && existing.origin == headed:
			return nil, nil, child.Repeats(existing)
		case existing.Kind == List:
			parent = existing.Children[len(existing.Children)-1]
		default:
			parent = existing
		}
	}
	return parent, child, nil
}

// fill gives v the kind and the contents of node.
func (v *Value) fill(node *unstable.Node) error {
	if node.Raw.Length > 0 { // an array has no range, and keeps the place of its key
		v.offset = int(node.Raw.Offset)
	}
	if err := v.checkDepth(); err != nil {
		return err
	}
	v.text = string(node.Data)
	switch node.Kind {
	case unstable.InlineTable:
		for pairs := node.Children(); pairs.Next(); {
			if err := v.assign(pairs.Node()); err != nil {
				return err
			}
		}
	case unstable.Array:
		v.Kind = List
		for items := node.Children(); items.Next(); {
			item := v.newChild(v.Key, v.offset)
			v.adopt(item)
			if err := item.fill(items.Node()); err != nil {
				return err
			}
		}
	case unstable.String:
		v.Kind, v.end = Text, v.offset+int(node.Raw.Length)
	case unstable.Integer, unstable.Float:
		v.Kind = Number
	default:
		v.Kind = Other
	}
	return nil
}

func (v *Value) checkDepth() error {
	if v.depth > maxDepth {
		return v.Errorf("tables and lists are nested more than %d deep", maxDepth)
	}
	return nil
}
