package source

import (
	"fmt"
	"strings"
	"unicode/utf8"

	"github.com/agnivade/levenshtein"
)

const (
	// maxWordBytes is the length beyond which a word is not taken for a typo.
	maxWordBytes = 256
	// maxSuggestWork bounds the pairs of characters compared, to some tens of
	// milliseconds.
	maxSuggestWork = 1 << 24
	maxEdits       = 3
)

// Suggest returns `; did you mean "x"?`, to end a message with, where x is the
// known word nearest to word. It returns "" if none is near. Letter case is
// ignored, a word is near to those it abbreviates, and the first of equals wins.
// A number gets no suggestion, since its neighbours are no likelier than others.
func Suggest(word string, known []string) string {
	if len(word) > maxWordBytes || strings.Trim(word, "0123456789") == "" {
		return ""
	}
	word = strings.ToLower(word)
	best, least, work := "", maxEdits+2, 0
	for _, candidate := range known {
		if len(candidate) > maxWordBytes {
			continue
		}
		work += (len(word) + 1) * (len(candidate) + 1)
		if work > maxSuggestWork {
			break
		}
		if edits, near := distance(word, strings.ToLower(candidate)); near && edits < least {
			best, least = candidate, edits
		}
	}
	if best == "" {
		return ""
	}
	return fmt.Sprintf("; did you mean %q?", best)
}

// distance ranks how far apart two words are, and says if one could be meant
// for the other.
func distance(a, b string) (edits int, near bool) {
	shorter := min(utf8.RuneCountInString(a), utf8.RuneCountInString(b))
	edits = levenshtein.ComputeDistance(a, b)
	if edits <= min(shorter/2, maxEdits) {
		return edits, true
	}
	return maxEdits + 1, shorter >= 3 && (strings.HasPrefix(a, b) || strings.HasPrefix(b, a))
}
