package formats_test

import (
	"os"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/robsat/robsat/formats"
	"github.com/robsat/robsat/internal/testing/testenv"
)

// Every sample in the manual but the last is the same market. A left table goes with the first right one.
func TestTheManualsSamples(t *testing.T) {
	page := string(testenv.Must(os.ReadFile("../docs/formats.md")))
	blocks := regexp.MustCompile("(?s)```(\\w+) ?(\\w*)(.*?)\n(.*?)```").FindAllStringSubmatch(page, -1)
	right := blocks[slices.IndexFunc(blocks, func(block []string) bool { return block[2] == "right" })][4]
	samples := make(map[string]sample)
	for _, block := range blocks {
		ending, side, flags, content := block[1], block[2], block[3], block[4]
		s := sample{files: files{"." + ending: content}, want: strings.NewReplacer("X", "North", "Y", "South").Replace(named)}
		if side == "left" {
			s.files = sides(content, right)
		}
		switch {
		case side == "right":
			continue
		case ending == "dzn":
			s.want = "2 2\n1: 1 2\n2: 2 1\n1: 2 1\n2: 1 2\n"
		case strings.Contains(flags, "--left-format ranks"):
			s.options.Left.Format = formats.Ranks
		case strings.Contains(flags, "merit=Grade"):
			s.files, s.options.Left.Columns = sides(content, "Lab,Places\nNorth,2\nSouth,1\n"), []string{"merit=Grade"}
			s.want = strings.Replace(s.want, "South: ann bo", "South: bo ann", 1)
		case flags != "":
			s.warns = " from "
		}
		samples[ending+" "+side+flags] = s
	}
	checkSamples(t, samples)
	if len(samples) != 10 {
		t.Errorf("%d samples were found", len(samples))
	}
}
