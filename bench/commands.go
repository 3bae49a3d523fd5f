package main

import (
	"bufio"
	"bytes"
	"fmt"
	"log"
	"os"
	"slices"
	"time"
)

const patience = 10 * time.Second

func families(w *workshop) string {
	t := newTable("market", "MB", "rotations", "b", "read", "poset", "search", "whole", "`wc -w`", "ratio", "peak MB")
	for _, market := range []string{
		"uniform 500", "uniform 1000", "uniform 1500", "uniform 2000", "uniform 10000",
		"hospitals 840 70 12", "hospitals 8400 700 12", "many-to-many 100 3", "many-to-many 500 10",
		"sparse 40000 5000 8 12", "sparse 120000 15000 8 12", "sparse 400000 50000 8 12",
		"irving-leather 128", "irving-leather 512", "perturbed 128", "perturbed 256",
		"planted 200 1000", "planted 500 2500", "planted 1000 2500", "planted 1000 5000", "planted 2000 5000",
	} {
		size := must(os.Stat(w.market(market))).Size()
		runs := 7
		if size > 500e6 {
			runs = 3
		}
		type pair struct {
			solved
			counting float64
		}
		p := median(runs, func() pair {
			return pair{w.solve(market, "--time-limit", "60s"), w.succeed("wc", "-w", w.market(market)).seconds}
		}, func(p pair) float64 { return p.seconds })
		ratio := "" // it means nothing when both are mostly starting up
		if size > 5e6 {
			ratio = fmt.Sprintf("%.2f", p.seconds/p.counting)
		}
		t.row(market, fmt.Sprintf("%.1f", float64(size)/1e6), p.Rotations, p.B, seconds(p.Stats.Read), seconds(p.Stats.Poset),
			seconds(p.Stats.Search), p.result(), seconds(p.counting), ratio, p.megabytes)
	}
	return t.String()
}

// exported is an OPB file, and how clasp fares on it.
type exported struct {
	variables, constraints any
	writing, clasp         string
}

func (w *workshop) throughClasp(market string, b int, flags ...string) exported {
	path := w.path("export.opb")
	writing := w.run(time.Minute, append([]string{"export-dimacs", w.market(market), "-o", path}, flags...)...)
	if writing.code != 0 && bytes.Contains(writing.err, []byte("limit")) {
		return exported{"", "", "", "too large"}
	}
	if writing.code != 0 {
		return exported{"", "", "", "does not apply"}
	}
	var variables, constraints int
	file := must(os.Open(path))
	must(fmt.Fscanf(bufio.NewReader(file), "* #variable= %d #constraint= %d", &variables, &constraints))
	check(file.Close())
	e := exported{variables, constraints, seconds(writing.seconds), fmt.Sprintf("> %.0f", patience.Seconds())}
	if solving := w.run(patience, "clasp", "--quiet=1", path); bytes.Contains(solving.out, []byte("s OPTIMUM FOUND")) {
		if !bytes.Contains(solving.out, fmt.Appendf(nil, "\no %d\n", b)) {
			log.Panicf("%s %v: clasp's optimum is not %d", market, flags, b)
		}
		e.clasp = seconds(solving.seconds)
	}
	return e
}

func baselines(w *workshop) string {
	t := newTable("market", "robsat", "writing the compact model", "clasp on it", "clasp on the paper's model")
	for _, market := range []string{
		"uniform 100", "uniform 500", "uniform 2000", "hospitals 840 70 12", "many-to-many 500 10", "sparse 40000 5000 8 12",
		"irving-leather 128", "perturbed 128", "planted 200 1000", "planted 1000 2500",
	} {
		ours := w.medianSolve(3, market)
		compact := w.throughClasp(market, ours.B)
		t.row(market, ours.result(), compact.writing, compact.clasp,
			w.throughClasp(market, ours.B, "--model", "paper", "--no-presolve").clasp)
	}
	return t.String()
}

func models(w *workshop) string {
	t := newTable("market", "model", "variables", "constraints", "clasp", "gophersat")
	for _, market := range []string{"uniform 30", "uniform 100", "uniform 200", "planted 100 300"} {
		b := w.solve(market).B
		for _, model := range []struct {
			name  string
			flags []string
		}{{"paper", []string{"--model", "paper", "--no-presolve"}}, {"compact", []string{"--no-presolve"}}, {"compact, presolved", nil}} {
			e := w.throughClasp(market, b, model.flags...)
			ours := w.solve(market, slices.Concat(model.flags, []string{
				"--heuristics", "none", "--no-splitting", "--time-limit", patience.String(),
			})...)
			t.row(market, model.name, e.variables, e.constraints, e.clasp, ours.result())
		}
	}
	return t.String()
}

func tasks(w *workshop) string {
	t := newTable("task", "market", "seconds", "result")
	const large = "uniform 1500"
	market := w.market(large)
	b := w.solve(large).B
	size := func(name string) string {
		return fmt.Sprintf("%.1f kB", float64(must(os.Stat(w.path(name))).Size())/1e3)
	}

	t.row("`export-dimacs` to WCNF", large, seconds(w.succeed("export-dimacs", market, "-o", "e.wcnf").seconds), size("e.wcnf"))
	verdict := func(o outcome) string { return string(o.out[bytes.Index(o.out, []byte("\ns "))+3:][:13]) }
	solving := w.run(patience, "clasp", "--quiet=1", "e.wcnf")
	t.row("clasp on that file", large, seconds(solving.seconds), verdict(solving))
	w.succeed("export-dimacs", market, "--bound", fmt.Sprint(b-1), "-o", "e.cnf")
	solving = w.run(patience, "cadical", "e.cnf")
	t.row("cadical on the CNF for b - 1", large, seconds(solving.seconds), verdict(solving))
	t.row("`report`", large, seconds(w.succeed("robsat", "report", market, "-o", "r.html").seconds), size("r.html"))

	for _, task := range []struct {
		market string
		flags  []string
	}{
		{large, []string{"--heuristic-only", "--heuristics", "ls"}}, {large, []string{"--prefer", "sex-equal"}},
		{"planted 200 1000", []string{"--prefer", "left"}}, {"uniform 200", []string{"--breakups", "2"}},
		{"planted 200 1000", []string{"--breakups", "2", "--time-limit", "20s"}},
	} {
		s := w.medianSolve(3, task.market, task.flags...)
		t.row(fmt.Sprintf("`solve %s`", bytes.Trim(fmt.Append(nil, task.flags), "[]")),
			task.market, seconds(s.seconds), fmt.Sprintf("%s, b = %d", s.Status, s.B))
	}
	for _, task := range [][4]string{
		{large, "--proof", "drat", "proof.drat"}, {"planted 200 1000", "--proof", "drat", "proof.drat"},
		{"planted 200 1000", "--backend", "cadical", "proof.drat"},
		{large, "--proof", "veripb", "proof.pbp"}, {"planted 200 1000", "--proof", "veripb", "proof.pbp"},
		{"planted 1000 5000", "--proof", "veripb", "proof.pbp"},
	} {
		s := w.solve(task[0], "--certificate", "proof", task[1], task[2])
		t.row(fmt.Sprintf("`solve --certificate DIR %s %s`", task[1], task[2]),
			task[0], seconds(s.seconds), "proof of "+size("proof/"+task[3]))
		t.row("`verify` on that", task[0],
			seconds(w.succeed("robsat", "verify", w.market(task[0]), "--certificate", "proof").seconds), "valid")
	}
	return t.String()
}
