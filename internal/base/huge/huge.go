// Package huge allocates the few very large arrays. Asking for huge pages spares them most page faults and most misses
// in address translation, which otherwise cost about as much as parsing.
package huge

import (
	"runtime"
	"unsafe"
)

// Make returns a zeroed slice.
func Make[T int32 | uint16](n int) []T {
	const worthwhile = 4 << 20
	s := make([]T, n)
	if size := n * int(unsafe.Sizeof(s[0])); size >= worthwhile {
		advise(unsafe.Slice((*byte)(unsafe.Pointer(&s[0])), size))
	}
	return s
}

// fence stays behind the prepared heap, and is never touched. An array that ran on past that heap's end would be cleared
// page by page, before Make could advise it. It also puts off the next collection.
var fence []byte

// PrepareHeap readies the heap for reading a large input, whose page faults would cost more than the reading. It asks for
// huge pages under some memory and frees it: that is used again before any other, and keeps the advice.
func PrepareHeap(inputBytes int64) {
	const worthwhile, size, leastFence = 1 << 20, 64 << 20, 8 << 20
	if inputBytes < worthwhile {
		return
	}
	prepared := make([]byte, size)
	fence = make([]byte, min(leastFence+inputBytes, size))
	advise(prepared)
	runtime.GC()
	runtime.KeepAlive(fence)
}
