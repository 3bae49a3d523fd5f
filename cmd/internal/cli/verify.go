package cli

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"

	"github.com/spf13/cobra"

	"github.com/robsat/robsat/internal/message"
	"github.com/robsat/robsat/internal/proof/certificate"
)

func (a *app) verifyCommand() *cobra.Command {
	var dir string
	cmd := a.marketCommand(&cobra.Command{
		Use:   "verify MARKET --certificate DIR",
		Short: "Check a certificate of optimality, without a solver",
		Long: `Check that the certificate's matching is stable and has its b, derive the clauses for b - 1
from the market again, and check their refutation. The exit code is 1 if any of that fails.`,
		Example: "  robsat solve market.txt --certificate proof\n  robsat verify market.txt --certificate proof",
	}, func(ctx context.Context, in *input) error {
		if info, err := os.Stat(dir); err != nil || !info.IsDir() {
			return fmt.Errorf("there is no folder %s", dir)
		}
		m, err := in.market(ctx)
		if err != nil {
			return err
		}
		verified, err := certificate.Verify(ctx, dir, m, a.config.Limits.Literals)
		invalid, isInvalid := errors.AsType[*certificate.InvalidError](err)
		switch {
		case isInvalid && a.json:
			return cmp.Or[error](a.printJSON(map[string]any{"valid": false, "reason": invalid.Reason}), errNegative)
		case isInvalid:
			return &exitError{exitNegative, err}
		case err != nil:
			return err
		case a.json:
			return a.printJSON(map[string]any{"valid": true, "b": verified.B, "clauses": verified.Clauses, "steps": verified.Steps})
		case verified.B == 0:
			a.printf("The certificate is valid: its matching is the market's only stable matching.")
		default:
			a.printf("The certificate is valid: its matching is stable with b = %d, and no stable matching does better.", verified.B)
			a.printf("The %d clauses for b <= %d were derived again, and refuted in %s.", verified.Clauses, verified.B-1, message.Counted(verified.Steps, "step"))
		}
		return nil
	})
	requiredFlag(cmd, &dir, "certificate", "the `DIR` that 'robsat solve --certificate' wrote")
	a.jsonFlag(cmd)
	return cmd
}
