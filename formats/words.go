package formats

import (
	"regexp"
	"slices"
	"strings"
	"sync"
	"unicode"

	"github.com/robsat/robsat/market"
)

// pattern compiles an expression on first use, which most runs never reach.
func pattern(expression string) func() *regexp.Regexp {
	return sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(expression) })
}

// glossary is words in lower case. One with a * stands for every word that contains the rest of it.
type glossary []string

// The words by which keys, sheets and columns say what they hold.
var (
	leftWords = glossary{"left", "man", "men", "male", "suitor", "proposer", "resident", "doctor", "student", "pupil", "applicant",
		"candidate", "mentee", "worker"}
	rightWords = glossary{"right", "woman", "women", "female", "reviewer", "receiver", "hospital", "project", "school", "college",
		"*universit", "program", "programme", "mentor", "firm"}
	capacityWords = glossary{"*capaci", "*kapazit", "*plätze", "cap", "places", "plazas", "plaatsen", "posti", "postes", "cupo", "vagas",
		"seats", "slots", "spots", "positions", "openings", "vacancies", "quota", "upper", "max", "maximum"}
	lowerQuotaWords = glossary{"lower", "lq", "min", "minimum", "minimal", "*mindest"}
	notAQuotaWords  = glossary{"gpa", "grade", "score", "age", "salary", "hour"}
	couplesWords    = glossary{"couple", "spouse"}
	choiceWords     = glossary{"*choice", "*choix", "*pref", "*préf", "rank", "ranking", "ranked", "*wunsch", "*wahl", "*opci", "scelta", "*keuze",
		"list", "option", "pick", "wish", "wishes", "priority", "voeu", "voeux", "vœu", "vœux"}
	ordinalWords    = glossary{"first", "second", "third", "fourth", "fifth", "sixth", "seventh", "eighth", "ninth", "tenth"}
	nameWords       = glossary{"name", "id", "nom", "nombre", "nome", "naam", "agent"}
	identifierWords = glossary{"id", "no", "nr", "index", "code", "year", "zip", "postcode", "phone", "age", "room"}
	footerWords     = glossary{"total", "subtotal", "sum", "summe", "note", "source", "generated", "exported", "printed", "end", "rows"}
)

// index returns the position of the first of some words that the glossary has, also with an s at its end, or -1.
func (g glossary) index(words []string) int {
	return slices.IndexFunc(words, func(word string) bool {
		singular := strings.TrimSuffix(word, "s")
		return slices.ContainsFunc(g, func(entry string) bool {
			return entry == word || entry == singular || entry[0] == '*' && strings.Contains(word, entry[1:])
		})
	})
}

// describes reports whether a label has one of the glossary's words.
func (g glossary) describes(label string) bool { return g.index(strings.Fields(words(label))) >= 0 }

// words splits a label such as "hospitalPrefs" or "Choice_1" into words in lower case.
func words(label string) string {
	var out []rune
	previous := ' '
	for _, r := range label {
		if unicode.IsLetter(r) || unicode.IsNumber(r) {
			sameWord := unicode.IsNumber(previous) && unicode.IsNumber(r) ||
				unicode.IsLetter(previous) && unicode.IsLetter(r) && (!unicode.IsLower(previous) || !unicode.IsUpper(r))
			if !sameWord && len(out) > 0 {
				out = append(out, ' ')
			}
			out = append(out, unicode.ToLower(r))
		}
		previous = r
	}
	return string(out)
}

// role is what a label says of the data under it.
type role int

const (
	noRole role = iota
	couplesRole
	lowerQuotaRole
	capacityRole
	choiceRole
)

func roleOf(label string) role {
	w := strings.Fields(words(label))
	has := func(g glossary) bool { return g.index(w) >= 0 }
	switch {
	case has(couplesWords):
		return couplesRole
	case has(lowerQuotaWords) && !has(notAQuotaWords):
		return lowerQuotaRole
	case has(choiceWords) || has(ordinalWords) && !has(nameWords):
		return choiceRole
	case has(capacityWords) && !has(notAQuotaWords):
		return capacityRole
	case len(w) > 0 && isDigits(w[0]) && (len(w) == 1 || slices.Contains([]string{"st", "nd", "rd", "th"}, w[1])):
		return choiceRole
	}
	return noRole
}

// sideOf returns the side that a label names first.
func sideOf(label string) (side market.Side, ok bool) {
	w := strings.Fields(words(label))
	left, right := leftWords.index(w), rightWords.index(w)
	if right >= 0 && (left < 0 || right < left) {
		return market.Right, true
	}
	return market.Left, left >= 0
}

// rightComesFirst reports whether the labels of two sides show them to be in the order right, left.
func rightComesFirst(first, second string) bool {
	a, aKnown := sideOf(first)
	b, bKnown := sideOf(second)
	if aKnown && bKnown {
		return a == market.Right && b == market.Left
	}
	return aKnown && a == market.Right || bKnown && b == market.Left
}

// isBlank recognises how programs and people write that there is nothing in a cell.
func isBlank(cell string) bool {
	if len(cell) > 4 {
		return false
	}
	switch strings.ToLower(cell) {
	case "", "na", "n/a", "#n/a", "<na>", "nan", "null", "none", "-", "--", "–", "—":
		return true
	}
	return false
}

// isNothing recognises a lower quota or a couple that is absent.
func isNothing(cell string) bool {
	n, whole := wholeNumber(cell)
	return isBlank(cell) || whole && n == 0 || strings.EqualFold(cell, "no") || strings.EqualFold(cell, "false")
}
