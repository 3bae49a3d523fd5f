package source

import (
	"errors"
	"fmt"

	"github.com/robsat/robsat/internal/base/message"
)

// Place is a line of a file.
type Place struct {
	File string
	Line int
}

// Errorf returns a fault at this place.
func (p Place) Errorf(format string, args ...any) error {
	return &message.FileError{File: p.File, Line: p.Line, Reason: fmt.Sprintf(format, args...)}
}

// Sayf returns a warning about this place.
func (p Place) Sayf(format string, args ...any) string { return p.Errorf(format, args...).Error() }

// Problems collects faults, so that one run reports several.
type Problems struct {
	shown []error
	Count int
}

// MostProblems is how many faults are shown.
const MostProblems = 20

// Full reports that further faults are only counted, so that their messages need no care.
func (p *Problems) Full() bool { return len(p.shown) >= MostProblems }

// Add counts a fault, unless it is nil.
func (p *Problems) Add(err error) {
	if err == nil {
		return
	}
	p.Count++
	if !p.Full() {
		p.shown = append(p.shown, err)
	}
}

// Merge adds the faults of a later part of the file.
func (p *Problems) Merge(other Problems) {
	for _, err := range other.shown {
		p.Add(err)
	}
	p.Count += other.Count - len(other.shown)
}

// Err joins the faults, and is nil without any.
func (p *Problems) Err() error {
	if hidden := p.Count - len(p.shown); hidden > 0 {
		return errors.Join(errors.Join(p.shown...), fmt.Errorf("and %d more", hidden))
	}
	return errors.Join(p.shown...)
}
