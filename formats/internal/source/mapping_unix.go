//go:build unix

package source

import (
	"os"
	"unsafe"

	"golang.org/x/sys/unix"

	"github.com/robsat/robsat/internal/base/huge"
)

// mapFile maps a large regular file into memory, which saves copying it, and returns nil for any other.
func mapFile(file *os.File) []byte {
	const smallest = 1 << 20
	info, err := file.Stat()
	if err != nil || !info.Mode().IsRegular() || info.Size() < smallest {
		return nil
	}
	data, _ := unix.Mmap(int(file.Fd()), 0, int(info.Size()), unix.PROT_READ, unix.MAP_SHARED) // nil has it read instead
	const share = 4 << 20
	InParallel((len(data)+share-1)/share, func(i int) { huge.Populate(data[i*share : min((i+1)*share, len(data))]) })
	return data
}

func unmap(mapped []byte) {
	if mapped != nil {
		_ = unix.Munmap(mapped) // it fails only on what was never mapped
	}
}

// release hands back the pages under the text from first to last, if they are part of a very large mapping, so that
// the file and its lists are never in memory together. The text stays readable.
func release(mapped, first, last []byte) {
	const smallest = 64 << 20
	offset := func(part []byte) uintptr {
		return uintptr(unsafe.Pointer(unsafe.SliceData(part))) - uintptr(unsafe.Pointer(unsafe.SliceData(mapped)))
	}
	from := offset(first) &^ uintptr(os.Getpagesize()-1)
	to := offset(last)
	if len(mapped) >= smallest && from < to && to < uintptr(len(mapped)) {
		_ = unix.Madvise(mapped[from:to], unix.MADV_DONTNEED) // only advice
	}
}
