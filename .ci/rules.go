//go:build ruleguard

// Package rules holds the project's own rules for gocritic.
package rules

import "github.com/quasilyte/go-ruleguard/dsl"

// headerOnlyDeclares keeps an assignment, or any other effect, from hiding before a condition.
func headerOnlyDeclares(m dsl.Matcher) {
	m.Match(
		`if $init; $_ { $*_ }`,
		`if $init; $_ { $*_ } else { $*_ }`,
		`if $init; $_ { $*_ } else if $*_ { $*_ }`,
		`if $init; $_ { $*_ } else if $*_ { $*_ } else { $*_ }`,
		`switch $init; { $*_ }`,
		`switch $init; $_ { $*_ }`,
	).
		Where(!m["init"].Text.Matches(`^[\w, ]+ :=`)).
		Report(`a header may only declare what it tests: give "$init" a line of its own`)
}
