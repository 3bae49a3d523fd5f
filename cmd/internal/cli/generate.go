package cli

import (
	"fmt"
	"strconv"
	"strings"
	"text/tabwriter"

	"github.com/spf13/cobra"

	"github.com/robsat/robsat/cmd/internal/config"
	"github.com/robsat/robsat/internal/generate"
	"github.com/robsat/robsat/market"
)

func (a *app) generateCommand() *cobra.Command {
	var (
		output     marketOutput
		seed       uint64
		configPath string
		help       strings.Builder
	)
	cmd := &cobra.Command{
		Use:     "generate FAMILY SIZE...",
		Short:   "Write a random market of a benchmark family",
		Example: "  robsat generate uniform 1500 --seed 2 -o market.txt\n  robsat generate planted 200 1000 | robsat solve -",
		RunE: func(cmd *cobra.Command, args []string) (err error) {
			a.config, err = config.Load(configPath)
			if err != nil {
				return err
			}
			family, sizes, err := a.parseFamily(args)
			if err != nil {
				return err
			}
			if err := (&input{app: a, cmd: cmd}).claimOutput(output.path, "a market"); err != nil {
				return err
			}
			return a.writeMarket(cmd.Context(), output, func() (*market.Market, error) {
				return unlessInterrupted(cmd.Context(), func() (*market.Market, error) { return family.Make(sizes, seed) })
			})
		},
	}
	table := tabwriter.NewWriter(&help, 0, 0, 2, ' ', 0)
	for _, family := range generate.Families() {
		cmd.ValidArgs = append(cmd.ValidArgs, family.Name)
		fmt.Fprintf(table, "\n  %s %s\t%s", family.Name, strings.Join(family.Sizes, " "), family.About)
	}
	_ = table.Flush() // a builder cannot fail
	cmd.Long, cmd.Args = "Write a market. The same family, sizes and seed always give the same one.\n"+help.String(), cobra.ArbitraryArgs
	cmd.Flags().Uint64Var(&seed, "seed", 1, "the seed `N`")
	output.addFlags(cmd)
	configFlag(cmd, &configPath)
	return cmd
}

func (a *app) parseFamily(args []string) (generate.Family, []int, error) {
	var known []string
	for _, family := range generate.Families() {
		known = append(known, family.Name)
		if len(args) == 0 || args[0] != family.Name {
			continue
		}
		if len(args)-1 != len(family.Sizes) {
			return family, nil, fmt.Errorf("give the sizes as: generate %s %s", family.Name, strings.Join(family.Sizes, " "))
		}
		sizes := make([]int, len(family.Sizes))
		for i, text := range args[1:] {
			var err error
			sizes[i], err = strconv.Atoi(text)
			if err != nil || sizes[i] < 1 || sizes[i] > a.config.Limits.Agents {
				return family, nil, fmt.Errorf("%s is %q, not a whole number from 1 to %d (limits.agents)", family.Sizes[i], text, a.config.Limits.Agents)
			}
		}
		if entries := family.Entries(sizes); int64(entries) > a.config.Limits.Entries {
			return family, nil, fmt.Errorf("that market would have %d list entries, and the limit is %d (limits.entries)", entries, a.config.Limits.Entries)
		}
		return family, sizes, nil
	}
	return generate.Family{}, nil, fmt.Errorf("name a family: %s", strings.Join(known, ", "))
}
