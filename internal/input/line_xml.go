package input

import (
	"archive/zip"
	"bytes"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"path"
	"regexp"
	"slices"
	"strings"

	"github.com/paulmach/orb"

	"github.com/spanpass/spanpass/internal/input/document"
	"github.com/spanpass/spanpass/internal/input/table"
)

// unpackKMZ returns the archive's first KML file, which is its main one.
func unpackKMZ(data []byte) ([]byte, error) {
	archive, err := table.OpenArchive(data, MaxDocumentBytes)
	if err != nil {
		return nil, err
	}
	at := slices.IndexFunc(archive.File, func(entry *zip.File) bool {
		return strings.EqualFold(path.Ext(entry.Name), ".kml") && !strings.HasPrefix(path.Base(entry.Name), ".")
	})
	if at < 0 {
		return nil, errors.New("the archive holds no KML file")
	}
	entry, err := archive.File[at].Open()
	if err == nil {
		defer entry.Close()
		data, err = io.ReadAll(entry)
	}
	if err != nil {
		return nil, fmt.Errorf("the archive is damaged: %w", err)
	}
	return data, nil
}

// xmlLines gathers the lines of a GPX or KML file.
type xmlLines struct {
	// open names the elements around the present one, from the root.
	open []string
	// GPX routes may hold only the turns, and so count only where there are no other lines.
	lines, routes []orb.LineString
	content       []byte
}

func xmlParts(data []byte) ([]orb.LineString, error) {
	decoder := xml.NewDecoder(bytes.NewReader(data))
	decoder.CharsetReader = func(_ string, decoded io.Reader) (io.Reader, error) { return decoded, nil }
	var x xmlLines
	for {
		token, err := decoder.Token()
		if errors.Is(err, io.EOF) {
			break
		} else if err != nil {
			return nil, fmt.Errorf("not valid XML: %.200s", err.Error())
		}
		switch token := token.(type) {
		case xml.StartElement:
			err = x.start(token)
		case xml.CharData:
			x.content = append(x.content, token...)
		case xml.EndElement:
			err = x.end(token.Name.Local)
		}
		if err != nil {
			return nil, err
		}
	}
	if !slices.ContainsFunc(x.lines, func(line orb.LineString) bool { return len(line) > 0 }) {
		return x.routes, nil
	}
	return x.lines, nil
}

func (x *xmlLines) within(name string) bool { return slices.Contains(x.open, name) }

func (x *xmlLines) start(element xml.StartElement) error {
	name := element.Name.Local
	x.open, x.content = append(x.open, name), x.content[:0]
	attribute := func(key string) string {
		for _, a := range element.Attr {
			if a.Name.Local == key {
				return a.Value
			}
		}
		return ""
	}
	switch {
	case len(x.open) > document.MaxDepth:
		return fmt.Errorf("it is nested more than %d levels deep", document.MaxDepth)
	case len(x.open) == 1 && name != "gpx" && name != "kml":
		return fmt.Errorf("it is neither GPX nor KML, since it begins with %.40q", name)
	case name == "NetworkLink":
		return errors.New("it links to another file, which may hold part of the route; export the route itself, not a link")
	case name == "trkseg" || name == "LineString" || name == "Track" && x.open[0] == "kml":
		x.lines = append(x.lines, nil)
	case name == "rte":
		x.routes = append(x.routes, nil)
	case name == "trkpt" && x.within("trkseg"):
		return extend(x.lines, attribute("lon"), attribute("lat"))
	case (name == "rtept" || name == "rpt") && x.within("rte"): // Garmin lists the road from each point to the next as rpt
		return extend(x.routes, attribute("lon"), attribute("lat"))
	}
	return nil
}

var spacedComma = regexp.MustCompile(`\s*,\s*`)

func (x *xmlLines) end(name string) error {
	x.open = x.open[:len(x.open)-1]
	var positions []string
	switch {
	case name == "coordinates" && x.within("LineString"):
		positions = strings.Fields(spacedComma.ReplaceAllString(string(x.content), ","))
	case name == "coord" && x.within("Track") && x.open[0] == "kml":
		positions = []string{strings.Join(strings.Fields(string(x.content)), ",")}
	}
	for _, position := range positions {
		parts := append(strings.Split(position, ","), "")
		if len(parts) > 4 {
			return fmt.Errorf("part %d: %.60q has more than a longitude, a latitude and an altitude", len(x.lines), position)
		}
		if err := extend(x.lines, parts[0], parts[1]); err != nil {
			return err
		}
	}
	return nil
}

// extend adds a position to the last of the lines.
func extend(lines []orb.LineString, longitude, latitude string) error {
	last := &lines[len(lines)-1]
	position, err := place(longitude, latitude)
	if err != nil {
		return fmt.Errorf("part %d, point %d: %w", len(lines), len(*last)+1, err)
	}
	*last = append(*last, position)
	return nil
}
