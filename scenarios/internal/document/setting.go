package document

import (
	"slices"
	"strings"

	"github.com/Qtui/qtui/scenarios/source"
)

// Setting is a KEY=VALUE that takes the place of an entry in a file. A fault in it
// is reported under its name, with no line.
type Setting struct {
	// Path is the dotted key, taken apart.
	Path []string
	// Value is nil where nothing follows the "=".
	Value *Value

	doc *document
}

// NewTable returns the empty top-level table of a file that has no text.
func NewTable(name string) *Value {
	return &Value{Kind: Table, doc: &document{file: source.File{Name: name}, lineless: true}}
}

// ParseSetting reads KEY=VALUE. The value is TOML, or else a string without its quotes.
func ParseSetting(name, text string) (Setting, error) {
	s := Setting{doc: &document{file: source.File{Name: name}, lineless: true}}
	path, written, found := splitSetting(strings.ToValidUTF8(text, "\uFFFD"))
	switch {
	case !found || slices.Contains(path, ""):
		return s, s.Errorf("write KEY=VALUE, such as mdp.horizon=20")
	case len(path) > maxDepth:
		return s, s.Errorf("tables and lists are nested more than %d deep", maxDepth)
	}
	s.Path = path
	if written == "" {
		return s, nil
	}
	var err error
	s.Value, err = s.parseValue(written)
	return s, err
}

// splitSetting cuts the key at each "." and at the first "=" that stand outside quotes.
func splitSetting(text string) (path []string, value string, found bool) {
	var key strings.Builder
	var openQuote rune
	for offset, r := range text {
		switch {
		case openQuote != 0 && r == openQuote:
			openQuote = 0
		case openQuote != 0:
			key.WriteRune(r)
		case r == '"' || r == '\'':
			openQuote = r
		case r == '.':
			path = append(path, strings.TrimSpace(key.String()))
			key.Reset()
		case r == '=':
			return append(path, strings.TrimSpace(key.String())), strings.TrimSpace(text[offset+1:]), true
		default:
			key.WriteRune(r)
		}
	}
	return nil, "", false
}

// parseValue takes true and 2024-01-01 for strings, since no key holds a boolean or a date.
func (s Setting) parseValue(written string) (*Value, error) {
	s.doc.file.Text = "value = " + written
	root, err := s.doc.parse()
	alone := err == nil && len(root.Children) == 1
	if !strings.ContainsAny(written[:1], `[{"'`) {
		if alone && root.Children[0].Kind == Number && root.Children[0].text == written {
			return root.Children[0], nil
		}
		return &Value{Kind: Text, text: written, end: len(s.doc.file.Text), doc: s.doc}, nil
	}
	if err != nil {
		return nil, err
	}
	if !alone {
		return nil, s.Errorf("give one value")
	}
	return root.Children[0], nil
}

// Errorf returns an error that names the setting.
func (s Setting) Errorf(format string, args ...any) error { return s.doc.errorf(0, format, args...) }

// Entry returns the entry of a table whose key is the same as key to [Value.Fields].
// It returns nil if there is none, or if v is nil or no table.
func (v *Value) Entry(key string) *Value {
	if v == nil || v.Kind != Table {
		return nil
	}
	for _, entry := range v.Children {
		if FieldKey(entry.Key) == FieldKey(key) {
			return entry
		}
	}
	return nil
}

// Remove takes an entry out of a table. Either may be nil.
func (v *Value) Remove(entry *Value) {
	if v == nil || entry == nil {
		return
	}
	v.Children = slices.DeleteFunc(v.Children, func(child *Value) bool { return child == entry })
	v.index = nil
}

// Apply puts the setting's value into the top-level table root, or with no value, removes
// the entry. A number or a string on the way becomes a table. The first fields keys of the
// path match as in [Value.Fields]. Any others are names, and match exactly.
func (s Setting) Apply(root *Value, fields int) error {
	table := root
	for depth, key := range s.Path {
		entry := table.child(key)
		if depth < fields {
			entry = table.Entry(key)
		}
		last := depth == len(s.Path)-1
		switch {
		case !last && entry != nil && entry.Kind == List:
			return s.Errorf("%s is a list, which can only be set as a whole", clip(key))
		case !last && entry != nil && entry.Kind == Table:
			table = entry
		case !last && s.Value == nil:
			return nil
		case !last:
			inner := &Value{Key: key, Kind: Table, depth: table.depth + 1, doc: s.doc}
			table.Remove(entry)
			table.adopt(inner)
			table = inner
		default:
			table.Remove(entry)
		}
	}
	if s.Value != nil {
		s.Value.rename(s.Path[len(s.Path)-1])
		table.adopt(s.Value)
	}
	return nil
}

// rename gives v a key, which the items of a list share.
func (v *Value) rename(key string) {
	v.Key = key
	if v.Kind == List {
		for _, item := range v.Children {
			item.rename(key)
		}
	}
}

// SetText adds a string to the table v, under a path of new keys.
func (v *Value) SetText(text string, path ...string) {
	for _, key := range path {
		child := v.newChild(key, 0)
		v.adopt(child)
		v = child
	}
	v.Kind, v.text = Text, text
}
