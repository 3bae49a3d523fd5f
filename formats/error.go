package formats

import (
	"errors"

	"github.com/robsat/robsat/internal/base/message"
)

// Error is a fault in an input file.
type Error struct {
	File   string // with the sheet in brackets, for a workbook
	Line   int    // from 1; 0 if the file could not be opened
	Reason string
}

func (e *Error) Error() string { return (*message.FileError)(e).Error() }

// exported gives the readers' faults, alone or joined, the type that callers can name.
func exported(err error) error {
	if joined, ok := err.(interface{ Unwrap() []error }); ok {
		var all []error
		for _, part := range joined.Unwrap() {
			all = append(all, exported(part))
		}
		return errors.Join(all...)
	}
	if fault, ok := errors.AsType[*message.FileError](err); ok {
		return (*Error)(fault)
	}
	return err
}
