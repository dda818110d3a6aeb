package assess

import (
	"slices"

	"github.com/spanpass/spanpass/internal/assess/release1"
	"github.com/spanpass/spanpass/internal/permit"
)

// OpenFirstRelease begins the analysis of a case under the first release's rules. It is for audits alone.
func (a *Assessor) OpenFirstRelease(c permit.Case) (*Job, error) {
	job, err := a.Open(c)
	if err != nil {
		return nil, err
	}
	job.checker.release1, err = release1.New(c.Application.Vehicle, screeningOptions(c.Policy))
	job.checker.records = job.checker.release1
	return job, err
}

// asFirstRelease takes out of an analysis what later rules put there.
func asFirstRelease(analysis permit.Analysis, c permit.Case) permit.Analysis {
	later := c.Policy.LimitHolds(c.Application)
	analysis.Holds = slices.DeleteFunc(analysis.Holds, func(hold string) bool { return slices.Contains(later, hold) })
	analysis.Format, analysis.Engine, analysis.CrossingEscorts = release1.Format, release1.Engine, permit.CrossingEscorts{}
	return analysis
}
