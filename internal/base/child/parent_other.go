//go:build unix && !linux

package child

import "syscall"

// dieWithParent is left to the guard, and to robsat's own children, which watch their connection to the host.
func dieWithParent(*syscall.SysProcAttr) {}
