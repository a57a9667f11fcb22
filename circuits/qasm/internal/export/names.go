package export

import (
	"regexp"
	"strconv"
	"strings"
	"sync"
)

// reserved holds the keywords, constants, functions and standard gates of both
// versions, since some readers of one use the lexer or the gates of the other.
const reserved = `OPENQASM include defcalgrammar def cal defcal gate opaque extern box let break continue if else
	end return for while in switch case default nop pragma input output const readonly mutable qreg qubit creg
	bool bit int uint float angle complex array void duration stretch gphase inv pow ctrl negctrl dim durationof
	delay reset measure barrier true false im dt ns us ms
	pi tau euler sin cos tan arcsin arccos arctan asin acos atan exp ln log sqrt ceiling floor mod popcount
	rotl rotr real imag sizeof
	U CX p x y z h s sdg t tdg sx rx ry rz cx cy cz cp crx cry crz ch swap ccx cswap cu phase cphase id u1 u2 u3
	u0 u sxdg cu1 cu3 csx rxx rzz rccx rc3x c3x c3sqrtx c4x`

// builtInElsewhere holds further gates that some readers supply, and run in
// place of a definition of the same name. Registers may have these names.
const builtInElsewhere = `r r2 r4 r8 cr2 cr4 cr8 cs ct csdg ctdg cu2 ccz dcx ecr srn srndg csrn gpi gpi2 vz
	iswap srswap csrswap xx yy zz xy ryy rzx xx_plus_yy xx_minus_yy
	rcccx c3sx mcx mcy mcz mcp mcphase mcu1 mcswap unitary diagonal multiplexer pauli initialize`

// namespace hands out identifiers, each once.
type namespace struct {
	lowerCase bool
	taken     map[string]bool
	// suffixes holds the last number tried after each stem.
	suffixes map[string]int
}

func newNamespace(lowerCase bool) *namespace {
	n := &namespace{lowerCase: lowerCase, taken: map[string]bool{}, suffixes: map[string]int{}}
	n.reserve(reserved)
	return n
}

func (n *namespace) reserve(words string) {
	for word := range strings.FieldsSeq(words) {
		n.taken[word] = true
	}
}

// claim returns the free identifier nearest to name: name, name_, name_2, name_3, …
func (n *namespace) claim(name string) string {
	stem := n.spell(name)
	for name = stem; n.taken[name]; {
		n.suffixes[stem]++
		name = stem + "_"
		if n.suffixes[stem] > 1 {
			name += strconv.Itoa(n.suffixes[stem])
		}
	}
	n.taken[name] = true
	return name
}

// claimAll claims several names. Those that can stay as they are have first choice.
func (n *namespace) claimAll(names []string) []string {
	claimed := make([]string, len(names))
	for i, name := range names {
		if n.spell(name) == name && !n.taken[name] {
			claimed[i] = n.claim(name)
		}
	}
	for i, name := range names {
		if claimed[i] == "" {
			claimed[i] = n.claim(name)
		}
	}
	return claimed
}

var unspellable = regexp.MustCompile(`[^A-Za-z0-9_]+`)

// spell makes name an ASCII identifier that starts with a letter.
func (n *namespace) spell(name string) string {
	name = unspellable.ReplaceAllString(name, "_")
	if name == "" || name[0] == '_' || name[0] <= '9' {
		name = "n" + name
	}
	if n.lowerCase {
		return strings.ToLower(name)
	}
	return name
}

// word matches a string, or a word with the parenthesis that makes it a call.
var word = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`"[^"]*"|'[^']*'|[\pL\pN_]+\(?`)
})

// renamed returns an expression with its registers' names replaced.
func renamed(expression string, names map[string]string) string {
	return word().ReplaceAllStringFunc(expression, func(old string) string {
		if name, ok := names[old]; ok {
			return name
		}
		return old
	})
}
