package network

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/spanpass/spanpass/internal/roads/osmfile"
	"github.com/spanpass/spanpass/internal/roads/pbf"
)

// importer reads a file twice, first its ways and then only their nodes, so that
// memory grows with the roads and not with the buildings.
type importer struct {
	ways []draftWay
	// nodeIDs is sorted, and a node's place in it is its number in the network.
	nodeIDs   []int64
	found     []bool
	turns     []draftTurn
	buildings []building
	extract   Extract
	pool
	// onRestrictedRoad holds the nodes of the roads whose hgv tag keeps trucks off.
	onRestrictedRoad map[int64]bool

	cutWays, brokenTurns int
}

type draftWay struct {
	Way
	nodeIDs []int64
}

type draftTurn struct {
	turn
	viaNodeID int64
}

// Import reads an OpenStreetMap file. progress may be nil.
func Import(ctx context.Context, data []byte, progress func(done, total int64)) (*Network, error) {
	report := func(before int) func(int) {
		if progress == nil {
			return nil
		}
		return func(done int) { progress(int64(before+done)/2, int64(len(data))) }
	}
	im := importer{pool: newPool(), onRestrictedRoad: map[int64]bool{}}
	if err := osmfile.Scan(ctx, data, pbf.Visitor{Way: im.addWay, Relation: im.addRelation, Progress: report(0)}); err != nil {
		return nil, err
	}
	im.listNodes()
	im.sortBuildings()
	if err := osmfile.Scan(ctx, data, pbf.Visitor{Node: im.addNode, Progress: report(len(data))}); err != nil {
		return nil, err
	}
	im.joinWays()
	im.joinTurns()
	im.joinBuildings()
	im.warn()
	if im.extract.Len() == 0 {
		return nil, errors.New("the file holds no roads")
	}
	return newNetwork(&im.extract), nil
}

func (im *importer) addWay(element pbf.Way) {
	im.addBuilding(element)
	w, wanted := im.readWay(element.Tags)
	if !wanted {
		return
	}
	w.ID = element.ID
	nodeIDs := slices.Compact(slices.Clone(element.Nodes))
	if reversed(element.Tags) {
		slices.Reverse(nodeIDs)
	}
	if element.Tags.Get("hgv") != "" && (w.Ban != "" || w.Local != "") {
		for _, id := range nodeIDs {
			im.onRestrictedRoad[id] = true
		}
	}
	im.ways = append(im.ways, draftWay{w, nodeIDs})
}

func (im *importer) addRelation(element pbf.Relation) {
	only, applies := readTurn(element.Tags)
	if !applies {
		return
	}
	draft := draftTurn{turn: turn{Only: only}}
	var from, to []int64
	for _, member := range element.Members {
		switch isWay := member.Kind == pbf.WayKind; {
		case member.Role == "from" && isWay:
			from = append(from, member.ID)
		case member.Role == "to" && isWay:
			to = append(to, member.ID)
		case member.Role == "via" && isWay:
			draft.ViaWays = append(draft.ViaWays, member.ID)
		case member.Role == "via":
			draft.viaNodeID = member.ID
		}
	}
	if len(from) == 0 || len(to) == 0 || draft.viaNodeID == 0 && draft.ViaWays == nil {
		im.brokenTurns++
		return
	}
	for _, draft.From = range from {
		for _, draft.To = range to {
			im.turns = append(im.turns, draft)
		}
	}
}

func (im *importer) listNodes() {
	for _, w := range im.ways {
		im.nodeIDs = append(im.nodeIDs, w.nodeIDs...)
	}
	slices.Sort(im.nodeIDs)
	im.nodeIDs = slices.Compact(im.nodeIDs)
	im.found = make([]bool, len(im.nodeIDs))
	im.extract.Nodes = make([]Coord, len(im.nodeIDs))
}

func (im *importer) addNode(element pbf.Node) {
	im.addPlace(element)
	node, wanted := slices.BinarySearch(im.nodeIDs, element.ID)
	if !wanted {
		return
	}
	im.found[node], im.extract.Nodes[node] = true, Coord{element.Lat, element.Lon}
	if len(element.Tags) == 0 {
		return
	}
	if rules := readBarrier(element.Tags, im.onRestrictedRoad[element.ID]); rules.Restricts() {
		im.extract.barriers = append(im.extract.barriers, Barrier{element.ID, int32(node), im.rules(rules)})
	}
	if number := element.Tags.Get("ref"); number != "" && element.Tags.Get("highway") == "motorway_junction" {
		im.extract.Exits = append(im.extract.Exits, Exit{number, int32(node)})
	}
}

// joinWays cuts a way wherever a node is missing: a straight line across the gap could skip a bridge.
func (im *importer) joinWays() {
	slices.SortStableFunc(im.ways, func(a, b draftWay) int { return cmp.Compare(a.ID, b.ID) })
	im.extract.Ways = make([]Way, 0, len(im.ways))
	for _, draft := range im.ways {
		piece, cut := draft.Way, false
		finish := func() {
			if len(piece.Nodes) >= 2 {
				im.extract.Ways = append(im.extract.Ways, piece)
			}
			piece.Nodes = nil
		}
		for _, id := range draft.nodeIDs {
			if node, _ := slices.BinarySearch(im.nodeIDs, id); im.found[node] {
				piece.Nodes = append(piece.Nodes, int32(node))
			} else {
				cut = true
				finish()
			}
		}
		finish()
		if cut && draft.IsRoad() {
			im.cutWays++
		}
	}
}

func (im *importer) joinTurns() {
	for _, draft := range im.turns {
		if draft.ViaWays == nil {
			node, onRoad := slices.BinarySearch(im.nodeIDs, draft.viaNodeID)
			if !onRoad {
				continue
			}
			draft.ViaNode = int32(node)
		}
		im.extract.turns = append(im.extract.turns, draft.turn)
	}
}

func (im *importer) warn() {
	note := func(count int, text string) {
		if count > 0 {
			im.extract.warnings = append(im.extract.warnings, fmt.Sprintf("%s: %d", text, count))
		}
	}
	note(im.cutWays, "roads cut short because the file lacks some of their nodes")
	note(im.brokenTurns, "turn restrictions left out because the file lacks their from, via or to")
	var unreadable []string
	var classes [OtherOverhead + 1]int
	for _, w := range im.extract.Ways {
		classes[w.Class]++
		if w.Unclear != "" {
			unreadable = append(unreadable, fmt.Sprintf("way %d has %s", w.ID, w.Unclear))
		}
		for _, l := range w.Limits {
			if l.Most == 0 {
				unreadable = append(unreadable, fmt.Sprintf("way %d has %s", w.ID, l.Tag))
			}
		}
	}
	const shown = 5
	examples := strings.Join(unreadable[:min(shown, len(unreadable))], "; ")
	note(len(unreadable), "limits that cannot be read, and so send a route to review ("+examples+")")
	if classes[Railway] == 0 {
		im.extract.warnings = append(im.extract.warnings,
			"the extract has no railroads; if they were filtered out, their bridges and wires over roads go unseen")
	}
	if classes[Waterway] == 0 {
		im.extract.warnings = append(im.extract.warnings,
			"the extract has no waterways; if they were filtered out, culverts are placed less well")
	}
}
