// Package source turns what a user saved into text, and what is wrong with it
// into a message.
//
// [Read] and [Decode] accept the encodings that editors write, and give a
// [File] of UTF-8 with plain newlines, so a parser meets only one form. The
// parser keeps byte offsets into that text. When it finds a fault,
// [File.Errorf] turns the offset into an [Error] that shows the line:
//
//	bandit.toml:2:1: unknown key "horizn"; did you mean "horizon"?
//	  horizn = 2
//	  ^
//
// A file may hold anything, escape sequences included. Pass its text through
// [Printable] on the way to a terminal, as [Error] does.
package source

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
)

// File is decoded text, and the name by which messages refer to it.
type File struct{ Name, Text string }

// Read loads and decodes the file at path, which may be a pipe or a device. It
// refuses more than maxBytes, and reads at most one byte beyond them. Its
// errors are of type [*Error].
func Read(path string, maxBytes int64) (File, error) {
	data, err := ReadBytes(path, maxBytes)
	if err != nil {
		return File{}, err
	}
	return Decode(path, data)
}

// ReadBytes is [Read] without the decoding, for a file that may not be text.
func ReadBytes(path string, maxBytes int64) ([]byte, error) {
	data, err := readAtMost(path, maxBytes)
	if err != nil {
		return nil, &Error{Name: path, Cause: explain(err)}
	}
	return data, nil
}

func readAtMost(path string, maxBytes int64) ([]byte, error) {
	file, err := open(path)
	if err != nil {
		return nil, err
	}
	defer func() { _ = file.Close() }()

	tooLarge := fmt.Errorf("the file is too large: the limit is %s", byteCount(maxBytes))
	info, err := file.Stat()
	switch {
	case err != nil:
		return nil, err
	case info.IsDir():
		return nil, errors.New("this is a folder, not a file")
	case info.Mode().IsRegular() && info.Size() > maxBytes:
		return nil, tooLarge
	}
	data, err := io.ReadAll(io.LimitReader(file, max(maxBytes, maxBytes+1)))
	switch {
	case err != nil:
		return nil, err
	case int64(len(data)) > maxBytes:
		return nil, tooLarge
	case len(data) == 0 && info.Mode()&fs.ModeNamedPipe != 0:
		return nil, errors.New("nothing was written to this pipe")
	}
	return data, nil
}

// explain words err without the path, which the message already begins with.
func explain(err error) string {
	var pathError *fs.PathError
	switch {
	case errors.Is(err, fs.ErrNotExist):
		return "no such file"
	case errors.Is(err, fs.ErrPermission):
		return "no permission to read this file"
	case errors.As(err, &pathError):
		return "cannot read the file: " + pathError.Err.Error()
	}
	return err.Error()
}

func byteCount(n int64) string {
	if n > 0 && n%(1<<20) == 0 {
		return fmt.Sprintf("%d MiB", n>>20)
	}
	return fmt.Sprintf("%d bytes", n)
}
