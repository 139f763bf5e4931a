package ksy

import (
	"slices"
	"strconv"
	"strings"

	"go.yaml.in/yaml/v3"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/internal/fault"
	"github.com/satcodec/satcodec/internal/schema"
)

// An item is a value of a YAML file, or the lack of one. Its methods report a fault to the loader.
type item struct {
	*loader
	file string
	key  string // that it stands under
	line int    // of that key
	node *yaml.Node
}

func (it item) exists() bool { return it.node != nil && it.node.Tag != "!!null" }

func (it item) isScalar() bool { return it.exists() && it.node.Kind == yaml.ScalarNode }

func (it item) isMapping() bool { return it.exists() && it.node.Kind == yaml.MappingNode }

func (it item) source() schema.Source {
	if it.line == 0 && it.node != nil {
		return schema.Source{File: it.file, Line: it.node.Line}
	}
	return schema.Source{File: it.file, Line: it.line}
}

func (it item) refuse(found, want string) {
	it.fail(it.source(), satcodec.ErrSyntax, satcodec.Text(it.key).String(), found, want)
}

func (it item) refuseUnknown(found, want string) {
	it.fail(it.source(), satcodec.ErrUnknown, satcodec.Text(it.key).String(), found, want)
}

// is reports whether the item is of a kind, and refuses one of another.
func (it item) is(kind yaml.Kind) bool {
	if !it.exists() {
		return false
	}
	if it.node.Kind != kind {
		names := map[yaml.Kind]string{yaml.ScalarNode: "a plain value", yaml.SequenceNode: "a list", yaml.MappingNode: "keys with values"}
		it.refuse(names[it.node.Kind], names[kind])
	}
	return it.err == nil
}

// count keeps aliases from making a small file a huge one.
func (it item) count(entries int) {
	it.counted += entries
	if it.counted > mostEntries {
		it.fail(it.source(), satcodec.ErrRange, "", "over "+strconv.Itoa(mostEntries)+" entries", "no more, with what aliases repeat")
	}
}

func (it item) child(key string, line int, node *yaml.Node) item {
	if node.Kind == yaml.AliasNode {
		node = node.Alias
	}
	const bytesPerEntry = 64
	it.count(1 + len(node.Value)/bytesPerEntry)
	return item{loader: it.loader, file: it.file, key: key, line: line, node: node}
}

func (it item) text() string {
	if !it.is(yaml.ScalarNode) {
		return ""
	}
	return it.node.Value
}

func (it item) flag(usual bool) bool {
	switch text := strings.ToLower(it.text()); {
	case !it.exists():
		return usual
	case text != "true" && text != "false":
		it.refuse(fault.Quote(text), "true or false")
	}
	return strings.EqualFold(it.text(), "true")
}

func (it item) byte() byte {
	n, ok := parseInteger(it.text())
	if !ok || !n.IsUint64() || n.Uint64() > 0xFF {
		it.refuse(fault.Quote(it.text()), "0 to 255")
		return 0
	}
	return byte(n.Uint64())
}

func (it item) list() (items []item) {
	if !it.is(yaml.SequenceNode) {
		return nil
	}
	for _, node := range it.node.Content {
		items = append(items, it.child(it.key, node.Line, node))
	}
	return items
}

// A mapping is the entries of a YAML mapping, in their order.
type mapping struct {
	item
	entries []item
}

// mapping follows merge keys. Of two entries with one key the last holds, as in SatNOGS's build.
func (it item) mapping() mapping { return it.mappingWithin(0) }

func (it item) mappingWithin(merges int) mapping {
	m := mapping{item: it}
	if merges > mostNesting {
		it.refuse("merges without end", "fewer")
	}
	if !it.is(yaml.MappingNode) {
		return m
	}
	var merged []item
	for i := 0; i+1 < len(it.node.Content); i += 2 {
		key := it.child(it.key, it.node.Content[i].Line, it.node.Content[i])
		entry := it.child(keyText(key), key.line, it.node.Content[i+1])
		if key.node.Tag == "!!merge" {
			merged = append(merged, entry.merged(merges+1)...)
		} else {
			m.entries = append(m.entries, entry)
		}
	}
	m.entries = lastOfEachKey(append(merged, m.entries...))
	return m
}

// keyText spells a key that is a list of numbers as the expression that it stands for.
func keyText(key item) string {
	if key.node.Kind != yaml.SequenceNode {
		return key.node.Value
	}
	var numbers []string
	for _, number := range key.list() {
		numbers = append(numbers, number.text())
	}
	return "[" + strings.Join(numbers, ", ") + "]"
}

func (it item) merged(merges int) (entries []item) {
	if it.node.Kind != yaml.SequenceNode {
		return it.mappingWithin(merges).entries
	}
	for _, one := range slices.Backward(it.list()) {
		entries = append(entries, one.mappingWithin(merges).entries...)
	}
	return entries
}

func lastOfEachKey(entries []item) []item {
	places := make(map[string]int, len(entries))
	kept := entries[:0]
	for _, entry := range entries {
		if i, isTaken := places[entry.key]; isTaken {
			kept[i] = entry
			continue
		}
		places[entry.key] = len(kept)
		kept = append(kept, entry)
	}
	return kept
}

// get returns an item that does not exist for a key that the mapping lacks.
func (m mapping) get(key string) item {
	for _, entry := range m.entries {
		if entry.key == key {
			return entry
		}
	}
	return item{loader: m.loader, file: m.file, key: key, line: m.source().Line}
}

func (m mapping) has(key string) bool { return m.get(key).exists() }

// allow refuses any other key. Those that start with a hyphen are for other tools.
func (m mapping) allow(keys ...string) {
	for _, entry := range m.entries {
		if !slices.Contains(keys, entry.key) && !strings.HasPrefix(entry.key, "-") {
			m.fail(entry.source(), satcodec.ErrUnknown, "", "the key "+fault.Quote(entry.key), "one of "+strings.Join(keys, ", "))
		}
	}
}
