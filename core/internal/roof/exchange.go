package roof

import (
	"fmt"
	"math"

	"libeof/core/internal/descent"
	"libeof/core/internal/ensemble"
	"libeof/core/internal/kernel"
)

var T = descent.Tune
var (
	trace   = T("TRACE", 0) > 0
	k0      = T("K0", 2)
	g0      = T("G0", 1e-3)
	kappa   = T("KAPPA", 0.05)
	gfinal  = T("GFINAL", 0.1)
	nstarts = T("NS", 6)
	nsmin   = T("NSMIN", 96)
	amp     = T("AMP", 0.5)
	ampmax  = T("AMPMAX", 0.1)
	light   = T("LIGHT", 1)
	par     = T("PAR", 1)
	acc     = T("ACC", 1e-2)
	frac    = T("FRAC", 0.05)
	DT, PT  float64
	DE, PE  int64
)

func (s *Solver) floor() float64 { return s.result.LowerBound + negligible }

func (s *Solver) descend(level float64) {
	e := s.ensemble
	e0, t0 := s.budget.Evaluations, s.budget.Seconds()
	e.Prepare(level * acc)
	floor := s.floor()
	if e.Frame.Smoothing > 0 {
		floor = 1e-3 * e.Frame.Smoothing * e.Frame.Smoothing
	}
	e.Minimize(s.options.Rule, descent.Goal{Gradient: level, Value: floor, Window: 500, Progress: 1e-11})
	DE += s.budget.Evaluations - e0
	DT += s.budget.Seconds() - t0
	if trace {
		fmt.Printf("  level %.1e g %.1e K %d f %.12f evals %d (%.2fms) eps %.0e\n", level, e.GradientNorm(), e.Count, e.Value, s.budget.Evaluations-e0, 1e3*(s.budget.Seconds()-t0), e.Frame.Smoothing)
	}
}

func (s *Solver) begin(count int, warm bool) {
	e := s.ensemble
	if s.options.Measure.Kinked() {
		e.Frame.Smoothing = 0.03
	}
	if !warm {
		e.Randomize(count)
		e.Prepare(1e-4)
		e.Minimize(s.options.Rule, descent.Goal{Gradient: 0.05, Value: s.floor(), Window: 10, Progress: 1e9})
	}
	e.Prepare(1e-4)
	e.Precondition()
}

func (s *Solver) bestOfStarts(warm bool) {
	e := s.ensemble
	for start := 0; start < s.options.Starts && (start == 0 || !s.budget.Spent()); start++ {
		s.begin(s.options.Cardinality, warm && start == 0)
		s.descend(s.options.Tol * gfinal)
		s.record()
	}
	_ = e
}

func (s *Solver) exchange(warm bool) {
	e, v, tol := s.ensemble, &s.violators, s.options.Tol
	rank := e.State.Rank()
	s.begin(kernel.Width*kernel.BlocksFor(int(k0*float64(rank))), warm)
	level, final := g0, tol*gfinal
	for s.result.Rounds < 60 {
		s.result.Rounds++
		s.descend(level)
		value := s.record()
		if value <= s.floor() || s.budget.Spent() {
			return
		}
		e1, t1 := s.budget.Evaluations, s.budget.Seconds()
		starts := int(max(nsmin, nstarts*float64(e.Count)))
		if level > final {
			starts = max(32, e.Count*2)
		}
		v.search(starts, max(level, tol)*0.3, max(tol, 10*level))
		PE += s.budget.Evaluations - e1
		PT += s.budget.Seconds() - t1
		if trace {
			fmt.Printf("     starts %d evals %d (%.2fms) gap %.1e found %d hits %d\n", v.started, s.budget.Evaluations-e1, 1e3*(s.budget.Seconds()-t1), v.gap, len(v.violation), v.hits)
		}
		if s.budget.Spent() {
			return
		}
		if level <= final && v.gap <= tol && value-e.Value <= tol/20 {
			s.result.Gap = v.gap
			return
		}
		e.Frame.Smoothing /= 5
		old := level
		level = max(final, min(level/2, max(kappa*v.gap, level/100)))
		e.Tidy(light*old, par*old)
		worst := 0.0
		for _, x := range v.violation {
			worst = max(worst, x)
		}
		for k, violation := range v.violation {
			if violation > frac*worst && violation > 2*old && e.Count < ensemble.Room(rank) {
				x := v.found.Col(k)
				t := 0.0
				for r, mu := range e.Manifold.Mu {
					t += (real(x[r])*real(x[r]) + imag(x[r])*imag(x[r])) / mu
				}
				e.Append(min(ampmax/math.Sqrt(t), amp*math.Sqrt(violation)), x)
			}
		}
		e.Restore()
		e.Precondition()
	}
}
