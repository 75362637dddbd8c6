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

// Objective is a sum over the columns of Y.
type Objective interface {
	// Evaluate returns the value at y and sets its Euclidean gradient.
	Evaluate(gradient, y *kernel.Batch) float64
	// SetAccuracy allows the gradients that follow to be off by about that much.
	SetAccuracy(accuracy float64)
}

// Rule is a way to choose directions.
type Rule int

// The direction rules.
const (
	LBFGS Rule = iota
	ConjugateGradient
)

// Goal says when a descent is over.
type Goal struct {
	// Gradient is a norm of the gradient that is small enough. While convergence
	// stays fast, the descent runs on as far as Finest.
	Gradient, Finest float64
	// Value is a value that is low enough.
	Value float64
	// The descent gives up if its value falls in Window evaluations by no more
	// than Absolute, and no more than Relative times the value.
	Absolute, Relative float64
	Window             int64
	// Feature, if positive, is a length on which the objective's curvature changes.
	Feature float64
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

	watch watch
	lbfgs lbfgs
	cg    conjugateGradient
	wolfe wolfe
	model *newton.Model
	saved point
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

// Minimize descends from the current point until it meets the goal, finds no
// lower point, or spends the budget.
func (d *Descent) Minimize(rule Rule, goal Goal) {
	d.objective.SetAccuracy(accuracy * goal.Gradient)
	d.Refresh()
	d.watch = watch{Goal: goal, milestone: d.Value, due: d.budget.Evaluations + goal.Window, pace: math.Inf(1)}
	if rule == ConjugateGradient {
		d.steps(&d.cg, math.MaxInt)
		return
	}
	if d.model.Holds(&d.Y) {
		if d.steps(&d.lbfgs, int(patience*float64(newtonCost(d.Y.Rows)))) {
			return
		}
		if runningOn := !math.IsInf(d.watch.pace, 1); !runningOn {
			if d.watch.Finest = goal.Gradient; d.finish() {
				return
			}
		}
	}
	d.steps(&d.lbfgs, math.MaxInt)
}

// accuracy is the share of the gradient's norm that its error may have.
var accuracy = Tune("ACC", 1e-2)
var pace = Tune("PACE", 0.87)

// watch follows one descent.
type watch struct {
	Goal
	milestone float64
	due       int64
	// pace is what the gradient has to stay under for the descent to run on.
	pace float64
	over bool
}

// over reports whether the descent has ended, and sets the accuracy for its next step.
func (d *Descent) over() bool {
	w, norm := &d.watch, d.GradientNorm()
	d.budget.Value = d.Value
	d.objective.SetAccuracy(accuracy * min(norm, 0.1))
	if d.budget.Evaluations >= w.due {
		w.over = w.over || w.milestone-d.Value <= min(w.Absolute, w.Relative*d.Value)
		w.milestone, w.due = d.Value, d.budget.Evaluations+w.Window
	}
	if norm <= w.Gradient {
		w.pace = min(w.pace, 3*w.Gradient)
	}
	w.over = w.over || norm > w.pace || norm <= w.Finest || d.Value <= w.Value || d.budget.Spent()
	w.pace *= pace
	return w.over
}

// steps takes up to count first-order steps, and reports whether the descent is over.
func (d *Descent) steps(s stepper, count int) bool {
	s.restart()
	for restarted := true; !d.over(); count-- {
		if count == 0 {
			return false
		}
		if step := d.search(s); step > 0 {
			s.learn(d, step)
			d.point, d.trial, restarted = d.trial, d.point, false
			d.budget.Iterations++
		} else if restarted {
			break
		} else {
			s.restart()
			restarted = true
		}
	}
	return true
}

func (p *point) copyFrom(q *point) {
	p.Y.CopyFrom(&q.Y)
	p.Gradient.CopyFrom(&q.Gradient)
	p.Value = q.Value
}
