package rating

import (
	"cmp"
	"fmt"

	"github.com/spanpass/spanpass/engine/girder"
	"github.com/spanpass/spanpass/engine/internal/valid"
	"github.com/spanpass/spanpass/engine/vehicle"
)

// Level is the level of a design rating.
type Level string

// The levels: what a bridge can carry for ever, and what it can carry now and then.
const (
	Inventory Level = "inventory"
	Operating Level = "operating"
)

// Design rates the girders for HL-93 at Strength I, and steel ones at Service II too. The term LL
// includes lane load and dynamic allowance. The options' rules and trip play no part.
func (b *Bridge) Design(level Level, o Options) (Result, error) {
	var f valid.Fault
	f.Unless(level != "", "the level is missing")
	valid.OneOf(&f, "level", level, Inventory, Operating)
	if err := cmp.Or(f.Err, o.Validate()); err != nil {
		return Result{}, err
	}
	o.Rules = StrengthII
	l := loading{crossing: Normal, γ: girder.StrengthI().Live, serviceγ: girder.ServiceII().Live}
	if level == Operating {
		l.γ, l.serviceγ = 1.35, 1
	}
	l.source = fmt.Sprintf("AASHTO LRFD Strength I, %s level", level)

	truck, _ := vehicle.Builtin(vehicle.HL93)
	r := b.newRun(truck, o)
	r.design = true
	var checks []Check
	for span := range b.model.SpansFt {
		r.enter()
		checks = r.spanUnder(checks, span, l)
	}
	for i := range checks {
		checks[i].Of = len(checks)
	}
	result := judge(checks, Normal, o)
	if result.RatingFactor != nil {
		result.Reason = fmt.Sprintf("The %s rating factor for HL-93 is %s, set by %s.", level, Shown(*result.RatingFactor), result.Checks[0].Subject())
	}
	return result, nil
}
