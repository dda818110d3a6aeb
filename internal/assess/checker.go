package assess

import (
	"fmt"
	"slices"
	"sync"

	"github.com/spanpass/spanpass/engine/bridge"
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
	// ratedCheckers holds a checker for each rated vehicle, by name, to compare it with this one the other way round.
	ratedCheckers sync.Map
}

// recordRules judge a bridge by its inventory record.
type recordRules interface {
	Screen(screening.Record) screening.Result
	Standing(screening.Record) screening.Result
}

// finding is what one of the checks at a stop comes to.
type finding struct {
	screening.Result
	basis  permit.Basis
	checks []rating.Check
	// rating is the id of the office's rating that the finding rests on.
	rating string
	// beyondPrecedent is set on a referral that no earlier ruling can have settled.
	beyondPrecedent bool
}

func (f finding) passes() bool { return f.Verdict == rating.Pass || f.Verdict == rating.Conditional }

// severity ranks anything unknown with a referral, never with a pass.
func (f finding) severity() int {
	switch f.Verdict {
	case rating.Pass:
		return 0
	case rating.Conditional:
		return 1
	case rating.Fail:
		return 3
	default:
		return 2
	}
}

func found(verdict rating.Verdict, check rating.Kind, basis permit.Basis, reason string) finding {
	return finding{Result: screening.Result{Verdict: verdict, Crossing: rating.Normal, Check: check, Reason: reason}, basis: basis}
}

func fromInventory(result screening.Result) finding {
	f := finding{Result: result, basis: permit.OnInventory}
	if len(result.Terms) > 0 {
		f.checks = []rating.Check{{
			Kind: result.Check, Crossing: result.Crossing, RatingFactor: result.RatingFactor, Equation: result.Equation, Terms: result.Terms,
		}}
	}
	return f
}

func (a *Assessor) checker(application permit.Application, policy permit.Policy) (*checker, error) {
	screener, err := screening.New(application.Vehicle, screeningOptions(policy))
	return &checker{assessor: a, application: application, policy: policy.WithDefaults(), screener: screener, records: screener}, err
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
		findings = []finding{found(rating.Refer, rating.Screening, permit.OnModel, "The bridge could not be analysed: "+err.Error())}
	}
	findings = c.withRatings(stop, c.withSurvey(stop, append(findings, c.obstacles(surveyed)...)))
	findings = allowForUnsure(stop, findings)
	worst := slices.MaxFunc(findings, func(a, b finding) int { return a.severity() - b.severity() })

	result := permit.BridgeResult{
		BridgeVerdict: permit.BridgeVerdict{
			ID: stop.ID, Place: stop.Place, Name: stop.Name, ByName: stop.OnMapOnly() && stop.Name != "",
			Verdict: worst.Verdict, Crossing: worst.Crossing, RatingFactor: worst.RatingFactor,
			Check: worst.Check, Basis: worst.basis, Reason: worst.Reason,
		},
		Fingerprint: stop.Structure.Fingerprint(), Doubted: surveyed.Doubt != "",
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

// weigh finds whether the structure carries the vehicle, or lets it pass beneath. It finds at least one thing.
func (c *checker) weigh(stop permit.Stop, l *loading) ([]finding, error) {
	record := stop.Record()
	switch {
	case stop.Under:
		return []finding{c.headroom(stop)}, nil
	case stop.RestrictedRoad():
		return []finding{found(rating.Pass, rating.Restriction, permit.OnMap, "The office has restricted this road.")}, nil
	case l != nil:
		result, err := l.rate()
		findings := []finding{{basis: permit.OnModel, checks: result.Checks, Result: screening.Result{
			Verdict: result.Verdict, Crossing: result.Crossing, RatingFactor: result.RatingFactor, Check: result.Governing, Reason: result.Reason,
		}}}
		if record != nil && leavesOut(l.model, *record) {
			rest := fromInventory(c.records.Screen(*record))
			rest.Reason = "The model leaves out spans that the inventory records, so the bridge was screened too. " + rest.Reason
			findings = append(findings, rest)
		}
		return findings, err
	case record != nil:
		return []finding{fromInventory(c.records.Screen(*record))}, nil
	case stop.Structure != nil:
		return []finding{found(rating.Refer, rating.Screening, permit.OnInventory, "The inventory holds no record of the road on this structure.")}, nil
	case stop.Barred != "":
		return []finding{found(rating.Fail, rating.Restriction, permit.OnMap, stop.Barred)}, nil
	case stop.Doubt != "":
		return []finding{found(rating.Refer, rating.Screening, permit.OnMap, stop.Doubt)}, nil
	default:
		return []finding{found(rating.Refer, rating.Screening, permit.OnInventory, "The inventory does not hold this structure.")}, nil
	}
}

// leavesOut reports whether the record tells of spans that the model does not have.
func leavesOut(model bridge.Model, record screening.Record) bool {
	// The inventory may measure a span from pier to pier, and a model from bearing to bearing.
	const slack = 1.1
	return record.MainSpans+record.ApproachSpans > len(model.SpansFt) || record.LongestSpanFt > slack*slices.Max(model.SpansFt)
}

func (c *checker) headroom(stop permit.Stop) finding {
	structure := stop.Structure
	switch {
	case structure == nil && stop.OnMapOnly():
		// The router has weighed the mapped limit, and would have raised a doubt without one.
		return found(rating.Pass, rating.Clearance, permit.OnMap, "The map shows no limit here that the load exceeds.")
	case structure == nil:
		return c.unknownHeadroom(permit.OnInventory)
	}
	if bestLane := c.screener.Headroom(structure.UnderBestLaneFt); bestLane.Verdict == rating.Fail {
		return fromInventory(bestLane)
	}
	if structure.UnderClearanceFt == 0 {
		return c.unknownHeadroom(permit.OnInventory)
	}
	return fromInventory(c.screener.Headroom(structure.UnderClearanceFt))
}

func (c *checker) unknownHeadroom(basis permit.Basis) finding {
	if permit.Exceeds(c.application.Vehicle.HeightFt, c.policy.LegalHeightFt) {
		return found(rating.Refer, rating.Clearance, basis,
			fmt.Sprintf("No overhead clearance is recorded, and the load is above the legal height of %g ft.", c.policy.LegalHeightFt))
	}
	return found(rating.Pass, rating.Clearance, basis, "No overhead clearance is recorded, but the load is of legal height.")
}

// obstacles finds all else that bears on a stop: restrictions, the map, and a modelled bridge's standing.
func (c *checker) obstacles(stop permit.Stop) []finding {
	findings := c.routineLoads(stop)
	for _, restriction := range stop.Restrictions {
		breach := restriction.Breach(c.application.Vehicle, c.policy.ClearanceMarginFt())
		if breach != "" && !restriction.LeavesTime(c.application.Travel) {
			findings = append(findings, found(rating.Fail, rating.Restriction, permit.OnInventory, breach))
		}
	}
	if stop.Barred != "" {
		findings = append(findings, found(rating.Fail, rating.Restriction, permit.OnMap, stop.Barred))
	}
	if stop.Doubt != "" {
		findings = append(findings, found(rating.Refer, rating.Screening, permit.OnMap, stop.Doubt))
	}
	if model := stop.Model(); model != nil {
		findings = append(findings, c.standing(*model, stop.Record())...)
		findings = append(findings, c.disagreement(stop)...)
	}
	return findings
}

func (c *checker) standing(model bridge.Model, record *screening.Record) []finding {
	var findings []finding
	if record != nil {
		findings = append(findings, fromInventory(c.records.Standing(*record)))
	}
	switch {
	case model.VerticalClearanceFt != 0:
		findings = append(findings, fromInventory(c.screener.Headroom(model.VerticalClearanceFt)))
	case record == nil:
		findings = append(findings, c.unknownHeadroom(permit.OnModel))
	}
	width := c.application.Vehicle.WidthFt
	switch roadway, known := model.RoadwayFt(); {
	case record != nil:
	case !known:
		findings = append(findings, found(rating.Refer, rating.Clearance, permit.OnModel, "The width between the curbs is not recorded."))
	case permit.Exceeds(width, roadway):
		findings = append(findings, found(rating.Fail, rating.Clearance, permit.OnModel,
			fmt.Sprintf("The load is %.1f ft wide, and the roadway only %.1f ft.", width, roadway)))
	}
	return findings
}

// advise is nil unless weight alone keeps the vehicle off the bridge.
func (c *checker) advise(stop permit.Stop, l *loading) *rating.Advice {
	record := stop.Record()
	// Advice from the inventory or a model would pass over what the office's own rating shows.
	blocked := slices.ContainsFunc(c.withSurvey(stop, c.obstacles(stop)), func(f finding) bool { return !f.passes() })
	if blocked || c.strictestAgainst(stop) != nil {
		return nil
	}
	advice, _ := guard(func() (*rating.Advice, error) {
		var advice rating.Advice
		ok := false
		switch {
		case l != nil && (record == nil || !leavesOut(l.model, *record)):
			advice, ok = l.advise()
		case l == nil && record != nil:
			advice, ok = c.screener.Advise(*record)
		}
		if !ok || !c.application.Permit.Allows(advice.Crossing) {
			return nil, nil
		}
		return &advice, nil
	})
	return advice
}
