package input

import (
	"errors"

	"github.com/spanpass/spanpass/internal/input/table"
	"github.com/spanpass/spanpass/internal/input/text"
)

// WhyUnknown says what kept a file of no known kind from being read as a table, such as a limit. It is nil if nothing did.
func WhyUnknown(f File) error {
	if err := f.within(MaxBatchBytes); err != nil {
		return err
	}
	if data, _ := text.Decode(f.Data); beginsAsJSON.Match(data) {
		return nil
	}
	_, err := table.Find(f.Data, MaxBatchBytes, func(cells []string) bool { return kindOfHeader(cells) != KindUnknown })
	if errors.Is(err, table.ErrNoHeader) {
		return nil
	}
	return err
}
