package roof

import (
	"math"
	"math/cmplx"

	"libeof/core/internal/arena"
	"libeof/core/internal/budget"
	"libeof/core/internal/descent"
	"libeof/core/internal/ensemble"
	"libeof/core/internal/kernel"
	"libeof/core/internal/linalg"
	"libeof/core/internal/spectral"
	"libeof/core/internal/swarm"
)

const searchBlocks = 4

var (
	searchSteps  = int(descent.Tune("STEPS", 200))
	safety       = descent.Tune("SAFE", 1000)
	pacc         = descent.Tune("PACC", 1e-2)
	startMode    = int(descent.Tune("SMODE", 0))
	near         = descent.Tune("NEAR", 0.98)
	resmul       = descent.Tune("RESMUL", 1)
	Hits, Starts int
)

// violators searches the support for pure states whose reduced cost
// E(psi) - <psi|W|psi> is negative, where W is the Lagrange multiplier of the
// ensemble. If there is none, the ensemble is a global minimum.
type violators struct {
	// found has the lowest minima of the reduced cost that are not members, as
	// unit columns of Y. The next search starts from them, since W changes little.
	found, earlier shortlist
	// gap is the worst violation, scaled so that no ensemble is better than this
	// one by more, unless a worse violator was missed.
	gap float64
	// fresh is the number of random starts that the last search made.
	fresh int

	ensemble     *ensemble.Ensemble
	objective    *spectral.Objective
	swarm        *swarm.Swarm
	plan         plan
	revisited    int
	done, credit float64 // the last search's progress, and how much of it counts for this one
	steps        int
	a, b         []kernel.Lanes
	metric       []float64 // in which found is stored

	members  linalg.Matrix // as conjugated unit rows
	overlaps kernel.Batch
	nearest  []kernel.Lanes // each lane's largest squared overlap with a member
}

// plan says how hard a search tries.
type plan struct {
	// It makes at least least random starts. Unless it has a violation above enough
	// by then, it goes on until it has made both starts starts and steps steps:
	// where descents are short, there tend to be many minima.
	least, starts, steps int
	enough               float64
	// credit is the share of that work which the last search may stand in for.
	credit float64
	// resolution is the violation below which it does not look.
	resolution float64
}

func shortlistLength(rank int) int { return 3 * rank }

func newViolators(a *arena.Arena, b *budget.Budget, e *ensemble.Ensemble, dimA, dimB, rank, members int) violators {
	lanes := func() []kernel.Lanes { return arena.Slice[kernel.Lanes](a, searchBlocks) }
	return violators{
		found: newShortlist(a, rank, shortlistLength(rank)), earlier: newShortlist(a, rank, shortlistLength(rank)),
		ensemble: e, objective: spectral.NewObjective(a, &e.Frame, min(dimA, dimB), max(dimA, dimB), searchBlocks),
		swarm: swarm.New(a, b, rank, searchBlocks), a: lanes(), b: lanes(), nearest: lanes(), metric: arena.Slice[float64](a, rank),
		members: linalg.NewMatrix(a, members, rank), overlaps: kernel.NewBatch(a, members, searchBlocks),
	}
}

// forget drops what earlier searches found.
func (v *violators) forget() {
	v.found.reset(0, 0)
	v.done = 0
}

// experienced reports whether thorough searches of a nearby problem came before.
func (v *violators) experienced() bool { return v.done >= 1 }

// carryOver maps the finds to another state, given the map of columns of T.
func (v *violators) carryOver(overlap *linalg.Matrix) {
	if len(v.found.costs) > 0 {
		for k := range v.found.costs {
			for r, z := range v.found.columns.Col(k) {
				v.found.columns.Set(r, k, linalg.Scaled(z, 1/math.Sqrt(v.metric[r])))
			}
		}
		v.earlier.columns.Mul(overlap, &v.found.columns)
		v.found.columns, v.earlier.columns = v.earlier.columns, v.found.columns
	}
	for r := range v.metric {
		v.metric[r] = 1
	}
}

// search needs the ensemble to be fresh.
func (v *violators) search(p plan) {
	e := v.ensemble
	rank := e.Y.Rows
	v.found, v.earlier = v.earlier, v.found
	v.found.reset(rank, shortlistLength(rank))
	v.plan, v.gap, v.fresh, v.revisited, v.steps = p, 0, 0, 0, 0
	v.credit = min(v.done, p.credit)

	v.members.Shape(e.Count, rank)
	for k := range e.Count {
		length := 1e-200
		for r := range rank {
			length += linalg.Abs2(e.Y.At(r, k))
		}
		scale := 1 / math.Sqrt(length)
		for r := range rank {
			v.members.Set(k, r, linalg.Scaled(cmplx.Conj(e.Y.At(r, k)), scale))
		}
	}
	v.objective.Reset()
	v.objective.SetAccuracy(min(pacc, math.Sqrt(p.resolution)))
	v.swarm.Run(v, rank, searchSteps)
	copy(v.metric, e.Manifold.Mu)
	v.done = v.progress()
}

// progress returns the share of a thorough search that has been made.
func (v *violators) progress() float64 {
	return v.credit + min(float64(v.fresh)/float64(v.plan.starts), float64(v.steps)/float64(v.plan.steps))
}

// Evaluate gives the reduced cost over the squared length of the column.
func (v *violators) Evaluate(value []kernel.Lanes, gradient, x *kernel.Batch, length2 []kernel.Lanes) {
	v.objective.Evaluate(gradient, x)
	kernel.MulAdd(gradient, gradient, v.ensemble.Manifold.Multiplier.Data, x)
	kernel.LaneDot(value, gradient, x) // twice the cost, which is homogeneous of degree 2
	for b := range x.Blocks {
		cost, a, c := &value[b], &v.a[b], &v.b[b]
		for l, square := range &length2[b] {
			a[l] = 1 / square
			cost[l] *= a[l] / 2
			c[l] = -2 * a[l] * cost[l]
		}
	}
	kernel.LaneCombine(gradient, v.a, gradient, v.b, x)
	// Two steps in a row, since the swarm wants a lane to be settled twice.
	if v.steps++; v.steps%8 == 0 {
		v.findNearest(x)
	} else if v.steps%8 == 2 {
		clear(v.nearest)
	}
}

func (v *violators) findNearest(x *kernel.Batch) {
	kernel.Mul(&v.overlaps, v.members.Rows, v.members.Data, x)
	for b := range x.Blocks {
		var largest kernel.Lanes
		for k := range v.overlaps.Rows {
			cell := &v.overlaps.Cells[b*v.overlaps.Rows+k]
			for l := range largest {
				if square := cell.Re[l]*cell.Re[l] + cell.Im[l]*cell.Im[l]; square > largest[l] {
					largest[l] = square
				}
			}
		}
		for l := range largest {
			v.nearest[b][l] = largest[l] * v.a[b][l]
		}
	}
}

// Start revisits the last search's finds, and then draws random directions.
func (v *violators) Start(x []complex128) bool {
	mu := v.ensemble.Manifold.Mu
	switch {
	case v.revisited < len(v.earlier.costs):
		for r, z := range v.earlier.columns.Col(v.revisited) {
			x[r] = linalg.Scaled(z, math.Sqrt(mu[r]/v.metric[r]))
		}
		v.revisited++
	case v.fresh < v.plan.least || (v.progress() < 1 && v.gap <= v.plan.enough):
		linalg.FillGaussian(x, &v.ensemble.Source)
		Starts++
		if v.fresh++; (startMode == 0 && v.fresh%2 == 0) || startMode == 1 {
			for r := range x {
				x[r] = linalg.Scaled(x[r], math.Sqrt(mu[r]))
			}
		}
	default:
		return false
	}
	linalg.Normalize(x)
	return true
}

// Settled gives up on a descent that is far from reaching zero, or is falling into a member.
func (v *violators) Settled(lane int, value, promise float64) bool {
	return safety*promise < math.Abs(value)+resmul*v.plan.resolution ||
		(value > 0 && v.nearest[lane/kernel.Width][lane%kernel.Width] > near)
}

// Finish files the end of a descent.
func (v *violators) Finish(x []complex128, value float64) {
	linalg.Normalize(x)
	if value < 0 {
		v.gap = max(v.gap, -value/v.share(x))
	}
	if value < -v.plan.resolution || !v.isMember(x) {
		v.found.offer(x, value)
	}
	if value < -v.plan.resolution {
		Hits++
	}
}

func (v *violators) isMember(x []complex128) bool {
	for k := range v.members.Rows {
		var overlap complex128
		for r, z := range x {
			overlap += v.members.Data[r*v.members.Rows+k] * z
		}
		if linalg.Abs2(overlap) > near {
			return true
		}
	}
	return false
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
