package audit

import (
	"context"

	"github.com/spanpass/spanpass/internal/audit/whatif"
	"github.com/spanpass/spanpass/internal/permit"
)

// WhatIf reruns a period's applications, and alters nothing.
func (s *Service) WhatIf(ctx context.Context, who permit.Person, question whatif.Question, progress Progress) (whatif.Comparison, error) {
	end, err := s.begin(who)
	if err != nil {
		return whatif.Comparison{}, err
	}
	defer end()
	return whatif.Run(ctx, s.office, question, progress)
}
