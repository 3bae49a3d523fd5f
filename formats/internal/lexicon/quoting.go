package lexicon

import (
	"strconv"
	"strings"
	"unicode"
)

// Quote writes a name as one token of a list, in double quotes if it could be taken for anything else.
func Quote(name string) string {
	if name == "" || strings.ContainsFunc(name, func(r rune) bool { return !unicode.IsPrint(r) || strings.ContainsRune(` ,;:()#"`, r) }) {
		return strconv.Quote(name)
	}
	return name
}

// CutQuoted reads a name in double quotes, with Go's escapes, from the front of a text.
func CutQuoted(text []byte) (name string, rest []byte, ok bool) {
	if len(text) == 0 || text[0] != '"' {
		return "", text, false
	}
	for end := 1; end < len(text); end++ {
		if text[end] == '\\' {
			end++
		} else if text[end] == '"' {
			if name, err := strconv.Unquote(string(text[:end+1])); err == nil {
				return name, text[end+1:], true
			}
			break
		}
	}
	return "", text, false
}

// SplitTie reads a cell such as (North "St Mary"), in which each name is a token.
func SplitTie(cell string) (names []string, ok bool) {
	inner, opens := strings.CutPrefix(cell, "(")
	inner, closes := strings.CutSuffix(inner, ")")
	if !opens || !closes {
		return nil, false
	}
	const separators = " \t,;"
	for inner = strings.TrimLeft(inner, separators); inner != ""; inner = strings.TrimLeft(inner, separators) {
		name, rest, quoted := CutQuoted([]byte(inner))
		length := len(inner) - len(rest)
		if !quoted {
			length = strings.IndexAny(inner+" ", separators)
			name = inner[:length]
		}
		names, inner = append(names, name), inner[length:]
	}
	return names, len(names) > 0
}
