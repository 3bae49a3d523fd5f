package measure

import (
	"errors"
	"testing"

	"github.com/robsat/robsat/backends/gophersat"
	"github.com/robsat/robsat/internal/events/depth"
	"github.com/robsat/robsat/internal/events/weak"
	"github.com/robsat/robsat/internal/testing/oracle"
)

// On tiny markets the search by depth leaves nothing to the other two methods, so they are called alone.
func TestTheCutAndTheBackendMatchTheOracle(t *testing.T) {
	backend := new(gophersat.Backend)
	defer backend.Close()
	oracle.EachTied(t, 60, func(t *testing.T, s *oracle.Tied) {
		matching := s.Stable[len(s.Stable)/2]
		m := New(weak.New(s.Market), matching, &Solver{Backend: backend}, 1e12)
		for _, against := range oracle.Events {
			for _, hit := range m.Members() {
				trouble, want := m.Event(nil, against, hit), s.Cost(matching, against, m.Named(hit))
				cut, asked := depth.Cost{Upper: depth.NoRepair}, depth.Cost{Upper: depth.NoRepair}
				if err := errors.Join(m.byCut(t.Context(), &cut, trouble, !s.Market.HasTies()), m.byBackend(t.Context(), &asked, trouble, 0)); err != nil {
					t.Fatal(err)
				}
				if cut.Lower > want || cut.Upper < want || asked.Lower != want || asked.Upper != want {
					t.Fatalf("%s at %v: the cut gives %+v and the backend %+v, want %d", against, m.Named(hit), cut, asked, want)
				}
				if want != oracle.Unrepairable && (!m.repairs(trouble, asked) || m.repairs(trouble, depth.Cost{})) {
					t.Fatalf("%s at %v: the check of repairs is wrong", against, m.Named(hit))
				}
			}
		}
	})
}
