package cli

import (
	"bufio"
	"bytes"
	"encoding/json"
	"fmt"
	"io"
	"iter"
	"slices"
)

// jsonStream writes JSON piece by piece, so that a long list is never held in memory. It
// spells everything as [printJSON] does. After its first error it writes nothing more.
type jsonStream struct {
	out *bufio.Writer
	// encoder writes one piece at a time to piece.
	encoder *json.Encoder
	piece   bytes.Buffer
	// needsComma is set after a value, and clear after a key or an opening bracket.
	needsComma bool
	err        error
}

// streamJSON prints one object, whose members write gives, and a line end.
func streamJSON(w io.Writer, write func(*jsonStream)) error {
	j := &jsonStream{out: bufio.NewWriterSize(w, 64<<10)}
	j.encoder = json.NewEncoder(&j.piece)
	j.encoder.SetEscapeHTML(false)
	j.object(func() { write(j) })
	j.writeByte('\n')
	if j.err != nil {
		return j.err
	}
	return j.out.Flush()
}

// streamList writes a member that is a list. write is to write one value, object or list for each item.
func streamList[Item any](j *jsonStream, key string, items iter.Seq[Item], write func(Item)) {
	j.key(key)
	j.list(func() {
		for item := range items {
			write(item)
			if j.err != nil {
				return
			}
		}
	})
}

// streamNumbers writes a member that is a list of numbers, faster than [streamList] would.
func streamNumbers(j *jsonStream, key string, numbers []float64) {
	streamList(j, key, slices.Chunk(numbers, 1024), func(chunk []float64) { j.add(bytes.Trim(j.encode(chunk), "[]")) })
}

// object writes braces around the members that write gives.
func (j *jsonStream) object(write func()) { j.enclose('{', '}', write) }

// list writes brackets around the values that write gives.
func (j *jsonStream) list(write func()) { j.enclose('[', ']', write) }

// key begins a member. A value, an object or a list must follow.
func (j *jsonStream) key(name string) {
	j.value(name)
	j.writeByte(':')
	j.needsComma = false
}

// value writes anything that encoding/json takes.
func (j *jsonStream) value(value any) { j.add(j.encode(value)) }

// member writes a key and its value.
func (j *jsonStream) member(key string, value any) {
	j.key(key)
	j.value(value)
}

// members writes the fields of a struct as members of the object that is open.
func (j *jsonStream) members(fields any) {
	encoded := j.encode(fields)
	inside, isObject := bytes.CutPrefix(encoded, []byte("{"))
	if !isObject {
		j.fail(fmt.Errorf("a %T has no members", fields))
	} else if len(inside) > 1 {
		j.add(inside[:len(inside)-1])
	}
}

// fail ends the stream with an error, unless that is nil or there has been one.
// The object is left open, so that no reader can take it for whole.
func (j *jsonStream) fail(err error) {
	if j.err == nil {
		j.err = err
	}
}

func (j *jsonStream) enclose(opening, closing byte, write func()) {
	j.add([]byte{opening})
	j.needsComma = false
	write()
	j.writeByte(closing)
	j.needsComma = true
}

// encode returns bytes that are valid until its next call.
func (j *jsonStream) encode(value any) []byte {
	j.piece.Reset()
	j.fail(j.encoder.Encode(value))
	return bytes.TrimSuffix(j.piece.Bytes(), []byte("\n"))
}

// add writes some text, after a comma if it needs one.
func (j *jsonStream) add(text []byte) {
	if j.needsComma {
		j.writeByte(',')
	}
	if j.err == nil {
		_, j.err = j.out.Write(text)
	}
	j.needsComma = true
}

func (j *jsonStream) writeByte(b byte) {
	if j.err == nil {
		j.err = j.out.WriteByte(b)
	}
}
