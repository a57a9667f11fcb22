package document

import (
	"fmt"
	"maps"
	"regexp"
	"slices"
	"sync"

	"github.com/Qtui/qtui/scenarios/source"
)

// OpenPair opens two sources. Each takes those of the shared options that are for it, and the second also has some of its own.
// An option that is for neither is an error.
func OpenPair(names [2]string, shared, second Options) (pair [2]*Document, err error) {
	for i, own := range []Options{{}, second} {
		pair[i], err = OpenBeside(names[i], shared, own)
		if err != nil {
			return pair, err
		}
	}
	if len(shared.Settings) > 0 && pair[0].QASM != nil && pair[1].QASM != nil {
		return pair, fmt.Errorf("neither %s nor %s is a scenario, whose keys --set overrides", names[0], names[1])
	}
	for _, name := range slices.Sorted(maps.Keys(shared.Inputs)) {
		if pair[0].Options.Inputs[name] == "" && pair[1].Options.Inputs[name] == "" {
			return pair, fmt.Errorf("neither %s nor %s declares an input called %q", names[0], names[1], name)
		}
	}
	return pair, nil
}

// OpenBeside opens a source with its own options, and with those of another's that apply to it:
// the settings if it is a scenario, and otherwise the inputs that it declares.
func OpenBeside(name string, shared, own Options) (*Document, error) {
	file, found, err := read(name)
	if err != nil {
		return nil, err
	}
	options := Options{Inputs: map[string]string{}}
	if found && isQASM(file) {
		options.Inputs = declared(file, shared.Inputs)
	} else {
		options.Settings = shared.Settings
	}
	maps.Copy(options.Inputs, own.Inputs)
	options.Settings = slices.Concat(options.Settings, own.Settings)
	return fromFile(name, file, found, options)
}

var inputDeclaration = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`//.*|(?s:/\*.*?\*/)|\binput\s[^;]*?([\pL_][\pL\pN_]*)\s*;`)
})

// declared returns those of some inputs that a file's own text declares.
func declared(file source.File, inputs map[string]string) map[string]string {
	kept := map[string]string{}
	if len(inputs) == 0 {
		return kept
	}
	for _, match := range inputDeclaration().FindAllStringSubmatch(file.Text, -1) {
		if value, isGiven := inputs[match[1]]; isGiven {
			kept[match[1]] = value
		}
	}
	return kept
}
