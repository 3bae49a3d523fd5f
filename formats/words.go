package formats

import (
	"regexp"
	"strings"
	"sync"

	"github.com/robsat/robsat/market"
)

// pattern compiles an expression on first use, which most runs never reach.
func pattern(expression string) func() *regexp.Regexp {
	return sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(expression) })
}

// The words by which keys, sheets and columns say what they hold. They are matched against the result of words.
var (
	leftWord = pattern(`\b(left|m[ae]n|males?|suitors?|proposers?|residents?|doctors?|students?|pupils?|applicants?|` +
		`candidates?|mentees?|workers?)\b`)
	rightWord = pattern(`\b(right|wom[ae]n|females?|reviewers?|receivers?|hospitals?|projects?|schools?|colleges?|` +
		`universit(y|ies)|program(me)?s?|mentors?|firms?)\b`)
	capacityWord = pattern(`capaci|kapazit|plätze|\b(caps?|places|plazas|plaatsen|posti|postes|cupos?|vagas|seats|slots|` +
		`spots|positions|openings|vacancies|quotas?|upper|max|maximum)\b`)
	lowerQuotaWord = pattern(`\b(lower|lq|min|minimum|minimal)\b|mindest`)
	notAQuotaWord  = pattern(`\b(gpa|grades?|scores?|age|salary|hours)\b`)
	couplesWord    = pattern(`\b(couples?|spouse)\b`)
	choiceWord     = pattern(`choice|choix|pref|préf|rank|wunsch|wahl|opci|scelta|keuze|\b(lists?|options?|picks?|wish(es)?|` +
		`priority|voeux?|vœux?|first|second|third|\d+ (st|nd|rd|th))\b|^\d+$`)
	nameWord       = pattern(`\b(names?|id|nom|nombre|nome|naam|agent)\b`)
	identifierWord = pattern(`\b(id|no|nr|index|code|year|zip|postcode|phone|age|room)\b|^$`)

	wordBoundary = pattern(`(\p{Ll})(\p{Lu})|(\pL)(\pN)|(\pN)(\pL)`)
	notAWord     = pattern(`[^\pL\pN]+`)
)

// words splits a label such as "hospitalPrefs" or "Choice_1" into words in lower case.
func words(label string) string {
	spaced := wordBoundary().ReplaceAllString(label, "$1$3$5 $2$4$6")
	return strings.TrimSpace(notAWord().ReplaceAllString(strings.ToLower(spaced), " "))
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
	switch w := words(label); {
	case couplesWord().MatchString(w):
		return couplesRole
	case lowerQuotaWord().MatchString(w) && !notAQuotaWord().MatchString(w):
		return lowerQuotaRole
	case capacityWord().MatchString(w) && !notAQuotaWord().MatchString(w) && !choiceWord().MatchString(w):
		return capacityRole
	case choiceWord().MatchString(w):
		return choiceRole
	}
	return noRole
}

// sideOf returns the side that a label names first.
func sideOf(label string) (side market.Side, ok bool) {
	w := words(label)
	left, right := leftWord().FindStringIndex(w), rightWord().FindStringIndex(w)
	if right != nil && (left == nil || right[0] < left[0]) {
		return market.Right, true
	}
	return market.Left, left != nil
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
