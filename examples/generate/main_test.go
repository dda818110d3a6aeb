package main

import (
	"bytes"
	"fmt"
	"testing"

	"github.com/spanpass/spanpass/internal/roads/pbf"
	"github.com/spanpass/spanpass/internal/testkit/testfiles"
)

func TestGeneratedFilesAreCurrent(t *testing.T) {
	if !bytes.Equal(inventory(), testfiles.Read(t, "../inventory/county.txt")) {
		t.Error("county.txt is stale: run go generate ./examples")
	}
	// Compression differs between Go releases, so the content is compared.
	if content(t, roads()) != content(t, testfiles.Read(t, "../inventory/roads.osm.pbf")) {
		t.Error("roads.osm.pbf is stale: run go generate ./examples")
	}
}

func content(t *testing.T, data []byte) string {
	t.Helper()
	var text bytes.Buffer
	err := pbf.Scan(t.Context(), data, pbf.Visitor{
		Node: func(n pbf.Node) { fmt.Fprint(&text, n) },
		Way:  func(w pbf.Way) { fmt.Fprint(&text, w) },
	})
	if err != nil {
		t.Fatal(err)
	}
	return text.String()
}
