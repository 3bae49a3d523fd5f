package huge

import "golang.org/x/sys/unix"

// advise relies on the runtime starting a large allocation at a page boundary.
func advise(memory []byte) {
	_ = unix.Madvise(memory, unix.MADV_HUGEPAGE) // only advice
}

// Populate brings in a part of a mapped file, which starts at a page boundary, at once and not fault by fault.
func Populate(mapped []byte) {
	_ = unix.Madvise(mapped, unix.MADV_POPULATE_READ) // only advice
}
