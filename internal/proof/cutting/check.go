package cutting

import (
	"bufio"
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"
)

// Checker holds a formula and what has been derived from it. After an error it must not be used again.
type Checker struct {
	// KeepsForced lets later steps use what a deleted constraint had forced. That is sound, but VeriPB does not allow it.
	KeepsForced bool

	propagator
	isStale     bool // propagation has drawn on a constraint that is deleted
	vars        uint64
	constraints []*inequality // nil once deleted
	weights     []int64       // by literal; zero between sums
}

// NewChecker returns a checker for a formula over the variables 1..vars.
func NewChecker(vars int) *Checker {
	lits := 2*vars + 2
	return &Checker{propagator: newPropagator(lits), vars: uint64(vars), weights: make([]int64, lits)}
}

// AddLine adds a constraint of the formula, as a line of OPB such as "+2 x1 -1 x2 >= 1 ;".
func (c *Checker) AddLine(line string) error {
	tokens, err := statement(line)
	if err != nil {
		return err
	}
	constraint, err := c.parse(tokens)
	if err == nil {
		c.keep(constraint)
	}
	return err
}

func (c *Checker) keep(constraint inequality) {
	c.constraints = append(c.constraints, &constraint)
	if !c.attach(constraint) {
		c.refuted = true
	}
}

func (c *Checker) remove(index int) {
	c.isStale = c.isStale || !c.KeepsForced && (c.isReason[index] || c.refuted)
	c.constraints[index] = nil
	c.detach(index)
}

// refresh propagates again from the start, over the constraints that are left.
func (c *Checker) refresh() {
	c.propagator = newPropagator(len(c.weights))
	c.isStale = false
	for _, constraint := range c.constraints {
		if !c.attach(*cmp.Or(constraint, &inequality{})) {
			c.refuted = true
		}
	}
}

// integer refuses leading zeros, as VeriPB does.
func integer(token string) (int64, bool) {
	digits := strings.TrimLeft(token, "+-")
	n, err := strconv.ParseInt(token, 10, 61)
	return n, err == nil && (len(digits) == 1 || digits[0] != '0')
}

func statement(line string) ([]string, error) {
	body, ended := strings.CutSuffix(strings.TrimSpace(line), ";")
	if tokens := strings.Fields(body); ended && len(tokens) > 0 {
		return tokens, nil
	}
	return nil, errors.New("this is not one statement that ends in a semicolon")
}

func (c *Checker) literal(token string) (lit, bool) {
	name, negated := strings.CutPrefix(token, "~")
	digits, named := strings.CutPrefix(name, "x")
	if !named || strings.HasPrefix(digits, "0") {
		return 0, false
	}
	v, err := strconv.ParseUint(digits, 10, 31)
	if negated {
		return lit(2*v + 1), err == nil && v <= c.vars
	}
	return lit(2 * v), err == nil && v <= c.vars
}

func (c *Checker) indexOf(token string) (int, error) {
	id, ok := integer(token)
	if !ok || token[0] == '+' || id < 1 || id > int64(len(c.constraints)) || c.constraints[id-1] == nil {
		return 0, fmt.Errorf("%.40q is not the number of a constraint", token)
	}
	return int(id - 1), nil
}

func (c *Checker) parse(tokens []string) (inequality, error) {
	last := len(tokens) - 1
	if len(tokens)%2 != 0 || last < 1 || tokens[last-1] != ">=" {
		return inequality{}, errors.New("a constraint is weights with literals, then >= and a degree")
	}
	degree, ok := integer(tokens[last])
	if !ok {
		return inequality{}, fmt.Errorf("%.40q is not a degree", tokens[last])
	}
	given := inequality{degree: degree, terms: make([]term, 0, last/2)}
	for i := 0; i < last-1; i += 2 {
		weight, isWeight := integer(tokens[i])
		l, ok := c.literal(tokens[i+1])
		if !isWeight || !ok {
			return inequality{}, fmt.Errorf("%.40q is not a term of the formula", tokens[i]+" "+tokens[i+1])
		}
		if weight < 0 {
			weight, l, given.degree = -weight, l^1, given.degree-weight
		}
		given.terms = append(given.terms, term{weight, l})
		if given.degree > most {
			return inequality{}, errTooLarge
		}
	}
	return c.add([]part{{given, 1}})
}

// Header is the first line of a proof.
const Header = "pseudo-Boolean proof version 3.0"

// Check reads a proof, and returns the number of constraints that it derives, or an error unless it refutes the formula.
func (c *Checker) Check(ctx context.Context, proof io.Reader) (steps int, err error) {
	lines := bufio.NewScanner(proof)
	given := len(c.constraints)
	lines.Buffer(nil, math.MaxInt32)
	if !lines.Scan() || strings.TrimSpace(lines.Text()) != Header {
		return 0, cmp.Or(lines.Err(), errors.New("line 1 is not "+Header))
	}
	var ending []string
	for number := 2; lines.Scan() && ctx.Err() == nil; number++ {
		line := strings.TrimSpace(lines.Text())
		if line == "" || line[0] == '%' {
			continue
		}
		tokens, err := statement(line)
		if err == nil && (ending != nil || tokens[0] == "output") {
			ending = append(ending, strings.Join(tokens, " "))
		} else if err == nil {
			err = c.step(tokens[0], tokens[1:])
		}
		if err != nil {
			return 0, fmt.Errorf("line %d: %w", number, err)
		}
	}
	return len(c.constraints) - given, cmp.Or(lines.Err(), ctx.Err(), c.conclude(ending))
}

func (c *Checker) step(rule string, tokens []string) error {
	switch {
	case rule == "f" && slices.Equal(tokens, []string{strconv.Itoa(len(c.constraints))}):
		return nil
	case rule == "f":
		return fmt.Errorf("the formula has %d constraints", len(c.constraints))
	case rule == "pol":
		sum, err := c.evaluate(tokens)
		if err == nil {
			c.keep(sum)
		}
		return err
	case rule == "rup":
		return c.learn(tokens)
	case rule == "del" && len(tokens) > 0 && tokens[0] == "id":
		for _, token := range tokens[1:] {
			index, err := c.indexOf(token)
			if err != nil {
				return err
			}
			c.remove(index)
		}
		return nil
	}
	return fmt.Errorf("%.40q is none of the rules pol, rup and del id", rule)
}

// learn takes only clauses, which are false just when all their literals are.
func (c *Checker) learn(tokens []string) error {
	if c.isStale {
		c.refresh()
	}
	clause, err := c.parse(tokens)
	switch {
	case err != nil:
		return err
	case clause.degree != 1:
		return errors.New("rup is checked only for a clause")
	case !c.follows(clause.terms):
		return errors.New("the clause does not follow by unit propagation")
	}
	c.keep(clause)
	return nil
}

func (c *Checker) conclude(ending []string) error {
	id, begun := strings.CutPrefix(strings.Join(ending, "\n"), "output NONE\nconclusion UNSAT : ")
	id, ended := strings.CutSuffix(id, "\nend pseudo-Boolean proof")
	if !begun || !ended {
		return errors.New("it does not end by concluding UNSAT")
	}
	index, err := c.indexOf(id)
	if err == nil && (len(c.constraints[index].terms) > 0 || c.constraints[index].degree < 1) {
		return fmt.Errorf("constraint %s is no contradiction", id)
	}
	return err
}
