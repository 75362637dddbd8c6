package criteria

import (
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/lapack"
	"gonum.org/v1/gonum/lapack/gonum"

	"libeof/core/internal/arena"
	"libeof/core/internal/linalg"
	"libeof/core/internal/state"
)

// realigned is the realignment of a state in the orthonormal Hermitian operators
// G(i,j) = ((1+i) |i><j| + (1-i) |j><i|) / 2 of each side, where it is real.
type realigned struct {
	matrix, sigma, u, vt, work []float64
}

func newRealigned(a *arena.Arena, dimA, dimB int) realigned {
	rows, cols := dimA*dimA, dimB*dimB
	rank := min(rows, cols)
	return realigned{
		matrix: arena.Slice[float64](a, rows*cols), sigma: arena.Slice[float64](a, rank),
		u: arena.Slice[float64](a, rows*rank), vt: arena.Slice[float64](a, rank*cols),
		// The least workspace keeps gonum on its unblocked code, which starts no goroutines.
		work: arena.Slice[float64](a, max(3*rank+max(rows, cols), 5*rank)),
	}
}

// eachRealigned visits the entries ((i,j), (k,l)) of the realignment.
func eachRealigned(s *state.State, visit func(i, j, k, l int)) {
	for i := range s.DimA {
		for j := range s.DimA {
			for k := range s.DimB {
				for l := range s.DimB {
					visit(i, j, k, l)
				}
			}
		}
	}
}

func (c *Criteria) realign(s *state.State, delta float64, job lapack.SVDJob) float64 {
	r, a, b := &c.realigned, s.DimA, s.DimB
	s.Dense(&c.dense)
	for i := range s.Dim() {
		c.dense.Set(i, i, c.dense.At(i, i)+complex(delta, 0))
	}
	eachRealigned(s, func(i, j, k, l int) {
		r.matrix[((i*a+j)*b+k)*b+l] = real(c.dense.At(i*b+l, j*b+k)) + imag(c.dense.At(i*b+k, j*b+l))
	})
	if !(gonum.Implementation{}).Dgesvd(job, job, a*a, b*b, r.matrix, b*b, r.sigma, r.u, len(r.sigma), r.vt, b*b, r.work, len(r.work)) {
		panic("criteria: the singular values did not converge")
	}
	return floats.Sum(r.sigma)
}

// Realignment returns by how much the trace norm of the realignment of
// rho + delta I exceeds its trace. The state must be within state.DenseLimit.
func (c *Criteria) Realignment(s *state.State, delta float64) float64 {
	return c.realign(s, delta, lapack.SVDNone) - 1 - delta*float64(s.Dim())
}

// RealignmentWitness sets w to the witness whose expectation in rho + delta I is
// minus Realignment: I minus an operator whose realignment has norm 1.
func (c *Criteria) RealignmentWitness(w *linalg.Matrix, s *state.State, delta float64) {
	r, a, b := &c.realigned, s.DimA, s.DimB
	c.realign(s, delta, lapack.SVDStore)
	rank, cols := len(r.sigma), b*b
	clear(r.matrix)
	for row := range a * a {
		for k := range rank {
			floats.AddScaled(r.matrix[row*cols:][:cols], r.u[row*rank+k], r.vt[k*cols:][:cols])
		}
	}
	polar := func(i, j, k, l int) float64 { return r.matrix[((i*a+j)*b+k)*b+l] }
	w.Shape(s.Dim(), s.Dim())
	eachRealigned(s, func(i, j, k, l int) {
		z := complex(-polar(i, j, l, k)-polar(j, i, k, l), polar(j, i, l, k)-polar(i, j, k, l)) / 2
		if i == j && k == l {
			z++
		}
		w.Set(i*b+k, j*b+l, z)
	})
}
