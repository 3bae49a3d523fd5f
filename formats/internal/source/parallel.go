package source

import (
	"bytes"
	"runtime"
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
		pieces, data = append(pieces, data[:PieceBytes+end+1]), data[PieceBytes+end+1:]
	}
	return append(pieces, data)
}

// InParallel calls do for each number below n, on every core.
func InParallel(n int, do func(i int)) {
	var next atomic.Int64
	work := func() {
		for i := next.Add(1) - 1; i < int64(n); i = next.Add(1) - 1 {
			do(int(i))
		}
	}
	var helpers sync.WaitGroup
	for range min(n, runtime.GOMAXPROCS(0)) - 1 {
		helpers.Go(work)
	}
	work()
	helpers.Wait()
}
