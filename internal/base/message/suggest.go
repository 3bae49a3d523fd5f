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
// none is near enough to be what was meant. One that starts with the word comes before all others.
func Nearest(word string, known []string) string {
	if len(word) > longest {
		return ""
	}
	word = strings.ToLower(word)
	length := utf8.RuneCountInString(word)
	const telling = 3 // letters
	longer := slices.DeleteFunc(slices.Clone(known), func(candidate string) bool {
		return !strings.HasPrefix(strings.ToLower(candidate), word)
	})
	best, least := "", 1+(length+1)/3
	switch {
	case length < telling:
		return ""
	case len(longer) > 0:
		known, least = longer, 2*longest
	}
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

// IsTypo reports whether a word is near one of the known ones, and not merely the start of one.
func IsTypo(word string, known []string) bool {
	nearest := Nearest(word, known)
	return nearest != "" && len(nearest) <= len(word)+2
}
