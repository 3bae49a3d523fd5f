package show

import (
	"github.com/robsat/robsat/certificate"
	"github.com/robsat/robsat/internal/base/message"
)

// Certified says where a certificate was written, unless the output is JSON.
func (p *Printer) Certified(dir string) {
	if !p.JSON {
		p.printf("\nThe certificate is in %s; 'robsat verify' checks it.", dir)
	}
}

// Verified says what a valid certificate shows.
func (p *Printer) Verified(v certificate.Verified) error {
	switch {
	case p.JSON:
		return p.printJSON(map[string]any{"valid": true, "b": v.B, "clauses": v.Clauses, "steps": v.Steps})
	case v.B == 0:
		p.printf("The certificate is valid: its matching is the market's only stable matching.")
	default:
		p.printf("The certificate is valid: its matching is stable with b = %d, and no stable matching does better.", v.B)
		p.printf("The %d constraints for b <= %d were derived again, and refuted in %s.",
			v.Clauses, v.B-1, message.Counted(v.Steps, "step"))
	}
	return nil
}

// Invalid prints the verdict on a bad certificate as JSON, or else returns it for standard error.
func (p *Printer) Invalid(invalid *certificate.InvalidError) error {
	if p.JSON {
		return p.printJSON(map[string]any{"valid": false, "reason": invalid.Reason})
	}
	return invalid
}
