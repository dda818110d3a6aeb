package input

import (
	"errors"
	"math"
	"regexp"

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
	root, err := f.parse(MaxDocumentBytes)
	if err != nil {
		return bridge.Model{}, f.wrap(err)
	}
	m, err := bindModel(root)
	if err == nil {
		err = m.Validate()
	}
	if err != nil {
		return bridge.Model{}, f.wrap(err)
	}
	return m, nil
}

func bindModel(root document.Node) (bridge.Model, error) {
	// Without its JSON methods a model is bound key by key. No file can give NaN, so it marks a load that is left out.
	type keys bridge.Model
	read := keys{DC2Klf: math.NaN(), DWKlf: math.NaN()}
	err := bindRoot(root, &read)
	m := bridge.Model(read)
	m.DC2Klf, m.NoDC2 = statedLoad(m.DC2Klf)
	m.DWKlf, m.NoDW = statedLoad(m.DWKlf)
	m.ID, m.Material, m.DesignMethod = text.Trim(m.ID), tidyCode(m.Material), tidyCode(m.DesignMethod)
	if g := m.Girders; g != nil {
		g.Arrangement = tidyCode(g.Arrangement)
	}
	for _, s := range m.Sections {
		if c := s.Concrete; c != nil {
			c.Shape = tidyShape(c.Shape)
		}
		if s.Strands != nil {
			s.Strands.Kind = tidyCode(s.Strands.Kind)
		}
	}
	return m, err
}

// shapeSpelling matches what plans call the standard shapes, such as "AASHTO Type IV", "Type IV" and "BT72".
var shapeSpelling = regexp.MustCompile(`^(?:(?:aashto-type|aashto|type)-([iv]+)|bt-?(\d+))$`)

func tidyShape(shape bridge.Shape) bridge.Shape {
	shape = tidyCode(shape)
	switch parts := shapeSpelling.FindStringSubmatch(string(shape)); {
	case parts == nil:
		return shape
	case parts[1] != "":
		return bridge.Shape("aashto-" + parts[1])
	default:
		return bridge.Shape("bt-" + parts[2])
	}
}

func statedLoad(read float64) (klf float64, none bool) {
	if math.IsNaN(read) {
		return 0, false
	}
	return read, read == 0
}
