// Package atomicfile writes a file whole or not at all.
package atomicfile

import (
	"bufio"
	"crypto/rand"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
)

// Error is a failure of the file system, as opposed to one of the function that supplies the content.
type Error struct {
	Path string
	Err  error
}

func (e *Error) Error() string { return fmt.Sprintf("cannot write %s: %v", e.Path, e.Err) }

func (e *Error) Unwrap() error { return e.Err }

// Write replaces the file at path with what fill writes, and leaves it alone if anything fails. A link is followed, and
// a device or a pipe, which cannot be replaced, is written in place.
func Write(path string, fill func(io.Writer) error) error {
	target := path
	if resolved, err := filepath.EvalSymlinks(path); err == nil {
		target = resolved
	}
	old, err := os.Stat(path)
	exists := err == nil
	if exists && !old.Mode().IsRegular() {
		return writeTo(path, path, os.O_WRONLY, fill)
	}
	draft := filepath.Join(filepath.Dir(target), ".robsat-"+rand.Text())
	err = writeTo(path, draft, os.O_WRONLY|os.O_CREATE|os.O_EXCL, fill)
	if err == nil && exists {
		err = failure(path, os.Chmod(draft, old.Mode().Perm()))
	}
	if err == nil {
		err = failure(path, os.Rename(draft, target))
	}
	if err != nil {
		_ = os.Remove(draft) // it may never have been made
	}
	return err
}

func writeTo(shown, path string, flags int, fill func(io.Writer) error) error {
	file, err := os.OpenFile(path, flags, 0o666)
	if err != nil {
		return failure(shown, err)
	}
	buffered := bufio.NewWriterSize(file, 1<<16)
	fillErr := fill(buffered)
	// A failed write fails Flush too, so the file system's error takes precedence over fill's account of it.
	flushErr, closeErr := buffered.Flush(), file.Close()
	switch {
	case flushErr != nil:
		return failure(shown, flushErr)
	case fillErr != nil:
		return fillErr
	}
	return failure(shown, closeErr)
}

// failure names the user's path in place of the draft's.
func failure(path string, err error) error {
	if err == nil {
		return nil
	}
	if onPath, ok := errors.AsType[*fs.PathError](err); ok {
		err = onPath.Err
	} else if onLink, ok := errors.AsType[*os.LinkError](err); ok {
		err = onLink.Err
	}
	return &Error{path, err}
}
