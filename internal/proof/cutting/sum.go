package cutting

import (
	"errors"
	"fmt"
	"math/bits"
)

// most bounds the magnitude of every number, and the sum of a constraint's weights, so that two of them always add up safely.
const most = 1 << 61

var errTooLarge = errors.New("a number is too large")

// part is a multiple of an inequality.
type part struct {
	inequality
	multiple int64
}

func product(a, b int64) (int64, error) {
	if high, low := bits.Mul64(uint64(max(a, -a)), uint64(b)); high > 0 || low > most {
		return 0, errTooLarge
	}
	return a * b, nil
}

// add returns the sum of some parts. A literal and its negation cancel, as together they are 1.
func (c *Checker) add(parts []part) (sum inequality, err error) {
	var touched []lit
	var weights, degrees int64 // the magnitudes so far, which bound every other number here
	for _, p := range parts {
		degree, err := product(p.degree, p.multiple)
		degrees += max(degree, -degree)
		if err != nil || degrees > most {
			return sum, errTooLarge
		}
		sum.degree += degree
		for _, t := range p.terms {
			weight, err := product(t.weight, p.multiple)
			weights += weight
			if err != nil || weights > most {
				return sum, errTooLarge
			}
			if c.weights[t.lit] == 0 {
				touched = append(touched, t.lit)
			}
			c.weights[t.lit] += weight
		}
	}
	for _, l := range touched {
		own, opposite := c.weights[l], c.weights[l^1]
		c.weights[l], c.weights[l^1] = 0, 0
		sum.degree -= min(own, opposite)
		if own > opposite {
			sum.terms = append(sum.terms, term{own - opposite, l})
		} else if opposite > own {
			sum.terms = append(sum.terms, term{opposite - own, l ^ 1})
		}
	}
	return sum, nil
}

// evaluate reads constraints, literals and multiples in reverse Polish notation.
func (c *Checker) evaluate(tokens []string) (inequality, error) {
	var stack [][]part
	for i := 0; i < len(tokens); i++ {
		var err error
		switch top := len(stack) - 1; {
		case tokens[i] == "+" && top >= 1:
			stack = append(stack[:top-1], append(stack[top-1], stack[top]...))
		case i+1 < len(tokens) && tokens[i+1] == "*" && top >= 0:
			err = scale(stack[top], tokens[i])
			i++
		default:
			var operand inequality
			operand, err = c.operand(tokens[i])
			stack = append(stack, []part{{operand, 1}})
		}
		if err != nil {
			return inequality{}, err
		}
	}
	if len(stack) != 1 {
		return inequality{}, errors.New("the sum does not leave exactly one constraint")
	}
	return c.add(stack[0])
}

func scale(parts []part, token string) (err error) {
	factor, ok := integer(token)
	if !ok || token[0] == '-' {
		return fmt.Errorf("%.40q is not a multiplier", token)
	}
	for i := 0; i < len(parts) && err == nil; i++ {
		parts[i].multiple, err = product(parts[i].multiple, factor)
	}
	return err
}

// operand returns a constraint by its number, or for a literal the axiom that it is at least 0.
func (c *Checker) operand(token string) (inequality, error) {
	if l, ok := c.literal(token); ok {
		return inequality{terms: []term{{1, l}}}, nil
	}
	index, err := c.indexOf(token)
	if err != nil {
		return inequality{}, err
	}
	return *c.constraints[index], nil
}
