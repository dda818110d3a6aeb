package input

import (
	"errors"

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
	var m bridge.Model
	root, err := f.parse(MaxDocumentBytes)
	if err == nil {
		err = bindRoot(root, &m)
	}
	if err != nil {
		return bridge.Model{}, f.wrap(err)
	}
	m.ID, m.Material, m.DesignMethod = text.Trim(m.ID), tidyCode(m.Material), tidyCode(m.DesignMethod)
	if err := m.Validate(); err != nil {
		return bridge.Model{}, f.wrap(err)
	}
	return m, nil
}
