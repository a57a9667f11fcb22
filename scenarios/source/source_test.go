package source

import (
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

func TestDecodeGivesOneForm(t *testing.T) {
	const text = "title = \"Café “€”\"\nhorizon = 2\n"
	for name, saved := range map[string]encoding.Encoding{
		"UTF-8":             encoding.Nop,
		"UTF-8, marked":     unicode.UTF8BOM,
		"UTF-16 LE":         unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM),
		"UTF-16 BE":         unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM),
		"UTF-16 LE, marked": unicode.UTF16(unicode.LittleEndian, unicode.UseBOM),
		"UTF-16 BE, marked": unicode.UTF16(unicode.BigEndian, unicode.UseBOM),
		"UTF-32 LE, marked": utf32.UTF32(utf32.LittleEndian, utf32.UseBOM),
		"Windows-1252":      charmap.Windows1252,
	} {
		for _, newline := range []string{"\n", "\r\n", "\r"} {
			data, err := saved.NewEncoder().String(strings.ReplaceAll(text, "\n", newline))
			if err != nil {
				t.Fatal(err)
			}
			if file, err := Decode("f", []byte(data)); err != nil || file.Text != text {
				t.Errorf("%s with %q: got %q, %v", name, newline, file.Text, err)
			}
		}
	}
}

func TestDecodeKeepsUTF8BesideAStrayByte(t *testing.T) {
	if file, err := Decode("f", []byte("Zoë Müller, caf\xe9")); err != nil || file.Text != "Zoë Müller, café" {
		t.Errorf("got %q, %v", file.Text, err)
	}
}

func TestDecodeRefusesBinaryData(t *testing.T) {
	for _, data := range []string{"\x89PNG\r\n\x1a\n\x00\x00\x00\rIHDR", "\x00\x00\x00\x00", strings.Repeat("a\x01\x02", 50)} {
		if _, err := Decode("f", []byte(data)); err == nil || err.Error() != "f: this is a binary file, not text" {
			t.Errorf("%q: got %v", data, err)
		}
	}
}

func TestRead(t *testing.T) {
	folder := t.TempDir()
	path := filepath.Join(folder, "f")
	if err := os.WriteFile(path, []byte("ab\r\n"), 0o600); err != nil {
		t.Fatal(err)
	}
	if file, err := Read(path, 4); err != nil || file != (File{path, "ab\n"}) {
		t.Errorf("a file at the limit: got %q, %v", file, err)
	}
	for path, want := range map[string]string{
		path:       "the file is too large: the limit is 3 bytes",
		path + "x": "no such file",
		folder:     "this is a folder, not a file",
	} {
		if _, err := Read(path, 3); err == nil || err.Error() != path+": "+want {
			t.Errorf("got %v, want %s", err, want)
		}
	}
	// File modes do not stop root, so this case is not played on a real file.
	if got := explain(&fs.PathError{Err: fs.ErrPermission}); got != "no permission to read this file" {
		t.Errorf("got %q", got)
	}
}

func TestErrorShowsThePlace(t *testing.T) {
	long := strings.Repeat("a", 100) + "X" + strings.Repeat("b", 100)
	for _, test := range []struct {
		text   string
		offset int
		want   string
	}{
		{"a\nbcd\ne", 3, "f:2:2: bad\n  bcd\n   ^"},
		{"a", -1, "f: bad"},
		{"ab", 99, "f:1:3: bad\n  ab\n    ^"},
		{"a\n", 2, "f:2:1: bad"},
		{"\t左x", 4, "f:1:3: bad\n   左x\n     ^"},
		{"\x1b[2Jx", 4, "f:1:5: bad\n  \\x1b[2Jx\n         ^"},
		{long, 100, "f:1:101: bad\n  …" + long[50:124] + "…\n" + strings.Repeat(" ", 53) + "^"},
	} {
		if got := (File{"f", test.text}).Errorf(test.offset, "bad").Error(); got != test.want {
			t.Errorf("got\n%s\nwant\n%s", got, test.want)
		}
	}
	if got := (&Error{Name: "f\a", Line: 3, Cause: "bad", SourceLine: "x"}).Error(); got != "f\\a:3: bad\n  x" {
		t.Errorf("with no column: got %q", got)
	}
}

func TestPrintable(t *testing.T) {
	for text, want := range map[string]string{
		"Café ← 左":           "Café ← 左",
		"a\tb\nc":            "a b c",
		"\x1b]0;x\a":         `\x1b]0;x\a`,
		"\u009b2J\x7f":       `\u009b2J\x7f`,
		"a\u202eb\u2066\x9b": `a\u202eb\u2066` + "\uFFFD",
	} {
		if got := Printable(text); got != want || Printable(got) != got {
			t.Errorf("Printable(%q) = %q, want %q", text, got, want)
		}
	}
}

func TestSuggest(t *testing.T) {
	known := []string{"p", "left", "horizon", "next", "14"}
	for word, want := range map[string]string{
		"lfet": "left", "HORIZON": "horizon", "horizn": "horizon", "next_state": "next",
		"x": "", "gamma": "", "": "", "15": "", strings.Repeat("left", 1<<20): "",
	} {
		if want != "" {
			want = `; did you mean "` + want + `"?`
		}
		if got := Suggest(word, known); got != want {
			t.Errorf("Suggest(%.20q) = %q, want %q", word, got, want)
		}
	}
}
