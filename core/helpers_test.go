package core_test

import (
	"encoding/json"
	"errors"
	"os"
	"strings"
	"testing"

	"libeof/core"
	"libeof/core/internal/fixture"
)

type stored struct {
	Name    string
	Dims    [2]int
	Exact   bool
	EoF     float64
	Verdict string
	Re, Im  [][]float64
}

func (c stored) rho() (rho []complex128) {
	for i, row := range c.Re {
		for j, re := range row {
			rho = append(rho, complex(re, c.Im[i][j]))
		}
	}
	return rho
}

func cases(t testing.TB, name string) (all []stored) {
	if err := json.Unmarshal(must(os.ReadFile("../testdata/"+name+".json")), &all); err != nil || len(all) == 0 {
		t.Fatal("no cases: ", err)
	}
	return all
}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func ok(err error) { must(0, err) }

func workspace(a, b int, o core.Options) *core.Workspace { return must(core.NewWorkspace(a, b, o)) }

func witness(w *core.Workspace, n int) []complex128 {
	m := make([]complex128, n*n)
	ok(w.Witness(m))
	return m
}

// checkEnsemble checks that the last roof's members give rho, and returns their average entropy.
func checkEnsemble(t testing.TB, w *core.Workspace, r core.Result, rho []complex128, a int) (entropy float64) {
	t.Helper()
	n := fixture.Dim(rho)
	weights, states, sum := make([]float64, r.Cardinality), make([]complex128, r.Cardinality*n), make([]complex128, n*n)
	ok(w.Ensemble(weights, states))
	for k, weight := range weights {
		ket := states[k*n:][:n]
		fixture.Near(t, "a member's squared length", fixture.Expectation(ket, ket), 1, 1e-14)
		fixture.AddProjector(sum, weight, ket)
		entropy += weight * fixture.Entanglement(ket, a)
	}
	fixture.Same(t, "the ensemble's state", sum, rho, 1e-12+1.001*r.Moved)
	if !(0 <= r.LowerBound && r.LowerBound <= r.Value && 0 <= r.Gap && r.Gap <= r.Value) {
		t.Errorf("the bound %g, gap %g and value %g are out of order", r.LowerBound, r.Gap, r.Value)
	}
	return entropy
}

// solve computes the entanglement of formation and checks its evidence.
func solve(t testing.TB, rho []complex128, a, b int, o core.Options) core.Result {
	t.Helper()
	w := workspace(a, b, o)
	r := must(w.Compute(rho))
	fixture.Near(t, "the ensemble's entropy", checkEnsemble(t, w, r, rho, a), r.Value, 1e-12)
	m := witness(w, a*b)
	fixture.Near(t, "tr(W rho)", fixture.Expectation(m, rho), r.Value, 1e-10+r.Moved*fixture.SingularValues(m, 1)[0])
	return r
}

func refused(t *testing.T, err error, code core.Code, words ...string) {
	t.Helper()
	var e *core.Error
	if !errors.As(err, &e) || e.Code != code {
		t.Errorf("got error %v, want code %d", err, code)
		return
	}
	for _, word := range words {
		if !strings.Contains(e.Message, word) {
			t.Errorf("%q lacks %q", e.Message, word)
		}
	}
}

func second[T any](_ T, err error) error { return err }

func concurrence(rho []complex128, o core.Options) float64 {
	c := []float64{0}
	ok(core.Concurrence2x2(c, nil, rho, o))
	return c[0]
}
