package formats

import (
	"errors"
	"fmt"

	"github.com/robsat/robsat/internal/message"
)

// place is a line of a file.
type place struct {
	file string
	line int
}

func (p place) errorf(format string, args ...any) error {
	return &message.FileError{File: p.file, Line: p.line, Reason: fmt.Sprintf(format, args...)}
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

func lowerQuota(at place, name, quota string) error {
	return at.errorf("%s has the lower quota %s, and lower quotas are not supported", message.Quote(name), message.Quote(quota))
}

func couples(at place) error {
	return at.errorf("this market has couples, and couples are not supported")
}
