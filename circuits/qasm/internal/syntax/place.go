package syntax

import (
	"strings"
	"unicode/utf8"

	"github.com/Qtui/qtui/scenarios/source"
)

// Place is a place in a file.
type Place struct {
	File         *source.File
	Offset, Line int
}

// Column returns the place's column, in characters from 1.
func (p Place) Column() int {
	before := p.File.Text[:p.Offset]
	return 1 + utf8.RuneCountInString(before[strings.LastIndexByte(before, '\n')+1:])
}

// Failure carries an error up through the parser or the builder, as a panic that [Catch] ends.
type Failure struct{ Err error }

// Fail stops with an error at the place.
func (p Place) Fail(format string, args ...any) {
	panic(Failure{p.File.Errorf(p.Offset, format, args...)})
}

// Check stops with an error at the place, if there is one.
func (p Place) Check(err error) {
	if err != nil {
		p.Fail("%v", err)
	}
}

// Catch runs work, and returns the error that it failed with.
func Catch(work func()) (err error) {
	defer func() {
		if caught := recover(); caught != nil {
			failure, ok := caught.(Failure)
			if !ok {
				panic(caught)
			}
			err = failure.Err
		}
	}()
	work()
	return nil
}
