package source

import (
	"bytes"
	"cmp"
	"runtime"
	"runtime/debug"
	"sync"
	"sync/atomic"
)

// PieceBytes is the size of one share of the work on a large file: enough to be worth a hand-over, and within the cache.
const PieceBytes = 256 << 10

// splitAtLines cuts text into pieces of whole lines.
func splitAtLines(data []byte) (pieces [][]byte) {
	for len(data) > PieceBytes {
		end := bytes.IndexByte(data[PieceBytes:], '\n')
		if end < 0 {
			break
		}
		pieces = append(pieces, data[:PieceBytes+end+1])
		data = data[PieceBytes+end+1:]
	}
	return append(pieces, data)
}

// InParallel calls do for each number below n, on every core. A panic, as from a mapped file that has shrunk, reaches the
// caller.
func InParallel(n int, do func(i int)) {
	var next atomic.Int64
	panics := make([]any, max(min(n, runtime.GOMAXPROCS(0)), 1))
	work := func(worker int) {
		defer debug.SetPanicOnFault(debug.SetPanicOnFault(true))
		defer func() { panics[worker] = recover() }()
		for i := next.Add(1) - 1; i < int64(n); i = next.Add(1) - 1 {
			do(int(i))
		}
	}
	var helpers sync.WaitGroup
	for worker := 1; worker < len(panics); worker++ {
		helpers.Go(func() { work(worker) })
	}
	work(0)
	helpers.Wait()
	if first := cmp.Or(panics...); first != nil {
		panic(first)
	}
}
