//go:build !linux

package huge

func advise([]byte) {}

// Populate does nothing here.
func Populate([]byte) {}
