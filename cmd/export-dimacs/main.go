// Command export-dimacs writes a market's robust stable matching problem for SAT, MaxSAT and pseudo-Boolean solvers.
package main

import (
	"os"

	"github.com/robsat/robsat/cmd/internal/cli"
)

func main() { os.Exit(cli.ExportDimacs(os.Args[1:], os.Stdin, os.Stdout, os.Stderr)) }
