// Command build writes the page that runs an allocation in the browser, as one file:
//
//	go run ./web/build -o robsat.html
package main

import (
	"flag"
	"log"

	"github.com/robsat/robsat/internal/base/atomicfile"
	"github.com/robsat/robsat/web/internal/bundle"
)

func main() {
	log.SetFlags(0)
	path := flag.String("o", "robsat.html", "the `file` to write")
	flag.Parse()
	if flag.NArg() > 0 {
		log.Fatal("name the file with -o")
	}
	if err := atomicfile.Write(*path, bundle.Write); err != nil {
		log.Fatal(err)
	}
}
