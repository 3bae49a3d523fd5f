package table

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/robsat/robsat/formats/internal/source"
	"github.com/robsat/robsat/internal/base/message"
	"github.com/robsat/robsat/market"
)

// refuse ends some objections with the flags for the likeliest reading.
func (p *pairing) refuse(i *interpretation, objections error, remedies []string) error {
	var flags []string
	for _, in := range p.ownInputs() {
		if plan := i.plans[in.side]; plan != nil {
			flags = append(flags, plan.flags(in)...)
		}
	}
	flags = append(flags, remedies...)
	if right := p.inputs[market.Right]; right.ready == nil && isBareProjects(right.grid) && right.givenColumns(Supervisor) == nil {
		objections = errors.Join(objections, right.grid.At(0, 0).Errorf("if the third column names supervisors, "+
			"give their limits with --supervisors FILE or --supervisor-limit N"))
	}
	if len(flags) == 0 {
		return objections
	}
	at := cmp.Or(i.plans[market.Left], i.plans[market.Right]).at
	return errors.Join(objections, at.Errorf("check these flags for the likeliest reading, and add them: %s", strings.Join(flags, " ")))
}

// ownInputs leaves out the right side of a pool, which is only a copy of its left.
func (p *pairing) ownInputs() []*input {
	if p.reader.Roommates {
		return p.inputs[:market.Right]
	}
	return p.inputs[:]
}

// flags returns the flags that say all that a plan does, as a shell takes them.
func (p *plan) flags(in *input) (flags []string) {
	const mostColumns = 60 // beyond which a series is surely one
	add := func(flag, value string) {
		flags = append(flags, fmt.Sprintf("--%s-%s %s", in.side, flag, message.ForShell(value)))
	}
	if p.body.Sheet != "" {
		add("sheet", p.body.Sheet)
	}
	if p.shape != lists {
		add("format", in.format)
	}
	for _, u := range p.sayable(in) {
		if isSeries := slices.Contains([]Role{Choice, Rank, Score}, u.role) && len(p.uses) > mostColumns; !isSeries {
			add("column", string(u.role)+"="+p.reference(u.column))
		}
	}
	return flags
}

// sayable returns the roles that settings can give.
func (p *plan) sayable(in *input) []use {
	if p.across || p.header == nil && (p.body.Flipped || p.shape == matrix) {
		return nil
	}
	filtered := in.givenColumns(Ignore)[len(in.givenColumns(Ignore))-in.filters:]
	return slices.DeleteFunc(slices.Clone(p.uses), func(u use) bool {
		return !slices.Contains(Roles, u.role) || slices.Contains(filtered, u.column)
	})
}

// describeUse adds a plan to the account of its table.
func (p *plan) describeUse(account source.Use, in *input) source.Use {
	if p.shape != lists {
		account.Format = in.format
	}
	if p.body.Flipped {
		return account
	}
	if p.header != nil {
		account.Header = p.at.Line
	}
	for _, u := range p.sayable(in) {
		account.Columns = append(account.Columns, fmt.Sprintf("%s=#%d", u.role, p.body.Number(u.column)))
	}
	return account
}

// reference returns a column's label if that says which it is, or else its number.
func (p *plan) reference(j int) string {
	label := p.label(j)
	if _, likeNumber := columnNumber(label); likeNumber ||
		len(labelled(p.header, label)) != 1 || strings.ContainsFunc(label, unicode.IsControl) {
		return "#" + strconv.Itoa(p.body.Number(j))
	}
	return label
}
