package core_test

import (
	"math"
	"math/cmplx"
	"slices"
	"testing"

	"libeof/core"
	"libeof/core/internal/fixture"
)

func TestConcurrenceKeepsItsDigits(t *testing.T) {
	r, o := fixture.New(1), core.Options{}
	for range 2000 {
		ket := r.Ket(4)
		want := 2 * cmplx.Abs(ket[0]*ket[3]-ket[1]*ket[2])
		fixture.Near(t, "a pure state", concurrence(fixture.FromFactor(ket, 4), o), want, 1e-14)
		fixture.Near(t, "a ket", concurrence(ket, core.Options{FactorColumns: 1}), want, 1e-14)
		fixture.Near(t, "a product state", concurrence(r.Products(2, 2, 1), o), 0, 1e-14)
		fixture.Near(t, "a noisy state", concurrence(fixture.Noisy(fixture.FromFactor(ket, 4), 0.8), o), max(0, 0.8*want-0.1), 1e-14)
	}
	fixture.Near(t, "faint entanglement", concurrence(fixture.FromFactor([]complex128{1, 0, 0, 5e-11}, 4), o), 1e-10, 1e-24)
}

func TestConcurrenceOfManyStates(t *testing.T) {
	r := fixture.New(2)
	var states []complex128
	for k := range 75 {
		states = append(states, r.State(4, 1+k%4)...)
	}
	states[40*16] += 1
	got, moved := make([]float64, 75), make([]float64, 75)
	refused(t, core.Concurrence2x2(got, moved, states, core.Options{}), core.ErrTrace, "state 40")
	for k, c := range got {
		if k == 40 && !math.IsNaN(c) {
			t.Errorf("the bad state got %g", c)
		} else if k != 40 && (c != concurrence(states[k*16:][:16], core.Options{}) || moved[k] > 1e-13) {
			t.Errorf("state %d differs in a batch", k)
		}
	}
	refused(t, core.Concurrence2x2(got, nil, states[1:], core.Options{}), core.ErrSize)
}

func TestTwoQubitsGetTheLeastCardinality(t *testing.T) {
	r := fixture.New(3)
	check := func(rho []complex128, want int) {
		t.Helper()
		got := solve(t, rho, 2, 2, core.Options{})
		fixture.Near(t, "the value", got.Value, fixture.Wootters(concurrence(rho, core.Options{})), 1e-13)
		if got.Cardinality != want {
			t.Errorf("rank %d got %d members, want %d", got.Rank, got.Cardinality, want)
		}
	}
	// Mixtures of Bell states have their weights as sigma.
	bells := func(weights ...float64) []complex128 {
		rho := make([]complex128, 16)
		for k, ket := range [][]complex128{{1, 0, 0, 1}, {1, 0, 0, -1}, {0, 1, 1, 0}, {0, 1, -1, 0}}[:len(weights)] {
			fixture.AddProjector(rho, weights[k]/2, ket)
		}
		return r.Embed(rho, 2, 2, 2, 2)
	}
	for range 50 {
		for rank := 1; rank <= 4; rank++ {
			check(r.Products(2, 2, rank), rank)
		}
		check(r.State(4, 2), 2)
		check(r.State(4, 4), 4)
		check(bells(0.6, 0.3, 0.1), 3)
		check(bells(0.5, 0.3, 0.2), 3)
		check(bells(0.4, 0.3, 0.3), 4)
		check(bells(0.25, 0.25, 0.25, 0.25), 4)
	}
	mixedTimesPure := slices.Concat([]complex128{0.5, 0, 0, 0, 0, 0.5}, make([]complex128, 10))
	check(mixedTimesPure, 2)
}
