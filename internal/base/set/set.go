// Package set turns a list into a test for its members.
package set

// Of returns a map that is true for the members.
func Of[T comparable](members []T) map[T]bool {
	set := make(map[T]bool, len(members))
	for _, member := range members {
		set[member] = true
	}
	return set
}
