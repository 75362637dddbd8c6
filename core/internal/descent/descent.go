// Package descent finds a local minimum on the manifold of ensembles. It knows
// no physics: an Objective gives it values and gradients.
package descent

import (
	"math"

	"libeof/core/internal/arena"
	"libeof/core/internal/budget"
	"libeof/core/internal/kernel"
	"libeof/core/internal/manifold"
	"libeof/core/internal/newton"
)

// Objective is a function of Y.
type Objective interface {
	// Evaluate returns the value at y and sets its Euclidean gradient.
	Evaluate(gradient, y *kernel.Batch) float64
	// Reset sets the accuracy of the gradients that follow.
	Reset(accuracy float64)
}

// Rule is a way to choose directions.
type Rule int

// The direction rules.
const (
	LBFGS Rule = iota
	ConjugateGradient
)

// Goal says when a descent is over. It is as soon as one of the fields is met.
type Goal struct {
	// Gradient is a norm of the gradient that is small enough.
	Gradient float64
	// Value is a value that is low enough.
	Value float64
	// Progress is the least fraction by which the value has to fall in Window iterations.
	Progress float64
	Window   int
}

// point is a place on the manifold with its value and tangent gradient.
type point struct {
	Y, Gradient kernel.Batch
	Value       float64
}

// Descent holds the current point.
type Descent struct {
	point
	Manifold *manifold.Stiefel

	objective Objective
	budget    *budget.Budget
	trial     point
	direction kernel.Batch
	// scratch is the step before its retraction, or the velocity on a geodesic.
	scratch kernel.Batch
	// scale estimates the inverse curvature, and carries over between descents.
	scale float64

	lbfgs   lbfgs
	cg      conjugateGradient
	wolfe   wolfe
	model   *newton.Model
	saved   point
	Newtons int
}

// stepper is a direction rule with the curve that it steps along.
type stepper interface {
	// restart forgets all earlier steps.
	restart()
	// aim sets the direction, and returns the first step to try and the longest allowed.
	aim(d *Descent) (step, maxStep float64)
	// move sets trial.Y, and returns the velocity there, or nil if the step is too long.
	move(d *Descent, step float64) *kernel.Batch
	// learn sees the accepted trial before it becomes the current point.
	learn(d *Descent, step float64)
	// curvature is the factor of the strong Wolfe condition.
	curvature() float64
}

// New makes room for points up to the given size.
func New(a *arena.Arena, objective Objective, b *budget.Budget, rank, blocks int) *Descent {
	d := &Descent{Manifold: manifold.New(a, rank), objective: objective, budget: b}
	small := min(rank, newton.MaxRank)
	d.model = newton.New(a, small, min(blocks, small+2))
	for _, batch := range []*kernel.Batch{&d.Y, &d.Gradient, &d.trial.Y, &d.trial.Gradient, &d.direction, &d.scratch, &d.saved.Y, &d.saved.Gradient} {
		*batch = kernel.NewBatch(a, rank, blocks)
	}
	// Only one rule runs at a time, so they share their storage.
	pool := make([]kernel.Batch, max(2*memory, manifold.GeodesicTerms))
	for i := range pool {
		pool[i] = kernel.NewBatch(a, rank, blocks)
	}
	d.lbfgs.steps, d.lbfgs.changes = pool[:memory], pool[memory:2*memory]
	d.cg.geodesic = manifold.NewGeodesic(a, d.Manifold, rank, pool)
	return d
}

// Reset forgets the curvature of the last problem.
func (d *Descent) Reset() { d.scale = 0.2 }

// Restore moves Y onto the manifold. It reports false if Y has dependent rows.
func (d *Descent) Restore() bool {
	d.scratch.CopyFrom(&d.Y)
	return d.Manifold.Retract(&d.Y, &d.scratch)
}

// Refresh evaluates the current point, outside the budget, and leaves its
// Lagrange multiplier in the manifold.
func (d *Descent) Refresh() { d.evaluate(&d.point) }

func (d *Descent) evaluate(p *point) {
	p.Value = d.objective.Evaluate(&p.Gradient, &p.Y)
	d.Manifold.Project(&p.Gradient, &p.Y)
}

// GradientNorm returns the length of the current gradient.
func (d *Descent) GradientNorm() float64 { return math.Sqrt(kernel.Dot(&d.Gradient, &d.Gradient)) }

func (d *Descent) met(goal Goal) bool {
	return d.Value <= goal.Value || d.GradientNorm() <= goal.Gradient
}

// Minimize descends from the current point, which must be fresh, until it meets
// the goal, finds no lower point, or spends the budget.
func (d *Descent) Minimize(rule Rule, goal Goal) {
	if rule == ConjugateGradient {
		d.steps(&d.cg, goal, math.MaxInt)
		return
	}
	if d.model.Holds(&d.Y) && patience > 0 {
		if d.steps(&d.lbfgs, goal, int(patience*float64(newtonCost(d.Y.Rows)))) || d.finish(goal) {
			return
		}
	}
	d.steps(&d.lbfgs, goal, math.MaxInt)
}

// steps takes up to count first-order steps, and reports whether the descent is over.
func (d *Descent) steps(s stepper, goal Goal, count int) bool {
	s.restart()
	milestone, restarted := d.Value, true
	for i := 1; !d.met(goal); i++ {
		if i > count {
			return false
		}
		d.budget.Value = d.Value
		if step := d.search(s); step > 0 {
			s.learn(d, step)
			d.point, d.trial, restarted = d.trial, d.point, false
			d.budget.Iterations++
		} else if restarted || d.budget.Spent() {
			break
		} else {
			s.restart()
			restarted = true
		}
		if i%goal.Window == 0 {
			if milestone-d.Value <= goal.Progress*d.Value {
				break
			}
			milestone = d.Value
		}
	}
	return true
}

func (p *point) copyFrom(q *point) {
	p.Y.CopyFrom(&q.Y)
	p.Gradient.CopyFrom(&q.Gradient)
	p.Value = q.Value
}
