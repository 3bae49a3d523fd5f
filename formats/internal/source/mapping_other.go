//go:build !unix

package source

import "os"

// Here files are read and not mapped.

func mapFile(*os.File) []byte { return nil }

func unmap([]byte) {}

func release(_, _, _ []byte) {}
