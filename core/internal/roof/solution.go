package roof

import (
	"math"
	"math/cmplx"

	"libeof/core/internal/arena"
	"libeof/core/internal/linalg"
	"libeof/core/internal/state"
)

// Solution is the best ensemble of a solve, with a copy of its state. It
// outlives other calls on the workspace, so that it can warm the next solve.
type Solution struct {
	Value float64

	state      state.State
	t          linalg.Matrix // the members are the columns of V t
	multiplier linalg.Matrix // V^H W V
	short      []complex128
	shorter    []complex128
}

func newSolution(a *arena.Arena, dimA, dimB, rank, members int) Solution {
	return Solution{
		state: state.New(a, dimA, dimB, rank), t: linalg.NewMatrix(a, rank, members), multiplier: linalg.NewMatrix(a, rank, rank),
		short: arena.Slice[complex128](a, rank), shorter: arena.Slice[complex128](a, rank),
	}
}

// Cardinality returns the number of members.
func (s *Solution) Cardinality() int { return s.t.Cols }

// Member sets dst to the unit vector of member k and returns its weight.
func (s *Solution) Member(dst []complex128, k int) float64 {
	s.state.V.Apply(dst, s.t.Col(k))
	length := linalg.Normalize(dst)
	if length < 1e-100 { // a fixed cardinality can leave a member empty
		copy(dst, s.state.V.Col(0))
		linalg.Normalize(dst)
		return 0
	}
	return length * length
}

// Witness sets w to the Hermitian W on the support that has tr(W rho) = Value.
func (s *Solution) Witness(w *linalg.Matrix) {
	v, eigenvalues := &s.state.V, s.state.Eigenvalues
	row, column := s.short[:v.Cols], s.shorter[:v.Cols]
	for j := range v.Rows {
		for r, m := range eigenvalues {
			row[r] = linalg.Scaled(cmplx.Conj(v.At(j, r)), 1/m)
		}
		s.multiplier.Apply(column, row)
		for r, m := range eigenvalues {
			column[r] = linalg.Scaled(column[r], 1/m)
		}
		v.Apply(w.Col(j), column)
	}
}

// matchTrace shifts the witness by a multiple of the identity, so that its
// expectation is Value. That takes up what smoothing has left out.
func (s *Solution) matchTrace() {
	shift := s.Value
	for r := range s.state.Eigenvalues {
		shift -= real(s.multiplier.At(r, r))
	}
	for r, m := range s.state.Eigenvalues {
		s.multiplier.Set(r, r, s.multiplier.At(r, r)+complex(shift*m, 0))
	}
}

// carryOver sets t to the members of the solution, projected on the support of another state.
func (s *Solution) carryOver(t, overlap *linalg.Matrix, to *state.State) {
	overlap.Shape(to.Rank(), s.state.Rank())
	for q := range overlap.Cols {
		for p, m := range to.Eigenvalues {
			// A row that grows on the way is mostly the motion of heavier eigenvectors.
			overlap.Set(p, q, linalg.Scaled(linalg.Dot(to.V.Col(p), s.state.V.Col(q)), 1/math.Sqrt(m*max(m, s.state.Eigenvalues[q]))))
		}
	}
	t.Mul(overlap, &s.t)
}
