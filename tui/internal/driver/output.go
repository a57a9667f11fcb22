package driver

import (
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"

	"github.com/Qtui/qtui/tui/internal/document"
	"github.com/Qtui/qtui/tui/internal/wholefile"
)

// Output is a file that the user has asked for.
type Output struct {
	Path string
	// Force lets it replace a file that qtui did not write.
	Force bool
}

// newOutput reads a file's name, which may be in quotes or start with ~/.
func newOutput(name string, force bool) Output {
	if len(name) > 2 && name[0] == name[len(name)-1] && strings.ContainsAny(name[:1], `"'`) {
		name = name[1 : len(name)-1]
	}
	if home, err := os.UserHomeDir(); err == nil && strings.HasPrefix(name, "~/") {
		name = filepath.Join(home, name[2:])
	}
	return Output{name, force}
}

func picturing(force bool) func(string) (View, error) {
	return func(name string) (View, error) {
		picture := Picture{newOutput(name, force)}
		if !picture.IsSVG() && !strings.EqualFold(filepath.Ext(picture.Path), ".txt") {
			return nil, fmt.Errorf("a picture's name ends in .svg or .txt, and %q does not", picture.Path)
		}
		return picture, nil
	}
}

// IsSVG tells a drawing from plain text.
func (p Picture) IsSVG() bool { return strings.EqualFold(filepath.Ext(p.Path), ".svg") }

// Write writes the file whole, and says what it did. It never replaces a file of the open
// document, which may be nil, and only by force one that does not start with the signature.
func (o Output) Write(open *document.Document, signature, text string) (said string, err error) {
	old, err := os.Stat(o.Path)
	if err != nil || !old.Mode().IsRegular() {
		return "Wrote " + o.Path, wholefile.WriteText(o.Path, text)
	}
	if open != nil {
		for _, file := range open.Files {
			if info, err := os.Stat(file); err == nil && os.SameFile(old, info) {
				return "", fmt.Errorf("%s is a source of what is open; choose another name", o.Path)
			}
		}
	}
	if !o.Force && old.Size() > 0 && !startsWith(o.Path, signature) {
		return "", fmt.Errorf("%s holds something else; to replace it, put ! straight after the command's name", o.Path)
	}
	return "Replaced " + o.Path, wholefile.WriteText(o.Path, text)
}

func startsWith(path, signature string) bool {
	file, err := os.Open(path)
	if err != nil {
		return false
	}
	start := make([]byte, len(signature))
	_, err = io.ReadFull(file, start)
	_ = file.Close() // it was only read
	return err == nil && string(start) == signature
}
