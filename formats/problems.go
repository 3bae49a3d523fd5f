package formats

import (
	"errors"
	"fmt"
	"strings"
)

// Error is a fault in an input file.
type Error struct {
	File   string // with the sheet in brackets, for a workbook
	Line   int    // from 1; 0 if the file could not be opened
	Reason string
}

func (e *Error) Error() string {
	if e.Line == 0 {
		return e.File + ": " + e.Reason
	}
	return fmt.Sprintf("%s:%d: %s", e.File, e.Line, e.Reason)
}

// place is a line of a file.
type place struct {
	file string
	line int
}

func (p place) errorf(format string, args ...any) error {
	return &Error{p.file, p.line, fmt.Sprintf(format, args...)}
}

func (p place) sayf(format string, args ...any) string { return p.errorf(format, args...).Error() }

func (r *reader) warnf(at place, format string, args ...any) {
	r.warnings = append(r.warnings, at.sayf(format, args...))
}

// problems collects faults, so that one run reports several.
type problems struct {
	shown []error
	count int
}

const mostProblems = 20

// full reports that further faults are only counted, so that their messages need no care.
func (p *problems) full() bool { return len(p.shown) >= mostProblems }

func (p *problems) add(err error) {
	if err == nil {
		return
	}
	if p.count++; !p.full() {
		p.shown = append(p.shown, err)
	}
}

func (p *problems) merge(other problems) {
	for _, err := range other.shown {
		p.add(err)
	}
	p.count += other.count - len(other.shown)
}

func (p *problems) err() error {
	if hidden := p.count - len(p.shown); hidden > 0 {
		return errors.Join(errors.Join(p.shown...), fmt.Errorf("and %d more", hidden))
	}
	return errors.Join(p.shown...)
}

// quote shows a user's text on one line of bounded length.
func quote[T string | []byte](text T) string {
	const longest = 80
	if len(text) > longest {
		return fmt.Sprintf("%q…", strings.ToValidUTF8(string(text[:longest]), ""))
	}
	return fmt.Sprintf("%q", text)
}

func counted(n int, one, many string) string {
	if n == 1 {
		return "1 " + one
	}
	return fmt.Sprintf("%d %s", n, many)
}

func lowerQuota(at place, name, quota string) error {
	return at.errorf("%s has the lower quota %s, and lower quotas are not supported", quote(name), quote(quota))
}

func couples(at place) error {
	return at.errorf("this market has couples, and couples are not supported")
}
