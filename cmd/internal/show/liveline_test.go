package show

import (
	"bufio"
	"io"
	"strings"
	"testing"
	"time"

	"github.com/robsat/robsat"
)

func TestTheLiveLineShowsTheBoundsAndWipesItself(t *testing.T) {
	screen, terminal := io.Pipe()
	line := &LiveLine{stop: make(chan struct{}), out: terminal}
	line.Update(robsat.Event{Phase: robsat.SearchPhase, Lower: 3, Upper: 8})
	go func() {
		line.show(time.Now())
		_ = terminal.Close()
	}()
	reader := bufio.NewReader(screen)
	first, _ := reader.ReadString('.')
	line.Clear()
	rest, _ := io.ReadAll(reader)
	if !strings.HasPrefix(first, "\rsearch  3 <= b <= 8  ") || !strings.HasSuffix(string(rest), strings.Repeat(" ", len(first))+"\r") {
		t.Errorf("got %q, then %q", first, rest)
	}
}
