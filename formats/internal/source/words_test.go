package source

import (
	"math/rand/v2"
	"testing"
)

func TestEachTextKeepsItsOwnNumber(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	data := make([]byte, 1<<16)
	for i := range data {
		data[i] = "\x00\x01a\xff"[random.IntN(4)]
	}
	var words Words
	// There are more short texts than the cache has slots.
	for range 200_000 {
		start := random.IntN(len(data))
		text := data[start:min(start+random.IntN(10), len(data))]
		if got := words.OfBytes(text); got != words.Of(string(text)) || words.Text(got) != string(text) {
			t.Fatalf("%q has the number of %q", text, words.Text(got))
		}
	}
}
