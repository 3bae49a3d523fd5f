package formats_test

import (
	"os"
	"regexp"
	"strings"
	"testing"

	"github.com/robsat/robsat/formats"
	"github.com/robsat/robsat/internal/testing/testenv"
)

// Every sample in the manual but the last is the same market.
func TestTheManualsSamples(t *testing.T) {
	page := string(testenv.Must(os.ReadFile("../docs/formats.md")))
	samples := make(map[string]sample)
	for _, block := range regexp.MustCompile("(?s)```(\\w+) ?(\\w*)\n(.*?)```").FindAllStringSubmatch(page, -1) {
		ending, side, content := block[1], block[2], block[3]
		key := ending + strings.Repeat(" sides", min(len(side), 1))
		s, ok := samples[key]
		if !ok {
			s = sample{files: files{}, want: strings.NewReplacer("X", "North", "Y", "South").Replace(named)}
		}
		switch s.files[side+"."+ending] = content; ending {
		case "ranks":
			s.format = formats.Ranks
		case "dzn":
			s.want = "2 2\n1: 1 2\n2: 2 1\n1: 2 1\n2: 1 2\n"
		}
		samples[key] = s
	}
	if checkSamples(t, samples); len(samples) != 7 {
		t.Errorf("%d samples were found", len(samples))
	}
}
