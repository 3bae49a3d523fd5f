package message

import (
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/agnivade/levenshtein"
)

// longest bounds the words that are compared, because the comparison is quadratic.
const longest = 200

// Nearest returns the first of the known words at the least edit distance from word, ignoring letter case, or "" if
// there is none to compare. One that starts with the word comes before all others.
func Nearest(word string, known []string) string {
	if len(word) > longest {
		return ""
	}
	word = strings.ToLower(word)
	length := utf8.RuneCountInString(word)
	const telling = 3 // letters
	longer := slices.DeleteFunc(slices.Clone(known), func(candidate string) bool { return !strings.HasPrefix(strings.ToLower(candidate), word) })
	if length >= telling && len(longer) > 0 {
		known = longer
	}
	best, least := "", 2*longest
	for _, candidate := range known {
		gap := utf8.RuneCountInString(candidate) - length
		if len(candidate) > longest || max(gap, -gap) >= least {
			continue
		}
		if distance := levenshtein.ComputeDistance(word, strings.ToLower(candidate)); distance < least {
			best, least = candidate, distance
		}
	}
	return best
}
