package assess

import (
	"slices"
	"sync"

	"github.com/spanpass/spanpass/engine/rating"
	"github.com/spanpass/spanpass/engine/screening"
	"github.com/spanpass/spanpass/internal/assess/release1"
	"github.com/spanpass/spanpass/internal/permit"
)

// checker checks stops for one application under one policy.
type checker struct {
	assessor    *Assessor
	application permit.Application
	policy      permit.Policy
	screener    *screening.Screener
	// records is the screener, unless an audit has set release1.
	records  recordRules
	release1 *release1.Screener
	// ratedCheckers holds a checker for each rated vehicle, by name, to compare it with this one the other way around.
	ratedCheckers sync.Map
}

// recordRules judge a bridge by its inventory record.
type recordRules interface {
	Screen(screening.Record) screening.Result
	Standing(screening.Record) screening.Result
}

func (a *Assessor) checker(application permit.Application, policy permit.Policy) (*checker, error) {
	screener, err := screening.New(application.Vehicle, screeningOptions(policy))
	return &checker{
		assessor: a, application: application, policy: policy.WithDefaults(), screener: screener, records: screener,
	}, err
}

func screeningOptions(policy permit.Policy) screening.Options {
	return screening.Options{
		Formula: policy.Formula, LeastRatingFactor: policy.LeastRatingFactor, ClearanceMarginFt: policy.ClearanceMarginFt(),
	}
}

// check gives a stop the worst of its findings.
func (c *checker) check(stop permit.Stop, l *loading) permit.BridgeResult {
	surveyed := asSurveyed(onOwnRoad(stop))
	findings, err := guard(func() ([]finding, error) { return c.weigh(surveyed, l) })
	if err != nil {
		findings = []finding{
			found(rating.Refer, rating.Screening, permit.OnModel, "The bridge could not be analyzed: "+err.Error()),
		}
	}
	findings = c.withRatings(stop, c.withSurvey(stop, append(findings, c.besidesWeight(surveyed)...)))
	findings = allowForUnsure(stop, findings)
	worst := slices.MaxFunc(findings, func(a, b finding) int { return a.severity() - b.severity() })

	result := permit.BridgeResult{
		BridgeVerdict: permit.BridgeVerdict{
			ID: stop.ID, Place: stop.Place, Name: stop.Name, ByName: stop.OnMapOnly() && stop.Name != "",
			Verdict: worst.Verdict, Crossing: worst.Crossing, RatingFactor: worst.RatingFactor,
			Check: worst.Check, Basis: worst.basis, Reason: worst.Reason,
		},
		Fingerprint: stop.Structure.Fingerprint(), Doubted: surveyed.Doubt != "", Doubt: permit.DoubtOfPlace(surveyed.Doubt),
	}
	for _, f := range findings {
		result.Checks = append(result.Checks, f.checks...)
		if f.Verdict == rating.Conditional && f.Crossing.Stricter(result.Needs) {
			result.Needs = f.Crossing
		}
		// Whoever rules on one doubt must hear of the others.
		if !f.passes() && f.Reason != worst.Reason {
			result.Reason += " Also: " + f.Reason
		}
	}
	switch {
	case worst.passes() && result.Needs.Stricter(result.Crossing):
		result.Allow(result.Needs)
	case !worst.passes() && worst.Verdict != rating.Fail:
		result.Verdict = rating.Refer
		if !slices.ContainsFunc(findings, func(f finding) bool { return f.beyondPrecedent }) {
			c.followPrecedent(stop, &result)
		}
	}
	c.arrangeCrossing(stop, &result)
	noteUnsure(stop, &result)
	noteRating(findings, &result)
	noteHeadroom(onOwnRoad(stop), &result)
	c.noteClosures(stop, &result)
	return result
}
