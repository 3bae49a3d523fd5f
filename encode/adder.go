package encode

import (
	"math/bits"
	"slices"
)

// adder translates a count to clauses by adding up its weights in binary (Warners, 1998; Eén and Sörensson, 2006). That
// takes about seven clauses for each set bit of each weight, whatever the limit, but propagates little until most terms
// are known. Each sum is only forced to be at least the true one, which is all that an upper limit needs.
type adder struct{ *clauses }

func (a adder) count(c Count, cost []Lit) {
	allowed := c.AtMost + len(cost)
	if allowed < 0 {
		a.add(-c.If)
		return
	}
	// The column past the last gathers whatever alone is too much.
	columns := make([][]Lit, bits.Len(uint(allowed))+1)
	for _, t := range c.Terms {
		if t.Weight > allowed {
			a.add(-c.If, -t.Lit)
			continue
		}
		for rest := uint(t.Weight); rest != 0; rest &= rest - 1 {
			columns[bits.TrailingZeros(rest)] = append(columns[bits.TrailingZeros(rest)], t.Lit)
		}
	}
	sum := make([]Lit, len(columns)-1)
	for i := range sum {
		var carries []Lit
		sum[i], carries = a.reduce(columns[i])
		columns[i+1] = append(columns[i+1], carries...)
	}
	for _, overflow := range columns[len(sum)] {
		a.add(-c.If, -overflow)
	}
	for k, exceeds := range cost {
		a.atMost(sum, c.AtMost+k, -c.If, exceeds)
	}
	a.atMost(sum, allowed, -c.If)
}

// reduce adds up a column, and returns its bit, or 0 if it is empty, and what it carries.
func (a adder) reduce(column []Lit) (bit Lit, carries []Lit) {
	for len(column) > 1 {
		x := column[0]
		y := column[1]
		sum := a.newVar()
		carry := a.newVar()
		a.add(-x, -y, carry)
		a.add(-x, sum, carry)
		a.add(-y, sum, carry)
		column = column[2:]
		if len(column) > 0 {
			z := column[0]
			a.add(-x, -z, carry)
			a.add(-y, -z, carry)
			a.add(-z, sum, carry)
			a.add(-x, -y, -z, sum)
			column = column[1:]
		}
		column = append(column, sum)
		carries = append(carries, carry)
	}
	if len(column) == 0 {
		return 0, nil
	}
	return column[0], carries
}

// atMost demands, unless one of some literals holds, that a binary number is within a limit: no bit that the limit lacks
// may come with all the higher ones that it has.
func (a adder) atMost(number []Lit, limit int, unless ...Lit) {
	if limit < 0 {
		a.add(unless...)
		return
	}
	for i, bit := range slices.Backward(number) {
		switch inLimit := limit>>i&1 == 1; {
		case inLimit && bit == 0:
			return
		case inLimit:
			unless = append(unless, -bit)
		case bit != 0:
			a.add(append(unless, -bit)...)
		}
	}
}
