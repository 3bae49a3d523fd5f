// Command robsat finds the most robust stable matching and proves it optimal.
package main

import (
	"os"

	"github.com/robsat/robsat/cmd/internal/cli"
)

func main() { os.Exit(cli.Robsat(os.Args[1:], os.Stdin, os.Stdout, os.Stderr)) }
