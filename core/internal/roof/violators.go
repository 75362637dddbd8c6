package roof

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"libeof/core/internal/arena"
	"libeof/core/internal/budget"
	"libeof/core/internal/descent"
	"libeof/core/internal/ensemble"
	"libeof/core/internal/kernel"
	"libeof/core/internal/linalg"
	"libeof/core/internal/spectral"
	"libeof/core/internal/swarm"
)

const (
	searchBlocks = 4
	searchSteps  = 200
)

var (
	safety    = descent.Tune("SAFE", 1000)
	pacc      = descent.Tune("PACC", 1e-2)
	startMode = int(descent.Tune("SMODE", 0))
)

// violators searches the support for pure states with E(psi) < <psi|W|psi>,
// where W is the Lagrange multiplier of the ensemble. If there is none, the
// ensemble is a global minimum.
type violators struct {
	ensemble  *ensemble.Ensemble
	objective *spectral.Objective
	swarm     *swarm.Swarm
	a, b      []kernel.Lanes

	// found has the worst distinct violators as unit columns of Y, and
	// violation their reduced costs, negated.
	found     linalg.Matrix
	violation []float64
	// gap is the worst violation, scaled so that no ensemble is better than this
	// one by more, unless a worse violator was missed.
	gap float64

	resolution         float64
	started, remaining int
	enough             float64
	hits               int
}

func newViolators(a *arena.Arena, b *budget.Budget, e *ensemble.Ensemble, dimA, dimB, rank int) violators {
	return violators{
		ensemble: e, objective: spectral.NewObjective(a, &e.Frame, min(dimA, dimB), max(dimA, dimB), searchBlocks), swarm: swarm.New(a, b, rank, searchBlocks),
		a: arena.Slice[kernel.Lanes](a, searchBlocks), b: arena.Slice[kernel.Lanes](a, searchBlocks),
		found: linalg.NewMatrix(a, rank, 2*rank), violation: arena.Slice[float64](a, 2*rank),
	}
}

// search descends from up to the given number of starts. Violations under
// resolution are not resolved, and one above enough shortens the search.
func (v *violators) search(starts int, resolution, enough float64) {
	rank := v.ensemble.Y.Rows
	v.found.Shape(rank, 0)
	v.violation, v.gap, v.hits = v.violation[:0], 0, 0
	v.resolution, v.enough, v.started, v.remaining = resolution, enough, 0, starts
	v.objective.Reset(min(pacc, math.Sqrt(resolution)))
	v.swarm.Run(v, rank, searchSteps)
}

// Evaluate gives E(psi) - <psi|W|psi> over the squared length of the column.
func (v *violators) Evaluate(value []kernel.Lanes, gradient, x *kernel.Batch, length2 []kernel.Lanes) {
	v.objective.Evaluate(gradient, x)
	kernel.MulAdd(gradient, gradient, v.ensemble.Manifold.Multiplier.Data, x)
	kernel.LaneDot(value, gradient, x) // twice the numerator, which is homogeneous of degree 2
	for b := range x.Blocks {
		for l := range kernel.Width {
			inverse := 1 / length2[b][l]
			value[b][l] *= inverse / 2
			v.a[b][l], v.b[b][l] = inverse, -2*inverse*value[b][l]
		}
	}
	kernel.LaneCombine(gradient, v.a, gradient, v.b, x)
}

var early = descent.Tune("EARLY", 1)

// Start alternates between uniform directions and ones weighted by the state.
func (v *violators) Start(x []complex128) bool {
	if v.remaining <= 0 || (v.gap > v.enough && float64(v.started) >= early*float64(v.ensemble.Count)) {
		return false
	}
	v.started, v.remaining = v.started+1, v.remaining-1
	linalg.FillGaussian(x, &v.ensemble.Source)
	if (startMode == 0 && v.started%2 == 0) || startMode == 1 {
		for r, mu := range v.ensemble.Manifold.Mu {
			x[r] = linalg.Scaled(x[r], math.Sqrt(mu))
		}
	}
	linalg.Normalize(x)
	return true
}

// Settled gives up on a descent that is far from reaching zero.
func (v *violators) Settled(value, promise float64) bool {
	return safety*promise < math.Abs(value)+v.resolution
}

// Finish files a violator.
func (v *violators) Finish(x []complex128, value float64) {
	if value >= 0 {
		return
	}
	linalg.Normalize(x)
	v.gap = max(v.gap, -value/v.share(x))
	if -value < v.resolution {
		return
	}
	v.hits++
	slot := len(v.violation)
	for k := range v.violation {
		if linalg.Abs2(linalg.Dot(v.found.Col(k), x)) > 0.98 {
			slot = k
			break
		}
	}
	if slot == 2*len(x) {
		slot = floats.MinIdx(v.violation)
	}
	if slot == len(v.violation) {
		v.violation = append(v.violation, 0)
		v.found.Shape(len(x), slot+1)
	}
	if -value > v.violation[slot] {
		v.violation[slot] = -value
		copy(v.found.Col(slot), x)
	}
}

// share is (|psi|^2 + <psi|rho^-1|psi> / rank) / 2. It sums to 1 over the members
// of every ensemble, so the worst violation per share bounds what any of them
// can gain. The second term discounts states that rho can hold only a little of.
func (v *violators) share(x []complex128) (share float64) {
	for r, mu := range v.ensemble.Manifold.Mu {
		share += linalg.Abs2(x[r]) / mu * (v.ensemble.State.Eigenvalues[r] + 1/float64(len(x))) / 2
	}
	return share
}
