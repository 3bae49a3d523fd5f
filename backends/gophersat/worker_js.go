package gophersat

import (
	"errors"
	"io"
	"sync"
)

// solvers lets one run at a time, since two would share a buffer.
var solvers sync.Mutex

// worker solves in this program. Nothing but a limit on its conflicts can stop it.
type worker struct{}

func startWorker() (*worker, error) { return &worker{}, nil }

func (*worker) close() {}

func (*worker) exchange(send func(*sender) error, proof io.Writer) (last reply, err error) {
	solvers.Lock()
	defer solvers.Unlock()
	var p problem
	var failed error
	err = send(&sender{to: func(r request) error {
		p.take(r, func(r reply) {
			_, err := proof.Write(r.Proof)
			last = r
			failed = errors.Join(failed, err)
		})
		return failed
	}})
	return last, err
}

// abandon ends a search by closing the channel that it sends to. With one thread, it is either waiting or has ended.
func (l *learning) abandon() {
	select {
	case <-l.ended:
	default:
		l.abandoned = true
		close(l.clauses)
		<-l.ended
	}
}
