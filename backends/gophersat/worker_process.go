//go:build !js

package gophersat

import (
	"bufio"
	"encoding/gob"
	"errors"
	"fmt"
	"io"
	"os"
	"time"

	"github.com/robsat/robsat/encode"
	"github.com/robsat/robsat/internal/base/child"
)

const workerRole = "robsat-gophersat-worker"

func init() { child.Play(workerRole, serve) }

// serve answers problems until its input ends, which also interrupts a search: the host is then gone.
func serve() {
	keepTimerPending()
	requests := make(chan request)
	go func() {
		for input := gob.NewDecoder(bufio.NewReader(os.Stdin)); ; {
			var r request
			if input.Decode(&r) != nil {
				os.Exit(0)
			}
			requests <- r
		}
	}()
	output := gob.NewEncoder(os.Stdout)
	var p problem
	for r := range requests {
		p.take(r, func(r reply) {
			if output.Encode(r) != nil {
				os.Exit(0)
			}
		})
	}
}

// keepTimerPending works around Go 1.26. A collection that starts just as a goroutine enters a blocking read waits for the runtime's
// monitor, which sleeps until the next timer, or else for a minute.
func keepTimerPending() {
	const interval = 50 * time.Millisecond
	go func() {
		for {
			time.Sleep(interval)
		}
	}()
}

// abandon leaves a search running, since its process is about to be killed.
func (*learning) abandon() {}

type worker struct {
	process  *child.Process
	output   *os.File
	requests *gob.Encoder
	replies  *gob.Decoder
	stderr   child.Tail
}

func startWorker() (*worker, error) {
	cmd, err := child.Self(workerRole)
	if err != nil {
		return nil, err
	}
	input, err := cmd.StdinPipe()
	if err != nil {
		return nil, err
	}
	output, theirs, err := os.Pipe()
	if err != nil {
		return nil, err
	}
	w := &worker{output: output, requests: gob.NewEncoder(input), replies: gob.NewDecoder(bufio.NewReader(output))}
	cmd.Stdout, cmd.Stderr = theirs, &w.stderr
	w.process, err = child.Start(cmd, false)
	err = errors.Join(err, theirs.Close())
	if err != nil {
		return nil, errors.Join(fmt.Errorf("cannot start a worker: %w", err), output.Close())
	}
	return w, nil
}

func (w *worker) close() {
	w.process.Kill()
	_ = w.output.Close() // it was only read
}

func (w *worker) exchange(send func(*sender) error, proof io.Writer) (r reply, err error) {
	err = send(&sender{to: func(r request) error { return w.requests.Encode(r) }})
	for err == nil && r.Verdict == encode.NoVerdict {
		r = reply{}
		err = w.replies.Decode(&r)
		if err == nil {
			_, err = proof.Write(r.Proof)
		}
	}
	if err != nil {
		w.close() // after which all that it has said is in
		return r, fmt.Errorf("%w%s", err, w.stderr.Remark())
	}
	return r, nil
}
