package formats

import (
	"bytes"
	"runtime"
	"sync"
	"sync/atomic"
)

// pieceBytes is the size of one share of the work on a large file: enough to be worth a hand-over, and within the cache.
const pieceBytes = 256 << 10

// splitAtLines cuts text into pieces of whole lines.
func splitAtLines(data []byte) (pieces [][]byte) {
	for len(data) > pieceBytes {
		end := bytes.IndexByte(data[pieceBytes:], '\n')
		if end < 0 {
			break
		}
		pieces, data = append(pieces, data[:pieceBytes+end+1]), data[pieceBytes+end+1:]
	}
	return append(pieces, data)
}

// inParallel calls do for each number below n, on every core.
func inParallel(n int, do func(i int)) {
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
