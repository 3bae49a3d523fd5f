package text

import (
	"encoding/binary"
	"math/bits"
	"strings"

	"github.com/robsat/robsat/internal/base/huge"
)

// shortNames finds names of up to eight bytes, numbers among them, by the machine word that those bytes make. On large
// markets reading such names is most of the run, and this takes fewer steps than even converting digits would.
type shortNames struct {
	words      []uint64 // by agent + 1, so that words[0] belongs to the empty slots; 0 for a name that is not short
	slots      []int32  // agent + 1, by open addressing; the length is a power of two
	multiplier uint64
	shift      uint
}

const (
	wordBytes  = 8
	blockBytes = 64
)

// block is some text, and enough after it to load a word from anywhere in it.
type block [blockBytes + wordBytes]byte

func newShortNames(names []string) shortNames {
	const golden, cached, tries = 0x9e3779b97f4a7c15, 1 << 14, 24
	size := bits.Len(uint(4 * len(names)))
	t := shortNames{words: make([]uint64, len(names)+1), slots: huge.Make[int32](1 << size), multiplier: golden, shift: uint(64 - size)}
	for agent, name := range names {
		if len(name) <= wordBytes && !strings.HasPrefix(name, `"`) && strings.IndexByte(name, 0) < 0 {
			var padded [wordBytes]byte
			copy(padded[:], name)
			t.words[agent+1] = binary.LittleEndian.Uint64(padded[:])
		}
	}
	// A collision costs a mispredicted branch. Numbered names are so regular that one of a few multipliers usually
	// spreads them with hardly any, which is worth finding while the table fits in the cache.
	best := t.multiplier
	fewest := t.fill()
	for try := 0; try < tries && len(names) <= cached && fewest > len(names)/128; try++ {
		t.multiplier *= golden
		if collisions := t.fill(); collisions < fewest {
			best, fewest = t.multiplier, collisions
		}
	}
	if t.multiplier != best {
		t.multiplier = best
		t.fill()
	}
	return t
}

func (t *shortNames) fill() (collisions int) {
	clear(t.slots)
	for i, word := range t.words {
		if word == 0 {
			continue
		}
		slot := t.slotOf(word)
		t.slots[slot] = int32(i)
		if slot != t.home(word) {
			collisions++
		}
	}
	return collisions
}

func (t *shortNames) home(word uint64) uint64 { return word * t.multiplier >> (t.shift & 63) }

// slotOf returns the slot that has a word, or else the empty one where it belongs.
func (t *shortNames) slotOf(word uint64) uint64 {
	slot := t.home(word)
	for t.slots[slot] != 0 && t.words[t.slots[slot]] != word {
		slot = (slot + 1) & uint64(len(t.slots)-1)
	}
	return slot
}

// read appends entries to out, within its capacity, for as long as they are short names parted by one space. It returns
// what is left of the list.
func (t *shortNames) read(out []int32, list []byte) ([]int32, []byte) {
	for more := len(t.words) > 1; more && len(list) > 0; {
		var entries, used int
		if len(list) >= len(block{}) {
			entries, used, more = t.readBlock(out[len(out):cap(out)], (*block)(list))
		} else {
			var tail block
			tail[copy(tail[:], list)] = ' '
			entries, used, more = t.readBlock(out[len(out):cap(out)], &tail)
		}
		out = out[:len(out)+entries]
		list = list[min(used, len(list)):]
	}
	return out, list
}

// readBlock reads the entries that end within the first 64 bytes. Finding all the spaces first keeps each entry from
// having to wait for the length of the one before.
func (t *shortNames) readBlock(out []int32, text *block) (entries, used int, more bool) {
	spaces := spacesAt(text[0:]) | spacesAt(text[8:])<<8 | spacesAt(text[16:])<<16 | spacesAt(text[24:])<<24 |
		spacesAt(text[32:])<<32 | spacesAt(text[40:])<<40 | spacesAt(text[48:])<<48 | spacesAt(text[56:])<<56
	for ; spaces != 0 && uint(entries) < uint(len(out)); spaces &= spaces - 1 {
		end := bits.TrailingZeros64(spaces)
		word := binary.LittleEndian.Uint64(text[used&(blockBytes-1):]) & lowBytes[(end-used)&(blockBytes-1)]
		found := t.slots[t.home(word)]
		if t.words[found] != word || found == 0 {
			found = t.slots[t.slotOf(word)]
			if found == 0 {
				return entries, used, false
			}
		}
		out[entries] = found - 1
		entries, used = entries+1, end+1
	}
	return entries, used, used > 0
}

// lowBytes has the mask for a name of each length, and 0 for the lengths that no short name has.
var lowBytes = [blockBytes]uint64{0, 1<<8 - 1, 1<<16 - 1, 1<<24 - 1, 1<<32 - 1, 1<<40 - 1, 1<<48 - 1, 1<<56 - 1, 1<<64 - 1}

// spacesAt returns a bit for each of the first eight bytes that is a space.
func spacesAt(text []byte) uint64 {
	const (
		each   = 0x0101010101010101
		gather = 0x0002040810204081 // multiplies the top bit of each byte into the top byte
	)
	word := binary.LittleEndian.Uint64(text) ^ ' '*each
	return (0x80 * each) &^ (word&(0x7f*each) + 0x7f*each | word) * gather >> 56
}
