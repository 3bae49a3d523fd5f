package main

import (
	"bytes"
	"fmt"
	"log"
	"os/exec"
	"time"
)

func hard(w *workshop) string {
	t := newTable("market", "default", "no heuristics", "one thread", "no splitting", "neither", "`ls` alone", "RoundingSat")
	for _, market := range []string{
		"planted 200 1000", "planted 500 2500", "planted 1000 2500", "planted 1000 5000", "planted 2000 5000", "planted 2000 10000",
	} {
		with := func(runs int, flags ...string) solved {
			return w.medianSolve(runs, market, append(flags, "--time-limit", patience.String())...)
		}
		first := with(3)
		t.row(market, fmt.Sprintf("%s (b = %d)", first.result(), first.B), with(3, "--heuristics", "none").result(),
			with(1, "--heuristics", "none", "--threads", "1").result(), with(1, "--no-splitting").result(),
			with(1, "--no-splitting", "--heuristics", "none").result(),
			fmt.Sprint("b = ", with(1, "--heuristic-only", "--heuristics", "ls").B), w.roundingSat(market, first))
	}
	return t.String()
}

// roundingSat times the fastest peer on the OPB export, and leaves out the time to write that.
func (w *workshop) roundingSat(market string, ours solved) string {
	if _, err := exec.LookPath("roundingsat"); err != nil {
		return "not installed"
	}
	if w.run(time.Minute, "export-dimacs", w.market(market), "-o", "export.opb").code != 0 {
		return "no export"
	}
	solving := w.run(patience, "roundingsat", "--verbosity=0", "export.opb")
	if !bytes.Contains(solving.out, []byte("s OPTIMUM FOUND")) {
		return fmt.Sprintf("> %.0f", patience.Seconds())
	}
	if ours.Status == "optimal" && !bytes.Contains(solving.out, fmt.Appendf(nil, "o %d\n", ours.B)) {
		log.Panicf("%s: RoundingSat's optimum is not %d", market, ours.B)
	}
	return seconds(solving.seconds)
}
