package measure

import (
	"errors"
	"testing"

	"github.com/robsat/robsat/backends/gophersat"
	"github.com/robsat/robsat/internal/allocation/depth"
	"github.com/robsat/robsat/internal/allocation/weak"
	"github.com/robsat/robsat/internal/testing/oracle"
	"github.com/robsat/robsat/internal/testing/testenv"
)

// On tiny markets the search by depth leaves nothing to the other methods, so they are called alone.
func TestTheSlowerMethodsMatchTheOracle(t *testing.T) {
	backend := new(gophersat.Backend)
	defer backend.Close()
	improved := 0
	oracle.EachTied(t, 60, func(t *testing.T, s *oracle.Tied) {
		matching := s.Stable[len(s.Stable)/2]
		m := New(weak.New(s.Market), matching, &Solver{Backend: backend}, 1e12)
		for _, against := range oracle.Events {
			for _, hit := range m.Members() {
				if !m.Spares(against, hit) && checkEvent(t, m, m.Event(nil, against, hit), s.Cost(matching, against, m.Named(hit))) {
					improved++
				}
			}
		}
	})
	if improved < testenv.Floor(20) {
		t.Errorf("annealing improved only %d repairs", improved)
	}
}

func checkEvent(t *testing.T, m *Measurer, trouble depth.Trouble, want int) (annealingHelped bool) {
	changed := m.changed(trouble)
	cut, asked := depth.Cost{Upper: depth.NoRepair}, depth.Cost{Upper: depth.NoRepair}
	if err := errors.Join(m.byCut(t.Context(), &cut, changed, m.Market.HasRotations()), m.byBackend(t.Context(), &asked, changed, 0, 1e9)); err != nil {
		t.Fatal(err)
	}
	if cut.Lower > want || cut.Upper < want || asked.Lower != want || asked.Upper != want {
		t.Fatalf("%+v: the cut gives %+v and the backend %+v, want %d", trouble, cut, asked, want)
	}
	annealed := depth.Cost{Upper: cut.Upper, Changes: cut.Changes}
	m.byAnnealing(t.Context(), &annealed, changed, want, 1e6)
	if annealed.Upper < want || annealed.Upper != depth.NoRepair && !m.repairs(trouble, annealed) {
		t.Fatalf("%+v: annealing gives %+v, want %d", trouble, annealed, want)
	}
	if want != oracle.Unrepairable && (!m.repairs(trouble, asked) || m.repairs(trouble, depth.Cost{})) {
		t.Fatalf("%+v: the check of repairs is wrong", trouble)
	}
	return annealed.Upper < cut.Upper
}
