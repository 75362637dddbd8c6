package core_test

import (
	"math"
	"runtime"
	"sync"
	"testing"

	"libeof/core"
	"libeof/core/internal/fixture"
)

func TestOptionsAndSizesOutOfRange(t *testing.T) {
	w := workspace(2, 2, core.Options{})
	for name, o := range map[string]core.Options{
		"method": {Method: 2}, "repair": {Repair: -1}, "tol": {Tol: math.NaN()}, "cardinality": {Cardinality: 1 << 20},
		"starts": {Starts: -1}, "max_evaluations": {MaxEvaluations: -1}, "max_seconds": {MaxSeconds: -1},
		"max_rank": {MaxRank: 257}, "max_memory": {MaxMemory: -1}, "uncertainty": {Uncertainty: 2},
		"factor_columns": {FactorColumns: -1}, "progress_interval": {ProgressInterval: math.Inf(1)},
	} {
		refused(t, second(core.NewWorkspace(2, 2, o)), core.ErrOption, name)
		refused(t, w.Configure(o), core.ErrOption, name)
	}
	refused(t, w.Configure(core.Options{MaxMemory: 100}), core.ErrMemory, "max_memory")
	fixture.Near(t, "a Bell state afterwards", must(w.Compute(fixture.Isotropic(2, 1))).Value, 1, 1e-15)
	refused(t, w.Ensemble(nil, nil), core.ErrSize, "1 are needed")
	refused(t, w.Witness(make([]complex128, 15)), core.ErrSize)
	refused(t, w.Mixture(nil, nil, nil), core.ErrNoResult)

	refused(t, second(core.NewWorkspace(0, 3, core.Options{})), core.ErrSize, "dims")
	refused(t, second(core.NewWorkspace(65, 64, core.Options{})), core.ErrDimension, "4096")
	refused(t, second(core.NewWorkspace(math.MaxInt, math.MaxInt, core.Options{})), core.ErrDimension)
}

func allocated(work func()) uint64 {
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	work()
	runtime.ReadMemStats(&after)
	return after.TotalAlloc - before.TotalAlloc
}

func TestMemory(t *testing.T) {
	for d, limit := range map[int]uint64{3: 4e6, 5: 48e6} {
		var w *core.Workspace
		if bytes := allocated(func() { w = workspace(d, d, core.Options{}) }); bytes > limit || uint64(w.Bytes()) > bytes || bytes > uint64(w.Bytes())*5/4 {
			t.Errorf("%dx%d allocates %d bytes and reports %d; the limit is %d", d, d, bytes, w.Bytes(), limit)
		}
	}
	refusal := allocated(func() {
		refused(t, second(core.NewWorkspace(64, 64, core.Options{Cardinality: 60000})), core.ErrMemory, "2147483648")
	})
	if refusal > 1<<20 {
		t.Errorf("a refusal allocated %d bytes", refusal)
	}
	// The default cap has room for the limits on dimension and rank together.
	for _, dims := range [][2]int{{64, 64}, {2, 2048}, {16, 16}} {
		if err := second(core.NewWorkspace(dims[0], dims[1], core.Options{})); err != nil {
			t.Error(err)
		}
		runtime.GC()
	}
}

func TestOneCallAtATime(t *testing.T) {
	rho := fixture.Tiles()
	var w *core.Workspace
	var inner error
	w = workspace(3, 3, core.Options{Progress: func(core.Progress) bool {
		done := make(chan error)
		go func() { done <- second(w.SepTest(rho)) }()
		inner = <-done
		return false
	}})
	got := must(w.Compute(rho))
	refused(t, inner, core.ErrBusy, "in use")
	fixture.Near(t, "the outer call", got.Value, solve(t, rho, 3, 3, core.Options{}).Value, 0)
}

func TestWorkspacesShareNothing(t *testing.T) {
	rho, pair := fixture.New(2).State(6, 4), fixture.New(2).State(4, 2)
	want, c := solve(t, rho, 2, 3, core.Options{}).Value, concurrence(pair, core.Options{})
	var group sync.WaitGroup
	for range 8 {
		group.Go(func() {
			w := workspace(2, 3, core.Options{})
			for range 5 {
				fixture.Near(t, "the value", must(w.Compute(rho)).Value, want, 0)
				fixture.Near(t, "the concurrence", concurrence(pair, core.Options{}), c, 0)
			}
		})
	}
	group.Wait()
}
