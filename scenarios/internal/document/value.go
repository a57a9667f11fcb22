package document

import (
	"slices"
	"strconv"
	"strings"

	"github.com/Qtui/qtui/scenarios/source"
)

// Kind is the type of a [Value].
type Kind uint8

// The kinds of value. Other covers booleans, dates, times and null.
const (
	Table Kind = iota
	List
	Text
	Number
	Other
)

const (
	// smallTable is the size up to which a table is searched without an index.
	smallTable = 8
	// maxQuoted is how many characters of a user's word a message repeats.
	maxQuoted = 40
)

// Value is a node of a document.
type Value struct {
	// Key is the value's key in its table. An item has that of its list.
	Key string
	// Children are a table's entries or a list's items, in the file's order.
	Children []*Value
	Kind     Kind

	origin            origin
	depth             uint8
	keyOffset, offset int
	end               int // the offset after a string
	text              string
	index             map[string]*Value
	doc               *document
}

func (v *Value) newChild(key string, offset int) *Value {
	return &Value{Key: key, Kind: Table, depth: v.depth + 1, keyOffset: offset, offset: offset, doc: v.doc}
}

func (v *Value) adopt(child *Value) {
	v.Children = append(v.Children, child)
	if v.Kind != Table || len(v.Children) <= smallTable {
		return
	}
	if v.index == nil {
		v.index = map[string]*Value{}
	}
	for _, entry := range v.Children[len(v.index):] {
		v.index[entry.Key] = entry
	}
}

func (v *Value) child(key string) *Value {
	if v.index != nil {
		return v.index[key]
	}
	for _, entry := range v.Children {
		if entry.Key == key {
			return entry
		}
	}
	return nil
}

// Line returns the line on which v begins, counting from 1.
func (v *Value) Line() int { return v.doc.line(v.offset) }

// Source returns the name of v's file and its line there, or nothing if it is in no file.
func (v *Value) Source() (file string, line int) {
	if v.doc.lineless {
		return "", 0
	}
	return v.doc.file.Name, v.Line()
}

// Errorf returns an error that points at v.
func (v *Value) Errorf(format string, args ...any) error {
	return v.doc.errorf(v.offset, format, args...)
}

// KeyValue returns v's key as a text of its own, for tables whose keys are names.
func (v *Value) KeyValue() *Value {
	return &Value{Key: "a name", Kind: Text, text: v.Key, keyOffset: v.keyOffset, offset: v.keyOffset, doc: v.doc}
}

// Repeats returns the error for a key that means the same as an earlier one.
func (v *Value) Repeats(first *Value) error {
	return v.KeyValue().Errorf("%s is given twice, first on line %d", quote(v.Key), first.KeyValue().Line())
}

// MustBe returns the error for a value that is not what its key needs.
func (v *Value) MustBe(wanted string) error {
	found := clip(v.text)
	switch v.Kind {
	case Table:
		found = "a table"
	case List:
		found = "a list"
	case Text:
		found = quote(v.text)
	case Number, Other:
	}
	return v.Errorf("%s must be %s, not %s", clip(v.Key), wanted, found)
}

// Fields holds the entries of a table under their proper keys.
type Fields map[string]*Value

// Fields returns the entries of a table that may have only the known keys. A
// key may be in another letter case, and have "-" for "_". A nil v, which is a
// table left out, has no entries.
func (v *Value) Fields(known ...string) (Fields, error) {
	fields := Fields{}
	if v == nil {
		return fields, nil
	}
	if v.Kind != Table {
		return nil, v.MustBe("a table")
	}
	for _, entry := range v.Children {
		key := FieldKey(entry.Key)
		if !slices.Contains(known, key) {
			return nil, v.unknownKey(entry, known)
		}
		if first := fields[key]; first != nil {
			return nil, entry.Repeats(first)
		}
		fields[key] = entry
	}
	return fields, nil
}

// FieldKey returns the proper spelling of a key.
func FieldKey(key string) string {
	return strings.ReplaceAll(strings.ToLower(strings.TrimSpace(key)), "-", "_")
}

func (v *Value) unknownKey(entry *Value, known []string) error {
	where := "at the top of the file"
	if v.depth > 0 {
		where = "in " + v.Key
	}
	hint := source.Suggest(entry.Key, known)
	if hint == "" {
		hint = "; the keys here are " + strings.Join(known, ", ")
	}
	return entry.KeyValue().Errorf("unknown key %s %s%s", quote(entry.Key), where, hint)
}

// Items returns the items of a list. Any other value is a list of itself, and
// nil is an empty one.
func (v *Value) Items() []*Value {
	switch {
	case v == nil:
		return nil
	case v.Kind == List:
		return v.Children
	}
	return []*Value{v}
}

func quote(word string) string { return strconv.Quote(clip(word)) }

func clip(word string) string {
	count := 0
	for offset := range word {
		count++
		if count > maxQuoted {
			return word[:offset] + "…"
		}
	}
	return word
}
