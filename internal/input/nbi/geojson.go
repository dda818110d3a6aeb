package nbi

import (
	"errors"
	"fmt"

	"github.com/spanpass/spanpass/internal/input/document"
	"github.com/spanpass/spanpass/internal/input/text"
)

// readGeoJSON reads features whose properties have the names of FHWA's columns. A feature may
// leave out what is blank, so the header is known only once all have been read.
func (c *collector) readGeoJSON(records jsonRecords) error {
	const maxProperties = 1000
	l, sizes := newLayout(), &tally{}
	columns := map[string]int{}
	var cells []string
	err := records(func(number int, feature document.Node) error {
		clear(cells)
		r := &row{line: number, inList: true, layout: l, tally: sizes}
		for _, property := range propertiesOf(feature) {
			at, known := columns[property.Key]
			if !known {
				at = len(cells)
				if at == maxProperties {
					return fmt.Errorf("the features have more than %d properties", maxProperties)
				}
				columns[property.Key], cells = at, append(cells, "")
				if err := l.add(at, property.Key); err != nil {
					return err
				}
			}
			if cells[at] != "" {
				r.broken = fmt.Sprintf("it gives %.40q twice", property.Key)
			}
			cells[at] = scalar(property)
		}
		r.take(cells)
		if point := feature.Get("geometry").Get("coordinates").Items; len(point) >= 2 {
			r.usePoint(point[1].Scalar(), point[0].Scalar())
		}
		return c.add(r)
	})
	if err != nil {
		return err
	}
	if len(cells) == 0 {
		return errors.New("the file has no features")
	}
	if err := l.check(); err != nil {
		return err
	}
	c.noteAbsent(l)
	return sizes.judge(l)
}

// propertiesOf also takes ArcGIS's own JSON, and a plain list of records.
func propertiesOf(feature document.Node) []document.Node {
	for _, key := range []string{"properties", "attributes"} {
		if inner := feature.Get(key); inner.Kind == document.Object {
			return inner.Items
		}
	}
	if feature.Kind != document.Object {
		return nil
	}
	return feature.Items
}

// scalar is blank for null. A list or object is kept as it is written, and so cannot be read as an item.
func scalar(n document.Node) string { return text.Trim(n.Text) }

// usePoint takes a feature's geometry where items 16 and 17 give no position.
func (r *row) usePoint(lat, lon string) {
	home := stateOf(r.cells[stateCode])
	if home == nil {
		return
	}
	if point, _ := r.position(home).point(); point == nil {
		other := *r
		other.cells[latitude], other.cells[longitude] = lat, lon
		if point, _ := other.position(home).point(); point != nil {
			*r = other
		}
	}
}
