package text

import (
	"math/rand/v2"
	"strconv"
	"testing"
)

func BenchmarkShortNames(b *testing.B) {
	const n = 2000
	var names []string
	var list []byte
	for i := range n {
		names = append(names, strconv.Itoa(i+1))
	}
	for range 64 {
		for _, i := range rand.Perm(n) {
			list = append(append(list, names[i]...), ' ')
		}
	}
	table, out := newShortNames(names), make([]int32, 0, 64*n)
	b.SetBytes(int64(len(list)))
	for b.Loop() {
		if read, _ := table.read(out, list); len(read) != 64*n {
			b.Fatal("the list was not read to its end")
		}
	}
}
