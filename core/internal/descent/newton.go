package descent

import (
	"fmt"
	"math"

	"libeof/core/internal/kernel"
	"libeof/core/internal/newton"
)

var (
	polish   = int(Tune("POLISH", 4))
	ntrace   = Tune("TRACE", 0) > 1
	damp0    = Tune("DAMP", 3)
	fd       = Tune("FD", 3e-8)
	patience = Tune("PAT", 3)
)

func init() { newton.Res = Tune("RES", 1) }

// newtonCost is roughly what a Newton step costs in first-order steps.
func newtonCost(rank int) int { return 6 + rank*rank/5 }

// finish takes damped Newton steps, and reports whether they met the goal.
//
// Near product members the valleys are narrow and curved, so a long straight step
// lands on their wall. A few first-order steps bring it back down before it is judged.
func (d *Descent) finish(goal Goal) bool {
	d.objective.Reset(1e-12)
	d.model.Forget()
	d.Refresh()
	factor, stale, failures := damp0, true, 0
	scale := d.scale
	for !d.met(goal) && failures < 8 && d.budget.Spend() {
		if stale {
			d.Refresh()
			d.model.Measure(d.objective, &d.Y, &d.Gradient, &d.Manifold.Multiplier, fd)
			d.saved.copyFrom(&d.point)
		}
		d.Newtons++
		gn := d.GradientNorm()
		damping := max(factor*gn, 3e-7)
		stale = d.model.Step(&d.direction, &d.Y, &d.Gradient, damping) && d.lbfgs.move(d, 1) != nil
		promise := -kernel.Dot(&d.Gradient, &d.direction) / 2
		length := math.Sqrt(kernel.Dot(&d.direction, &d.direction))
		first := 0.0
		if stale {
			d.point, d.trial = d.trial, d.point
			d.Refresh()
			first = d.saved.Value - d.Value
			d.scale = scale
			d.steps(&d.lbfgs, goal, polish)
			if (d.saved.Value - d.Value) < 0.5*promise {
				d.steps(&d.lbfgs, goal, 2*polish)
			}
		}
		gain := (d.saved.Value - d.Value) / promise
		if ntrace {
			fmt.Printf("     f %.14f g %.1e damp %.1e step %.1e promise %.1e first %.2f gain %.2f\n", d.Value, gn, damping, length, promise, first/promise, gain)
		}
		if noise := 2e-14 * d.Value; stale && promise < noise {
			if gain = 1; d.GradientNorm() >= gn || d.Value > d.saved.Value+noise {
				gain = 0
			}
		}
		switch {
		case !stale || !(gain > 0):
			d.copyFrom(&d.saved)
			factor, stale, failures = 8*damping/gn, false, failures+1
		case gain < 0.5:
			factor, failures = factor*2, 0
		default:
			factor, failures = max(factor/3, 0.01), 0
		}
	}
	return d.met(goal)
}
