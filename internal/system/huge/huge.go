// Package huge allocates the few very large arrays. Asking for huge pages spares them most page faults and most misses
// in address translation, which otherwise cost about as much as parsing.
package huge

import "unsafe"

// Make returns a zeroed slice.
func Make[T int32 | uint16](n int) []T {
	const worthwhile = 4 << 20
	s := make([]T, n)
	if size := n * int(unsafe.Sizeof(s[0])); size >= worthwhile {
		advise(unsafe.Slice((*byte)(unsafe.Pointer(&s[0])), size))
	}
	return s
}
