package document

import (
	"encoding/json"
	"errors"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/Qtui/qtui/scenarios/source"
)

// ParseJSON returns the value that a JSON file holds. It refuses a file of more
// than limit values, lists and objects included, before it makes any.
func ParseJSON(file source.File, limit int) (*Value, error) {
	// Every value but the first follows a comma or an opening bracket.
	if strings.Count(file.Text, ",")+strings.Count(file.Text, "[")+strings.Count(file.Text, "{") >= limit {
		return nil, file.Errorf(-1, "the file holds too many values: the limit is %d", limit)
	}
	// A decoder's tokens do not say where a fault is, so the syntax comes first.
	var fault *json.SyntaxError
	if err := json.Unmarshal([]byte(file.Text), new(json.RawMessage)); errors.As(err, &fault) {
		return nil, jsonSyntaxError(file, fault)
	}
	decoder := json.NewDecoder(strings.NewReader(file.Text))
	decoder.UseNumber()
	root := &Value{Key: "the file", doc: newDocument(file)}
	return root, root.decode(decoder)
}

// decode gives v the kind and the contents of the decoder's next value.
func (v *Value) decode(decoder *json.Decoder) error {
	v.offset = v.doc.nextToken(decoder)
	if err := v.checkDepth(); err != nil {
		return err
	}
	token, err := decoder.Token()
	if err != nil {
		return v.Errorf("invalid JSON: %v", err)
	}
	switch token := token.(type) {
	case json.Delim:
		if token == '[' {
			v.Kind = List
		}
		return v.decodeChildren(decoder)
	case string:
		v.Kind, v.text, v.end = Text, token, int(decoder.InputOffset())
	case json.Number:
		v.Kind, v.text = Number, token.String()
	case bool:
		v.Kind, v.text = Other, strconv.FormatBool(token)
	default:
		v.Kind, v.text = Other, "null"
	}
	return nil
}

// decodeChildren reads the rest of an object or a list, and its closing bracket.
func (v *Value) decodeChildren(decoder *json.Decoder) error {
	for decoder.More() {
		child := v.newChild(v.Key, v.doc.nextToken(decoder))
		if v.Kind == Table {
			key, err := decoder.Token()
			if err != nil {
				return child.Errorf("invalid JSON: %v", err)
			}
			child.Key, _ = key.(string)
			if first := v.child(child.Key); first != nil {
				return child.Repeats(first)
			}
		}
		v.adopt(child)
		if err := child.decode(decoder); err != nil {
			return err
		}
	}
	if _, err := decoder.Token(); err != nil {
		return v.Errorf("invalid JSON: %v", err)
	}
	return nil
}

// nextToken returns the offset of the token that decoder reads next.
func (d *document) nextToken(decoder *json.Decoder) int {
	return len(d.file.Text) - len(strings.TrimLeft(d.file.Text[decoder.InputOffset():], " \t\r\n,:"))
}

func jsonSyntaxError(file source.File, fault *json.SyntaxError) error {
	if strings.TrimSpace(file.Text) == "" {
		return file.Errorf(0, "the file is empty")
	}
	offset := max(int(fault.Offset)-1, 0)
	if strings.Contains(fault.Error(), "unexpected end") {
		return file.Errorf(offset, "the JSON stops short, as it does when json.dump fails on a numpy number")
	}
	rest := file.Text[offset:]
	r, _ := utf8.DecodeRuneInString(rest)
	before := strings.TrimRight(file.Text[:offset], " \t\n")
	cause := "invalid JSON: " + fault.Error()
	switch {
	case strings.ContainsRune("“”„‘’‚«»", r):
		cause = `curly quotes are not JSON: write straight ones, as in "0"`
	case strings.ContainsRune("'(TF", r), strings.HasSuffix(before, "{") && r >= '0' && r <= '9':
		cause = "this is Python's notation, not JSON: save the table with json.dump"
	case strings.ContainsRune("]}", r) && strings.HasSuffix(before, ","):
		cause = "JSON allows no comma before a closing bracket"
	case strings.HasPrefix(rest, "NaN"), strings.HasPrefix(rest, "Infinity"):
		cause = "a number must be finite"
	case strings.HasPrefix(rest, "```"):
		cause = "this is a Markdown code fence, not JSON: remove the line"
	case strings.HasPrefix(rest, "//"), r == '#':
		cause = "JSON has no comments: remove this one"
	case r >= utf8.RuneSelf:
		cause = "invalid JSON: " + strconv.QuoteRuneToASCII(r) + " cannot stand here"
	}
	return file.Errorf(offset, "%s", cause)
}
