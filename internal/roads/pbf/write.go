package pbf

import (
	"bytes"
	"compress/zlib"
	"encoding/binary"
	"slices"

	"google.golang.org/protobuf/encoding/protowire"
)

// elementsPerBlock is the customary size of a block.
const elementsPerBlock = 8000

// Encode writes elements as a file.
func Encode(nodes []Node, ways []Way, relations []Relation) []byte {
	header := message(nil).bytes(4, []byte("OsmSchema-V0.6")).bytes(4, []byte("DenseNodes"))
	file := appendBlob(nil, "OSMHeader", header)
	file = appendBlocks(file, nodes, (*stringTable).nodes)
	file = appendBlocks(file, ways, (*stringTable).ways)
	return appendBlocks(file, relations, (*stringTable).relations)
}

func appendBlocks[E any](file []byte, elements []E, encode func(*stringTable, []E) message) []byte {
	for chunk := range slices.Chunk(elements, elementsPerBlock) {
		table := stringTable{index: map[string]int64{}, encoded: message(nil).bytes(1, nil)}
		group := encode(&table, chunk)
		file = appendBlob(file, "OSMData", message(nil).bytes(1, table.encoded).bytes(2, group))
	}
	return file
}

func appendBlob(file []byte, kind string, content message) []byte {
	var compressed bytes.Buffer
	writer := zlib.NewWriter(&compressed)
	_, _ = writer.Write(content) // a buffer takes every write
	_ = writer.Close()
	blob := message(nil).number(2, int64(len(content))).bytes(3, compressed.Bytes())
	header := message(nil).bytes(1, []byte(kind)).number(3, int64(len(blob)))
	file = binary.BigEndian.AppendUint32(file, uint32(len(header)))
	return append(append(file, header...), blob...)
}

// stringTable numbers the strings of a block from 1.
type stringTable struct {
	index   map[string]int64
	encoded message
}

func (t *stringTable) number(text string) int64 {
	if t.index[text] == 0 {
		t.index[text] = int64(len(t.index) + 1)
		t.encoded = t.encoded.bytes(1, []byte(text))
	}
	return t.index[text]
}

func (t *stringTable) element(id int64, tags Tags) message {
	var keys, values []int64
	for _, tag := range tags {
		keys, values = append(keys, t.number(tag.Key)), append(values, t.number(tag.Value))
	}
	return message(nil).number(1, id).packed(2, keys).packed(3, values)
}

func (t *stringTable) nodes(nodes []Node) message {
	var ids, lats, lons, pairs []int64
	for _, node := range nodes {
		ids, lats, lons = append(ids, node.ID), append(lats, int64(node.Lat)), append(lons, int64(node.Lon))
		for _, tag := range node.Tags {
			pairs = append(pairs, t.number(tag.Key), t.number(tag.Value))
		}
		pairs = append(pairs, 0)
	}
	return message(nil).bytes(2, message(nil).differences(1, ids).differences(8, lats).differences(9, lons).packed(10, pairs))
}

func (t *stringTable) ways(ways []Way) (group message) {
	for _, way := range ways {
		group = group.bytes(3, t.element(way.ID, way.Tags).differences(8, way.Nodes))
	}
	return group
}

func (t *stringTable) relations(relations []Relation) (group message) {
	for _, relation := range relations {
		var roles, ids, kinds []int64
		for _, member := range relation.Members {
			roles, ids, kinds = append(roles, t.number(member.Role)), append(ids, member.ID), append(kinds, int64(member.Kind))
		}
		group = group.bytes(4, t.element(relation.ID, relation.Tags).packed(8, roles).differences(9, ids).packed(10, kinds))
	}
	return group
}

// message is a protocol buffer message being written.
type message []byte

func (m message) number(id protowire.Number, value int64) message {
	return protowire.AppendVarint(protowire.AppendTag(m, id, protowire.VarintType), uint64(value))
}

func (m message) bytes(id protowire.Number, value []byte) message {
	return protowire.AppendBytes(protowire.AppendTag(m, id, protowire.BytesType), value)
}

func (m message) packed(id protowire.Number, values []int64) message {
	var packed []byte
	for _, value := range values {
		packed = protowire.AppendVarint(packed, uint64(value))
	}
	return m.bytes(id, packed)
}

func (m message) differences(id protowire.Number, values []int64) message {
	differences := make([]int64, len(values))
	var last int64
	for i, value := range values {
		differences[i], last = int64(protowire.EncodeZigZag(value-last)), value
	}
	return m.packed(id, differences)
}
