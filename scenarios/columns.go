package scenarios

import (
	"regexp"
	"slices"
	"strconv"
	"strings"
	"sync"
	"unicode"

	"github.com/Qtui/qtui/scenarios/internal/sheet"
	"github.com/Qtui/qtui/scenarios/source"
)

// role is what a column of mdp.table holds.
type role int

const (
	stateRole role = iota
	actionRole
	nextRole
	probabilityRole
	rewardRole
	terminatedRole
	roleCount
)

// headings has each role's names as [plainHeading] spells them, its own first.
var headings = [roleCount][]string{
	stateRole: strings.Fields(`state states s st from fromstate statefrom idstatefrom idstate stateid
		current currentstate source sourcestate src origin obs observation`),
	actionRole: strings.Fields(`action actions a at act idaction actionid decision choice control arm`),
	nextRole: strings.Fields(`next nextstate nextstates statenext nextstateid s' state' sprime sp snext nexts ns s2 st1 to tostate stateto
		idstateto newstate successor successorstate target targetstate destination destinationstate dest dst nextobs nextobservation`),
	probabilityRole: strings.Fields(`p pr prob probs proba probability probabilities chance
		transitionprobability transitionprob transprob`),
	rewardRole:     strings.Fields(`reward rewards r rt rew payoff immediatereward expectedreward`),
	terminatedRole: strings.Fields(`terminated done dones isdone isterminated`),
}

var (
	// remarkHeading is that of a column which is for people only.
	remarkHeading = regexp.MustCompile(`^(notes?|comments?|remarks?|description|label)\d*$`)
	// indexHeading is that of a column which may only number the rows.
	indexHeading = regexp.MustCompile(`^(|unnamed\d+|index|level0|id|row|no|nr)$`)
	// ruleWord is part of the name of a column or an array that may change the MDP.
	ruleWord = regexp.MustCompile(`^(dones?|(is)?termina.*|trunc.*|ends?|ended|final|finished|absorbing|costs?|penalty|penalties|bonus|` +
		`rewards?|prob|probability|discount|gamma|beta|mask|valid|allowed|feasible|available|(id)?outcome|weights?)$`)
	// unit is a bracket that ends a heading, as in "p (%)" or "R(s, a)".
	unit = regexp.MustCompile(`[(\[].*[)\]]$`)
	// wordStart is where a capital begins a word, as in "stepCost".
	wordStart = sync.OnceValue(func() *regexp.Regexp {
		return regexp.MustCompile(`(\p{Ll})(\p{Lu})`)
	})
)

// absent stands for a column that the table does not have.
const absent = -1

// columns says where each role is in a row.
type columns [roleCount]int

// plainHeading keeps the letters in lower case, the digits, and a prime.
func plainHeading(text string) string {
	return strings.Map(func(r rune) rune {
		switch {
		case strings.ContainsRune("'’′", r):
			return '\''
		case unicode.IsLetter(r) || unicode.IsDigit(r):
			return unicode.ToLower(r)
		}
		return -1
	}, text)
}

func roleOf(heading string) (role, bool) {
	const longest = 100
	if len(heading) > longest {
		return 0, false
	}
	for _, spelling := range []string{plainHeading(heading), plainHeading(unit.ReplaceAllString(heading, ""))} {
		for r, names := range headings {
			if slices.Contains(names, spelling) {
				return role(r), true
			}
		}
	}
	return 0, false
}

// headerScore counts the roles that a row names. One alone may be chance.
func headerScore(row *sheet.Row) int {
	named := map[role]bool{}
	for _, cell := range row.Cells {
		if r, known := roleOf(cell.Text); known {
			named[r] = true
		}
	}
	if len(named) < 2 {
		return 0
	}
	return len(named)
}

// findColumns reads the header, and makes sure that the columns left over can
// be ignored.
func findColumns(s *sheet.Sheet) (columns, error) {
	var c columns
	for r := range c {
		c[r] = absent
	}
	width := len(s.Header.Cells)
	for _, row := range s.Rows {
		width = max(width, len(row.Cells))
	}
	var others []int
	for column := range width {
		heading := s.Header.Cell(column)
		switch r, known := roleOf(heading.Text); {
		case !known:
			others = append(others, column)
		case c[r] != absent:
			first := s.Header.Cell(c[r])
			return c, heading.Errorf("the columns %s and %s both mean %q: keep one", first.Quote(), heading.Quote(), headings[r][0])
		default:
			c[r] = column
		}
	}
	for _, column := range others {
		if err := c.checkIgnorable(s, column); err != nil {
			return c, err
		}
	}
	return c, c.checkRequired(&s.Header)
}

// checkRequired refuses a header that lacks a column. A table with one state may
// name none, and one with no chance moves needs no p.
func (c columns) checkRequired(header *sheet.Row) error {
	hasStates := c[stateRole] != absent || c[nextRole] != absent
	for _, r := range c.missing() {
		namesState := r == stateRole || r == nextRole
		if r == probabilityRole || namesState && !hasStates {
			continue
		}
		return header.Errorf("the header has no %q column; its other names include %s", headings[r][0], listed(headings[r][1:]))
	}
	return nil
}

// missing returns those roles of an inline row that have no column.
func (c columns) missing() []role {
	var roles []role
	for r := range terminatedRole {
		if c[r] == absent {
			roles = append(roles, r)
		}
	}
	return roles
}

// checkIgnorable refuses a column with no role if it may change the MDP.
func (c columns) checkIgnorable(s *sheet.Sheet, column int) error {
	heading := s.Header.Cell(column)
	name := plainHeading(heading.Text)
	var filled []sheet.Cell
	for _, row := range s.Rows {
		if cell := row.Cell(column); cell.Text != "" {
			filled = append(filled, cell)
		}
	}
	isIndex := indexHeading.MatchString(name) && countsUp(filled, len(s.Rows))
	if len(filled) == 0 || isIndex || remarkHeading.MatchString(name) {
		return nil
	}

	const remedy = `head it "note" to have it ignored`
	var missing []string
	for _, r := range c.missing() {
		missing = append(missing, headings[r][0])
	}
	// Left of the table, numbers are an index. Elsewhere they may have slipped.
	isLeftmost := !slices.ContainsFunc(c[:], func(other int) bool { return other != absent && other < column })
	number := slices.IndexFunc(filled, func(cell sheet.Cell) bool { return strings.Trim(cell.Text, "0123456789+-.,/%") == "" })
	hasFlags := !slices.ContainsFunc(filled, func(cell sheet.Cell) bool { return !isFlagWord(cell.Text) })
	switch {
	case heading.Text == "" && (hasFlags || len(missing) > 0 || number >= 0 && !isLeftmost):
		return filled[max(number, 0)].Errorf("this cell's column has no heading: name it, or %s", remedy)
	case hasRuleWord(heading.Text) || hasFlags:
		return heading.Errorf(`the column %s may change the MDP, and is not understood: a "reward" is earned, and "terminated" `+
			`says that an outcome ends the episode; rename it, or %s`, heading.Quote(), remedy)
	case len(missing) > 0:
		return heading.Errorf("the column %s is unknown, and there is none for %s: rename it, or %s%s",
			heading.Quote(), strings.Join(missing, " or "), remedy, source.Suggest(name, missing))
	}
	return nil
}

// countsUp reports whether every row has a whole number, higher than the last.
func countsUp(filled []sheet.Cell, rows int) bool {
	last := -1
	for _, cell := range filled {
		number, err := strconv.Atoi(cell.Text)
		if err != nil || number <= last {
			return false
		}
		last = number
	}
	return len(filled) == rows
}

// hasRuleWord looks at each word of a name such as "is_final" or "stepCost".
func hasRuleWord(name string) bool {
	spaced := strings.ToLower(wordStart().ReplaceAllString(name, "$1 $2"))
	for word := range strings.FieldsFuncSeq(spaced, func(r rune) bool { return !unicode.IsLetter(r) }) {
		if ruleWord.MatchString(word) {
			return true
		}
	}
	return false
}
