package market

import (
	"math"
	"runtime"
	"slices"
	"sync"

	"github.com/robsat/robsat/internal/base/huge"
)

// rightRanks answers the one question that the algorithms ask of the right side's lists: where does this right agent
// rank this left agent? Ranks count from 1, and 0 means not at all.
//
// Nearly complete lists get a table, which is far faster to fill than the alternative: one rank
// beside each entry of the left lists, whose memory follows the length of the lists.
type rightRanks struct {
	table  []uint16 // [left*rights + right]
	rights int

	beside []int32
	start  []int // of each left agent's part of beside
}

// tableCellsPerEntry is how many cells a table may spend on each list entry.
const tableCellsPerEntry = 4

func newRightRanks(left, right []Agent) rightRanks {
	if len(left) <= math.MaxUint16 && len(left)*len(right) <= tableCellsPerEntry*totalLength(right) {
		return rightRanks{table: rankTable(len(left), right), rights: len(right)}
	}
	return ranksBesideEntries(left, right)
}

func totalLength(agents []Agent) int {
	total := 0
	for _, agent := range agents {
		total += len(agent.Choices)
	}
	return total
}

// rankTable has a row for each left agent, whose lookups come in runs. It is filled a few columns at a time, by way of a
// buffer that fits in the cache.
func rankTable(lefts int, right []Agent) []uint16 {
	const columns = 32
	table := huge.Make[uint16](lefts * len(right))
	workers := min(runtime.GOMAXPROCS(0), 1+len(table)>>16)
	var all sync.WaitGroup
	for w := range workers {
		all.Go(func() {
			buffer := make([][columns]uint16, lefts)
			for first, end := w*len(right)/workers, (w+1)*len(right)/workers; first < end; first += columns {
				agents := right[first:min(first+columns, end)]
				clear(buffer)
				for column, agent := range agents {
					for i, l := range agent.Choices {
						buffer[l][column%columns] = uint16(i + 1)
					}
				}
				for l := range buffer {
					copy(table[l*len(right)+first:], buffer[l][:len(agents)])
				}
			}
		})
	}
	all.Wait()
	return table
}

// ranksBesideEntries groups the left entries by the right agent that they name, then fills in one group at a time.
func ranksBesideEntries(left, right []Agent) rightRanks {
	ranks := rightRanks{start: make([]int, len(left)+1)}
	next := make([]int, len(right)+1)
	for l, agent := range left {
		ranks.start[l+1] = ranks.start[l] + len(agent.Choices)
		for _, r := range agent.Choices {
			next[r+1]++
		}
	}
	for r := range right {
		next[r+1] += next[r]
	}
	groupStart := slices.Clone(next)

	// Each slot holds first an applicant, then the rank that it is given.
	slots := huge.Make[int32](ranks.start[len(left)])
	for l, agent := range left {
		for _, r := range agent.Choices {
			slots[next[r]] = int32(l)
			next[r]++
		}
	}
	rankOf := make([]int32, len(left))
	for r, agent := range right {
		for i, l := range agent.Choices {
			rankOf[l] = int32(i + 1)
		}
		for slot := groupStart[r]; slot < groupStart[r+1]; slot++ {
			slots[slot] = rankOf[slots[slot]]
		}
		for _, l := range agent.Choices {
			rankOf[l] = 0
		}
	}
	ranks.beside = huge.Make[int32](len(slots))[:0]
	for _, agent := range left {
		for _, r := range agent.Choices {
			ranks.beside = append(ranks.beside, slots[groupStart[r]])
			groupStart[r]++
		}
	}
	return ranks
}

// RankAtChoice returns the rank, from 1, that the right agent Choices(Left, left)[i] gives to left, or 0 if it does
// not list left. Ties count as listed. It takes constant time.
func (m *Market) RankAtChoice(left, i int) int {
	if m.ranks.start != nil {
		return int(m.ranks.beside[m.ranks.start[left]+i])
	}
	return int(m.ranks.table[left*m.ranks.rights+int(m.agents[Left][left].Choices[i])])
}

// Ranks returns the rank, from 1, that each member of an acceptable pair gives to the other, and two zeros for a pair
// that is not acceptable. Tied partners share a rank. It takes time proportional to the left agent's rank of the right one.
func (m *Market) Ranks(p Pair) (byLeft, byRight int) {
	byLeft, byRight = m.positions(p)
	if byLeft == 0 {
		return 0, 0
	}
	return m.Rank(Left, p.Left, byLeft-1), m.Rank(Right, p.Right, byRight-1)
}

// positions is Ranks with ties as listed.
func (m *Market) positions(p Pair) (byLeft, byRight int) {
	i := slices.Index(m.Choices(Left, p.Left), int32(p.Right))
	if i < 0 || m.RankAtChoice(p.Left, i) == 0 {
		return 0, 0
	}
	return i + 1, m.RankAtChoice(p.Left, i)
}

// OneSided describes the entries that the other side does not return. Those of a supervisor's list do not count.
func (m *Market) OneSided() Entries {
	var found Entries
	if complete := m.Size(Left) * m.Size(Right); totalLength(m.agents[Left]) == complete && totalLength(m.agents[Right]) == complete {
		return found
	}
	returned := make([]int, m.Size(Right))
	for l, agent := range m.agents[Left] {
		for i, r := range agent.Choices {
			if m.RankAtChoice(l, i) == 0 {
				found.add(Left, l, int(r))
			} else {
				returned[r]++
			}
		}
	}
	for r, agent := range m.agents[Right] {
		if m.listIsSupervisors(Right, r) {
			continue
		}
		missing := len(agent.Choices) - returned[r]
		if missing > 0 && found.Count == 0 {
			first := slices.IndexFunc(agent.Choices, func(l int32) bool { return !slices.Contains(m.Choices(Left, int(l)), int32(r)) })
			found = Entries{Side: Right, Agent: r, Choice: int(agent.Choices[first])}
		}
		found.Count += missing
	}
	return found
}
