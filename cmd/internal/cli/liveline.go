package cli

import (
	"fmt"
	"io"
	"strings"
	"sync"
	"time"

	"github.com/robsat/robsat"
)

// liveLine shows the phase, the bounds and the time of a long run, on a terminal only.
type liveLine struct {
	mu    sync.Mutex
	now   robsat.Event
	stop  chan struct{}
	shown sync.WaitGroup
}

func (a *app) startLiveLine(phase robsat.Phase) *liveLine {
	l := &liveLine{now: robsat.Event{Phase: phase, Upper: robsat.Impossible}, stop: make(chan struct{})}
	if isTerminal(a.stderr) {
		l.shown.Go(func() { l.show(a.stderr, a.began) })
	}
	return l
}

func (l *liveLine) update(e robsat.Event) {
	l.mu.Lock()
	defer l.mu.Unlock()
	l.now = e
}

func (l *liveLine) text(elapsed time.Duration) string {
	l.mu.Lock()
	defer l.mu.Unlock()
	if l.now.Upper == robsat.Impossible {
		return fmt.Sprintf("%s  %.1f s", l.now.Phase, elapsed.Seconds())
	}
	return fmt.Sprintf("%s  %d <= b <= %d  %.1f s", l.now.Phase, l.now.Lower, l.now.Upper, elapsed.Seconds())
}

// show overwrites the line with spaces and returns, which every terminal understands.
func (l *liveLine) show(w io.Writer, began time.Time) {
	const interval, echo = 250 * time.Millisecond, len("^C")
	width := 0
	for tick := time.Tick(interval); ; {
		select {
		case <-tick:
			text := l.text(time.Since(began))
			width = max(width, len(text))
			fmt.Fprintf(w, "\r%-*s", width, text)
		case <-l.stop:
			if width > 0 {
				fmt.Fprintf(w, "\r%s\r", strings.Repeat(" ", width+echo))
			}
			return
		}
	}
}

func (l *liveLine) clear() {
	close(l.stop)
	l.shown.Wait()
}
