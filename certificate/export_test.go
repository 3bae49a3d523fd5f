package certificate

import "testing"

// ForbidSplitting leaves to clause learning what the cheap rules do not settle, until the test ends.
func ForbidSplitting(t *testing.T) {
	usual := proofNodes
	proofNodes = 0
	t.Cleanup(func() { proofNodes = usual })
}
