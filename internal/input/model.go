package input

import (
	"errors"
	"math"

	"github.com/spanpass/spanpass/engine/bridge"
	"github.com/spanpass/spanpass/internal/input/document"
	"github.com/spanpass/spanpass/internal/input/text"
)

var errEmpty = errors.New("the file is empty")

// bindRoot is document.Bind for a file that must hold something.
func bindRoot[T any](root document.Node, into *T) error {
	if root.Kind == document.Empty {
		return errEmpty
	}
	return document.Bind(root, into)
}

// Model reads and validates a bridge model in JSON or YAML.
func Model(f File) (bridge.Model, error) {
	// Without its JSON methods a model is bound key by key. No file can give NaN, so it marks a load that is left out.
	type keys bridge.Model
	read := keys{DC2Klf: math.NaN(), DWKlf: math.NaN()}
	root, err := f.parse(MaxDocumentBytes)
	if err == nil {
		err = bindRoot(root, &read)
	}
	if err != nil {
		return bridge.Model{}, f.wrap(err)
	}
	m := bridge.Model(read)
	m.DC2Klf, m.NoDC2 = statedLoad(m.DC2Klf)
	m.DWKlf, m.NoDW = statedLoad(m.DWKlf)
	m.ID, m.Material, m.DesignMethod = text.Trim(m.ID), tidyCode(m.Material), tidyCode(m.DesignMethod)
	if err := m.Validate(); err != nil {
		return bridge.Model{}, f.wrap(err)
	}
	return m, nil
}

func statedLoad(read float64) (klf float64, none bool) {
	if math.IsNaN(read) {
		return 0, false
	}
	return read, read == 0
}
