package source

import (
	"bytes"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

// sampleSize is how many bytes are examined to guess what a file is.
const sampleSize = 4096

// Decode turns saved bytes into UTF-8 with "\n" line ends and no byte-order
// mark. It reads UTF-8, UTF-16 with or without a mark, and UTF-32 with one. It
// takes other text for Windows-1252, and refuses binary data.
func Decode(name string, data []byte) (File, error) {
	decoded, err := detect(data).NewDecoder().Bytes(data)
	if err != nil || isBinary(decoded) {
		return File{}, &Error{Name: name, Cause: "this is a binary file, not text"}
	}
	text := strings.TrimLeft(mendStrayBytes(decoded), "\uFEFF")
	text = strings.TrimSuffix(text, "\x1a") // the end-of-file mark of DOS
	if strings.Contains(text, "\r") {
		text = strings.NewReplacer("\r\r\n", "\n", "\r\n", "\n", "\r", "\n").Replace(text)
	}
	return File{Name: name, Text: text}, nil
}

func detect(data []byte) encoding.Encoding {
	marked := func(mark string) bool { return bytes.HasPrefix(data, []byte(mark)) }
	// In UTF-16, every other byte of ASCII is zero.
	var zeros [2]int
	sample := data[:min(len(data), sampleSize)]
	for i, b := range sample {
		if b == 0 {
			zeros[i%2]++
		}
	}
	zeroAt := func(parity int) bool { return zeros[parity] > len(sample)/8+4*zeros[1-parity] }

	switch {
	case marked("\xff\xfe\x00\x00"), marked("\x00\x00\xfe\xff"):
		return utf32.UTF32(utf32.BigEndian, utf32.UseBOM)
	case marked("\xff\xfe"), marked("\xfe\xff"), zeroAt(0):
		return unicode.UTF16(unicode.BigEndian, unicode.UseBOM)
	case zeroAt(1):
		return unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)
	case marked("\xef\xbb\xbf"), isMostlyUTF8(data):
		return encoding.Nop
	}
	return charmap.Windows1252
}

// isMostlyUTF8 reports whether data has at least as many characters of several
// bytes as it has stray bytes. Windows-1252 seldom forms one by chance.
func isMostlyUTF8(data []byte) bool {
	balance := 0
	for len(data) > 0 {
		r, size := utf8.DecodeRune(data)
		if size > 1 {
			balance++
		} else if r == utf8.RuneError {
			balance--
		}
		data = data[size:]
	}
	return balance >= 0
}

// mendStrayBytes reads the bytes that are not UTF-8 as Windows-1252, which is
// what a second editor leaves in a UTF-8 file.
func mendStrayBytes(data []byte) string {
	if utf8.Valid(data) {
		return string(data)
	}
	var text strings.Builder
	text.Grow(len(data))
	for len(data) > 0 {
		r, size := utf8.DecodeRune(data)
		if size == 1 {
			r = charmap.Windows1252.DecodeByte(data[0])
		}
		text.WriteRune(r)
		data = data[size:]
	}
	return text.String()
}

// isBinary reports whether text holds a NUL, or more control characters than a
// slip of the keyboard explains.
func isBinary(text []byte) bool {
	sample := text[:min(len(text), sampleSize)]
	controls := 0
	for _, b := range sample {
		if b < ' ' && strings.IndexByte("\t\n\f\r\x1b", b) < 0 {
			controls++
		}
	}
	return controls > 4+len(sample)/32 || bytes.IndexByte(text, 0) >= 0
}
