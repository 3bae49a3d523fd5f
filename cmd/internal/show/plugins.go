package show

import (
	"strconv"
	"strings"

	"github.com/robsat/robsat/cmd/internal/programs"
)

func pluginRow(s programs.PluginStatus) string {
	state := s.Problem
	if s.Answers != nil && *s.Answers {
		state = "answers"
	} else if s.Answers != nil {
		state = "does not answer: " + s.Problem
	}
	return strings.Trim(strconv.Quote(s.Name), `"`) + "\t" + string(s.Source) + "\t" + state
}

// Plugins says whether each plugin answers.
func (p *Printer) Plugins(statuses []programs.PluginStatus) error {
	if p.JSON {
		return p.printJSON(map[string]any{"plugins": statuses})
	}
	p.printRows("name\tsource\tstatus", len(statuses), func(i int) string { return pluginRow(statuses[i]) }, "--json has them all")
	return nil
}
