package formats

import (
	"bytes"
	"slices"
	"strings"

	"github.com/robsat/robsat/internal/message"
	"github.com/robsat/robsat/market"
)

// textLine is a line that is neither empty nor a comment.
type textLine struct {
	text     []byte
	number   int
	afterGap bool // an empty line comes before it
}

// textSide is the lines of one side's agents.
type textSide struct {
	file  *source
	lines []textLine
}

func (s textSide) place(agent int) place { return s.file.at(s.lines[agent].number) }

func contentLines(data []byte) []textLine {
	var lines []textLine
	number, gap := 0, false
	for text := range bytes.Lines(data) {
		number++
		// A spreadsheet pads lines with separators, and turns an empty one into nothing else.
		for text = bytes.TrimSpace(text); len(text) > 0 && separates[text[len(text)-1]]; {
			text = text[:len(text)-1]
		}
		switch {
		case len(text) == 0:
			gap = true
		case text[0] != '#':
			if len(lines) == cap(lines) {
				lines = slices.Grow(lines, len(lines)) // append grows long slices too timidly
			}
			lines, gap = append(lines, textLine{text, number, gap}), false
		}
	}
	return lines
}

// textMarket reads the text family: one file with both sides, or one file for each.
func (r *reader) textMarket(sources []*source) (*draft, error) {
	var sides [2]textSide
	var remarks []textLine
	var err error
	if len(sources) == 1 {
		if sides, remarks, err = r.divide(sources[0]); err != nil {
			return nil, err
		}
	} else {
		for side, s := range sources {
			if sides[side] = (textSide{s, contentLines(s.data)}); len(sides[side].lines) > r.Limits.Agents {
				return nil, r.tooManyAgents(sides[side].place(r.Limits.Agents), len(sides[side].lines))
			}
		}
	}
	d, err := r.chooseReading(sides)
	if len(remarks) == 0 {
		return d, err
	}
	at := sources[0].at(remarks[0].number)
	if !remarks[0].afterGap && looksLikeAgent(remarks[0].text, sides[market.Left]) {
		return nil, at.errorf("%s looks like an agent, but the header promises only %d and %d", message.Quote(remarks[0].text),
			len(sides[market.Left].lines), len(sides[market.Right].lines))
	}
	r.warnf(at, "%s after the last agent taken as a remark", message.CountedAs(len(remarks), "line was", "lines were"))
	return d, err
}

// looksLikeAgent reports whether a line is a name and then only left agents and numbers.
func looksLikeAgent(text []byte, left textSide) bool {
	split := func(text []byte) []string {
		return strings.FieldsFunc(string(text), func(r rune) bool { return strings.ContainsRune(" \t,;:()\"", r) })
	}
	names := make(map[string]bool)
	for _, line := range left.lines {
		if fields := split(line.text[:min(len(line.text), 256)]); len(fields) > 0 {
			names[fields[0]] = true
		}
	}
	fields := split(text)
	return len(fields) > 0 && (len(fields) > 1 || bytes.HasSuffix(text, []byte(":"))) &&
		!slices.ContainsFunc(fields[1:], func(field string) bool { return !names[field] && !isDigits(field) })
}

// countsOn returns the numbers of a line that has up to three, and nothing else.
func countsOn(line textLine) []string {
	const longest = 200
	text, _, _ := strings.Cut(string(line.text[:min(len(line.text), longest)]), "#")
	fields := strings.FieldsFunc(text, func(r rune) bool { return strings.ContainsRune(" \t,;\u00a0", r) })
	if len(fields) > 3 || slices.ContainsFunc(fields, func(field string) bool { return !isDigits(field) }) {
		return nil
	}
	return fields
}

// divide finds the header, and by it the lines of each side and the remarks after them.
func (r *reader) divide(s *source) (sides [2]textSide, remarks []textLine, err error) {
	const mostTitleLines = 4
	lines := contentLines(s.data)
	start := slices.IndexFunc(lines[:min(len(lines), mostTitleLines+1)], func(line textLine) bool { return len(countsOn(line)) > 0 })
	if start < 0 {
		sides, err = divideAtGap(s, lines)
		return sides, nil, err
	}
	if start > 0 {
		r.warnf(s.at(lines[0].number), "%s before the header taken as a title", message.CountedAs(start, "line was", "lines were"))
	}
	at := s.at(lines[start].number)
	counts, body, err := r.header(at, lines[start:])
	if err != nil {
		return sides, nil, err
	}
	left, total := counts[market.Left], counts[market.Left]+counts[market.Right]
	if len(body) < total {
		return sides, nil, s.at(lines[len(lines)-1].number).errorf(
			"the file is cut short: it has %s, and the header on line %d promises %d and %d",
			message.Counted(len(body), "agent"), at.line, left, total-left)
	}
	return [2]textSide{{s, body[:left]}, {s, body[left:total]}}, body[total:], nil
}

// divideAtGap reads a file without a header, in which one empty line parts the sides.
func divideAtGap(s *source, lines []textLine) (sides [2]textSide, err error) {
	var gaps []int
	for i, line := range lines {
		if line.afterGap && i > 0 {
			gaps = append(gaps, i)
		}
	}
	switch {
	case len(lines) == 0:
		return sides, s.at(1).errorf("the file has only comments")
	case len(gaps) != 1 || !bytes.Contains(lines[0].text, []byte(":")):
		return sides, s.at(lines[0].number).errorf("%s is not the header, which gives the number of agents on each side, as in \"3 2\"; "+
			"for a file with one side only, use --left and --right", message.Quote(lines[0].text))
	}
	return [2]textSide{{s, lines[:gaps[0]]}, {s, lines[gaps[0]:]}}, nil
}

// header reads one count or two on one line, or up to three on a line each.
func (r *reader) header(at place, lines []textLine) (counts [2]int, body []textLine, err error) {
	fields, used := countsOn(lines[0]), 1
	if len(fields) == 3 {
		return counts, nil, at.errorf("the header %s has three counts, as for lecturers or couples, which are not supported", message.Quote(lines[0].text))
	}
	if len(fields) == 1 {
		for ; used < min(len(lines), 3) && len(countsOn(lines[used])) == 1; used++ {
			fields = append(fields, countsOn(lines[used])...)
		}
	}
	numbers := make([]int, len(fields))
	for i, field := range fields {
		var ok bool
		if numbers[i], ok = wholeNumber(field); !ok || numbers[i] > r.Limits.Agents {
			return counts, nil, r.tooManyAgents(at, field)
		}
	}
	// Without colons a lone number may also be an agent with an empty list, so the header that fits the file wins.
	for fewer := used - 1; fewer > 0 && !bytes.Contains(lines[len(lines)-1].text, []byte(":")); fewer-- {
		if !fits(numbers[:fewer], len(lines)-fewer) {
			continue
		}
		if fits(numbers, len(lines)-used) {
			return counts, nil, at.errorf("the next line could be a count or an agent: put both counts on this line")
		}
		numbers, used = numbers[:fewer], fewer
	}
	counts, ok := sideCounts(numbers)
	if !ok {
		return counts, nil, couples(at)
	}
	return counts, lines[used:], nil
}

// sideCounts knows two headers of three lines: "0, men, women" and "residents, couples, hospitals".
func sideCounts(numbers []int) (counts [2]int, ok bool) {
	last := numbers[len(numbers)-1]
	if len(numbers) == 3 && numbers[0] == 0 {
		return [2]int{numbers[1], last}, true
	}
	return [2]int{numbers[0], last}, len(numbers) < 3 || numbers[1] == 0
}

func fits(numbers []int, lines int) bool {
	counts, ok := sideCounts(numbers)
	return ok && counts[0]+counts[1] == lines
}
