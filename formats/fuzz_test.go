package formats_test

import (
	"errors"
	"slices"
	"strings"
	"testing"

	"github.com/robsat/robsat/formats"
)

// checkFuzzed demands either an error with a place, or a market that survives being written and read.
func checkFuzzed(t *testing.T, f files, format formats.Format) {
	got, _, err := f.read(t, formats.Options{Format: format})
	if err != nil {
		if fault, ok := errors.AsType[*formats.Error](err); !ok || fault.Line < 1 {
			t.Fatalf("the error has no place: %v", err)
		}
		return
	}
	m, err := formats.ReadMarket("-", formats.Options{Stdin: strings.NewReader(got)})
	if err != nil || written(t, m, formats.Text) != got {
		t.Fatalf("this does not read back: %v\n%s", err, got)
	}
}

func formatNumber(format formats.Format) byte {
	return byte(1 + slices.Index(formats.InputFormats(), format))
}

func numberedFormat(number byte) formats.Format {
	all := append([]formats.Format{""}, formats.InputFormats()...)
	return all[int(number)%len(all)]
}

func FuzzOneFile(f *testing.F) {
	for _, samples := range []map[string]sample{textSamples, dictionarySamples, tableSamples} {
		for _, s := range samples {
			for _, content := range s.files {
				f.Add(content, formatNumber(s.format))
			}
		}
	}
	f.Fuzz(func(t *testing.T, content string, format byte) {
		checkFuzzed(t, files{"m": content}, numberedFormat(format))
	})
}

func FuzzSides(f *testing.F) {
	for _, s := range tableSamples {
		f.Add(s.files["left.csv"], s.files["right.csv"], s.files["cap.csv"], formatNumber(s.format))
	}
	f.Add(leftJSON, rightJSON, seatsJSON, byte(0))
	f.Fuzz(func(t *testing.T, left, right, capacities string, format byte) {
		parts := files{"left": left, "right": right}
		if capacities != "" {
			parts["cap"] = capacities
		}
		checkFuzzed(t, parts, numberedFormat(format))
	})
}

func FuzzMatching(f *testing.F) {
	m, err := formats.ReadMarket("-", formats.Options{Stdin: strings.NewReader(named)})
	if err != nil {
		f.Fatal(err)
	}
	for _, content := range matchingSamples {
		f.Add(content)
	}
	f.Fuzz(func(t *testing.T, content string) {
		matching, err := formats.ReadMatching("-", m, formats.Options{Stdin: strings.NewReader(content)})
		if _, invalid := m.BlockingPairs(matching); invalid != nil || err != nil && !strings.HasPrefix(err.Error(), "stdin") {
			t.Fatalf("got %v, %v", invalid, err)
		}
	})
}
