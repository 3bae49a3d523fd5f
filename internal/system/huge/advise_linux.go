package huge

import "golang.org/x/sys/unix"

// advise relies on the runtime starting a large allocation at a page boundary.
func advise(memory []byte) {
	_ = unix.Madvise(memory, unix.MADV_HUGEPAGE) // only advice
}
