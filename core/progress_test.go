package core_test

import (
	"math"
	"testing"

	"libeof/core"
	"libeof/core/internal/fixture"
)

// leaver is a progress callback that panics when its countdown runs out.
type leaver struct{ countdown int }

func (l *leaver) options() core.Options {
	return core.Options{ProgressInterval: 1e-12, Progress: func(core.Progress) bool {
		if l.countdown--; l.countdown == 0 {
			panic(l)
		}
		return false
	}}
}

// leaves reports whether the call was left at the given report.
func (l *leaver) leaves(at int, call func()) (left bool) {
	defer func() {
		cause := recover()
		if l.countdown, left = 0, cause == l; !left && cause != nil {
			panic(cause)
		}
	}()
	l.countdown = at
	call()
	return false
}

func TestALargeInputReportsWhileItIsRead(t *testing.T) {
	var l leaver
	o := l.options()
	o.MaxRank = 4
	w, rho := workspace(40, 40, o), fixture.New(1).State(1600, 4)
	rho[len(rho)-1] = complex(math.NaN(), 0)
	if !l.leaves(1, func() { w.Compute(rho) }) {
		t.Error("the last entry was reached without a report")
	}
}

func TestACancelWhileReadingStillGivesAnEnsemble(t *testing.T) {
	calls, rho := 0, fixture.New(1).State(1024, 4)
	w := workspace(32, 32, core.Options{MaxRank: 4, ProgressInterval: 1e-12, Progress: func(core.Progress) bool { calls++; return true }})
	r := must(w.Compute(rho))
	if r.Status != core.StatusCancelled || calls != 1 {
		t.Errorf("status %v after %d reports", r.Status, calls)
	}
	fixture.Near(t, "the value", checkEnsemble(t, w, r, rho, 32), r.Value, 1e-12)
}

func TestReportsGoOnAfterTheTimeIsUp(t *testing.T) {
	var l leaver
	o := l.options()
	o.MaxRank, o.FactorColumns, o.MaxSeconds = 16, 16, 1e-9
	w, factor, reports := workspace(32, 32, o), fixture.New(1).Ket(1024*16), 0
	for l.leaves(reports+1, func() { must(w.Compute(factor)) }) {
		reports++
	}
	if r := must(w.Compute(factor)); reports == 0 || r.Status != core.StatusMaxSeconds {
		t.Errorf("status %v after %d reports", r.Status, reports)
	}
}

func TestAnAbandonedCallLeavesTheWorkspaceUsable(t *testing.T) {
	var l leaver
	r, o := fixture.New(2), l.options()
	rho, other := r.State(9, 4), r.State(9, 6)
	want := solve(t, rho, 3, 3, core.Options{}).Value
	for _, o.WarmStart = range []bool{false, true} {
		w, tolerance := workspace(3, 3, o), 0.0
		if o.WarmStart {
			tolerance = 1e-6
		}
		for at := 1; at < 60; at += 1 + at/4 {
			if !l.leaves(at, func() { must(w.Compute(other)) }) {
				t.Fatalf("no report %d", at)
			}
			refused(t, w.Witness(make([]complex128, 81)), core.ErrNoResult, "no witness")
			got := must(w.Compute(rho))
			fixture.Near(t, "the value", got.Value, want, tolerance)
			fixture.Near(t, "its ensemble", checkEnsemble(t, w, got, rho, 3), got.Value, 1e-12)
		}
	}
}
