package message

import (
	"strings"
	"unicode/utf8"

	"github.com/agnivade/levenshtein"
)

// longest bounds the words that are compared, because the comparison is quadratic.
const longest = 200

// Nearest returns the first of the known words at the least edit distance from word, ignoring letter case, or "" if
// there is none to compare.
func Nearest(word string, known []string) string {
	if len(word) > longest {
		return ""
	}
	word = strings.ToLower(word)
	length := utf8.RuneCountInString(word)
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
