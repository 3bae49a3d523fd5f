//go:build unix

package atomicfile

import (
	"io/fs"
	"os"
	"syscall"

	"golang.org/x/sys/unix"
)

func mayWrite(path string) bool { return unix.Access(path, unix.W_OK) == nil }

// inherit gives a draft the owner and the permissions of the file that it replaces, and reports whether it could.
func inherit(draft string, old fs.FileInfo) bool {
	owner, ok := old.Sys().(*syscall.Stat_t)
	return ok && os.Chown(draft, int(owner.Uid), int(owner.Gid)) == nil && os.Chmod(draft, old.Mode().Perm()) == nil
}
