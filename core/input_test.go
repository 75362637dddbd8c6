package core_test

import (
	"math"
	"math/cmplx"
	"slices"
	"testing"

	"gonum.org/v1/gonum/cmplxs"

	"libeof/core"
	"libeof/core/internal/fixture"
)

func mapped(rho []complex128, f func(complex128) complex128) []complex128 {
	out := slices.Clone(rho)
	for i, z := range out {
		out[i] = f(z)
	}
	return out
}

func rounded(z complex128) complex128 {
	return complex(math.Round(real(z)*1e8)/1e8, math.Round(imag(z)*1e8)/1e8)
}
func single(z complex128) complex128 { return complex128(complex64(z)) }

func diagonal(values ...float64) []complex128 {
	n := len(values)
	rho := make([]complex128, n*n)
	for i, x := range values {
		rho[i*n+i] = complex(x, 0)
	}
	return rho
}

func TestBadStatesAreNamedAndLeaveTheWorkspaceUsable(t *testing.T) {
	good, w := fixture.Isotropic(2, 0.9), workspace(2, 2, core.Options{})
	want := must(w.Compute(good)).Value
	with := func(at int, z complex128) []complex128 {
		rho := slices.Clone(good)
		rho[at] = z
		return rho
	}
	for _, bad := range []struct {
		rho   []complex128
		code  core.Code
		words []string
	}{
		{nil, core.ErrSize, []string{"0 entries"}},
		{good[:9], core.ErrSize, []string{"dims"}},
		{with(6, cmplx.NaN()), core.ErrNotFinite, []string{"(1, 2)", "finite"}},
		{with(0, complex(0, math.Inf(-1))), core.ErrNotFinite, []string{"(0, 0)"}},
		{with(1, 2e-6), core.ErrNotHermitian, []string{"Hermitian", "2e-06", "repair"}},
		{with(5, 1e300), core.ErrTrace, []string{"too large"}},
		{diagonal(1, 1, 0, 0), core.ErrTrace, []string{"trace 2", "repair"}},
		{diagonal(0, 0, 0, 0), core.ErrTrace, []string{"trace 0"}},
		{diagonal(0.6, 0.45, 0, -0.05), core.ErrNotPositive, []string{"-0.05", "nearest", "clip"}},
		{[]complex128{0.5, 0, 0, 0, 0, 0, 0.1, 0, 0, 0.1, 0, 0, 0, 0, 0, 0.5}, core.ErrNotPositive, []string{"-0.1"}},
	} {
		refused(t, second(w.Compute(bad.rho)), bad.code, bad.words...)
		refused(t, w.Witness(make([]complex128, 16)), core.ErrNoResult)
		refused(t, second(w.SepTest(bad.rho)), bad.code, bad.words...)
		refused(t, core.Concurrence2x2([]float64{0}, nil, bad.rho, core.Options{}), bad.code)
		fixture.Near(t, "the next value", must(w.Compute(good)).Value, want, 0)
	}
}

func TestRepairs(t *testing.T) {
	u := fixture.New(1)
	rotate := func(values ...float64) []complex128 { return fixture.New(2).Embed(diagonal(values...), 4, 1, 4, 1) }
	for _, c := range []struct {
		from, to []complex128
		repair   core.Repair
	}{
		{rotate(0.8, 0.3, 0.02, -0.12), rotate(0.75, 0.25, 0, 0), core.RepairNearest},
		{rotate(0.9, 0.3, 0, -0.2), rotate(0.75, 0.25, 0, 0), core.RepairClip},
		{rotate(0.5, 0.1, 0, 0), rotate(0.6, 0.2, 0.1, 0.1), core.RepairNearest},
		{rotate(3e-20, 1e-20, 0, 0), rotate(0.75, 0.25, 0, 0), core.RepairClip},
		{rotate(1e20, 1e19, 0, 0), rotate(1, 0, 0, 0), core.RepairNearest},
	} {
		// An anti-Hermitian part is dropped first.
		size := cmplxs.Norm(c.from, 2)
		cmplxs.AddScaled(c.from, complex(0, 0.01*size), u.State(4, 4))
		w := workspace(2, 2, core.Options{Repair: c.repair})
		r := must(w.Compute(c.from))
		fixture.Near(t, "moved", r.Moved, cmplxs.Distance(c.from, c.to, 2), 1e-13*max(1, size))
		r.Moved = 0
		checkEnsemble(t, w, r, c.to, 2)
		if s := must(w.SepTest(c.from)); s.Delta > 1e-12 {
			t.Errorf("a repair left delta at %g", s.Delta)
		}
	}
	refused(t, second(workspace(2, 2, core.Options{Repair: core.RepairClip}).Compute(rotate(0, -1, -1, -1))), core.ErrTrace, "no positive")
}

func TestRoundedStatesKeepTheirRank(t *testing.T) {
	for _, dims := range [][2]int{{3, 3}, {8, 8}, {18, 20}} {
		r, o := fixture.New(3), core.Options{MaxRank: 9}
		rho := r.State(dims[0]*dims[1], 3)
		want, noise := solve(t, rho, dims[0], dims[1], o), r.Gaussian(len(rho))
		drifted := cmplxs.AddScaledTo(noise, rho, 1e-11, noise)
		for _, blurred := range [][]complex128{mapped(rho, rounded), mapped(rho, single), drifted} {
			got := solve(t, blurred, dims[0], dims[1], o)
			fixture.Near(t, "the value", got.Value, want.Value, 1e-5)
			if got.Rank != 3 || want.Moved > 1e-13 || !(got.Moved > 1e-12 && got.Moved < 1e-5) {
				t.Errorf("dims %v: %+v", dims, got)
			}
		}
	}
}

func TestFactorsAndLayouts(t *testing.T) {
	r := fixture.New(4)
	for _, shape := range [][4]int{{2, 3, 1, 1}, {3, 2, 3, 3}, {2, 3, 6, 50}, {17, 16, 2, 300}} {
		a, b, rank, columns := shape[0], shape[1], shape[2], shape[3]
		n, narrow, spread := a*b, r.Ket(a*b*rank), r.Isometry(columns, rank)
		factor, transposed := make([]complex128, n*columns), make([]complex128, n*columns)
		for i := range n {
			for k, row := range spread {
				cmplxs.AddScaled(factor[i*columns:][:columns], narrow[i*rank+k], row)
			}
			for j := range columns {
				transposed[j*n+i] = factor[i*columns+j]
			}
		}
		rho := fixture.FromFactor(factor, n)
		want := solve(t, rho, a, b, core.Options{MaxRank: rank})
		for _, c := range []struct {
			data []complex128
			o    core.Options
		}{
			{factor, core.Options{FactorColumns: columns}},
			{transposed, core.Options{FactorColumns: columns, ColumnMajor: true}},
			{mapped(rho, cmplx.Conj), core.Options{ColumnMajor: true}},
			{mapped(factor, func(z complex128) complex128 { return z / 2 }), core.Options{FactorColumns: columns, Repair: core.RepairNearest}},
		} {
			c.o.MaxRank = rank
			w := workspace(a, b, c.o)
			got := must(w.Compute(c.data))
			got.Moved = 0
			fixture.Near(t, "the value", checkEnsemble(t, w, got, rho, a), want.Value, 1e-7)
			m := witness(w, n)
			if c.o.ColumnMajor {
				m = mapped(m, cmplx.Conj)
			}
			fixture.Near(t, "tr(W rho)", fixture.Expectation(m, rho), got.Value, 1e-11)
		}
	}
}

func TestLargeInputsThatAreRefused(t *testing.T) {
	const n = 17 * 17
	r, w := fixture.New(5), workspace(17, 17, core.Options{MaxRank: 4})
	refused(t, second(w.Compute(r.State(n, 5))), core.ErrRank, "rank 5", "max_rank")
	refused(t, second(w.Compute(fixture.Noisy(r.State(n, 1), 0.5))), core.ErrRank, "max_rank")
	refused(t, second(w.NoiseThreshold(r.State(n, 1), 0)), core.ErrRank, "noise")
	refused(t, second(w.GeneralizedConcurrence(r.State(n, 1), nil, nil)), core.ErrDimension, "36")
	for _, negative := range []float64{1e-5, 0.1} {
		rho := mapped(r.State(n, 2), func(z complex128) complex128 { return z * complex(1+negative, 0) })
		fixture.AddProjector(rho, -negative, r.Ket(n))
		refused(t, second(w.Compute(rho)), core.ErrNotPositive, "positive")
	}
	refused(t, second(workspace(3, 3, core.Options{MaxRank: 6}).Compute(fixture.Horodecki(0.5))), core.ErrRank, "rank 7")
}

func TestALargeStateOfLowRank(t *testing.T) {
	// 17 x 19 levels end inside a tile, and solve checks tr(W rho) over all of them.
	r := fixture.New(4)
	small := r.State(6, 3)
	got := solve(t, r.Embed(small, 2, 3, 17, 19), 17, 19, core.Options{MaxRank: 3})
	fixture.Near(t, "the value", got.Value, solve(t, small, 2, 3, core.Options{}).Value, 1e-9)
	fixture.Near(t, "the distance moved", got.Moved, 0, 1e-14)
}

func TestAConcurrenceInputWithoutAPivot(t *testing.T) {
	rho := make([]complex128, 16)
	rho[0], rho[15] = 2, -1
	refused(t, core.Concurrence2x2(make([]float64, 1), nil, rho, core.Options{}), core.ErrNotPositive, "-1")
}
