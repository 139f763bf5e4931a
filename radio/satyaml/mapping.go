package satyaml

import (
	"fmt"
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"

	"go.yaml.in/yaml/v3"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/internal/fault"
)

// mostKeys bounds the keys that are read from a file. Those behind an alias count each time,
// so aliases that multiply or form a loop come to an end.
const mostKeys = 10_000

// A mapping is a YAML mapping, with its aliases followed and its merge keys applied.
type mapping struct {
	line     int      // of its own key
	keys     []string // in the file's order
	entries  map[string]entry
	keysLeft *int // of mostKeys, in the whole file
}

type entry struct {
	line  int
	value *yaml.Node
}

func newMapping(node *yaml.Node, line int, field string, keysLeft *int) (mapping, error) {
	m := mapping{line: line, entries: map[string]entry{}, keysLeft: keysLeft}
	err := m.include(node, field)
	return m, err
}

// include adds those of a node's keys that the mapping does not have yet.
func (m *mapping) include(node *yaml.Node, field string) error {
	node = followAlias(node)
	if node.Kind != yaml.MappingNode {
		return errorAt(m.line, field, satcodec.ErrSyntax, describe(node), "keys with values")
	}
	*m.keysLeft -= max(len(node.Content)/2, 1)
	if *m.keysLeft < 0 {
		return errorAt(m.line, field, satcodec.ErrLength, "too many keys, with those behind aliases", fmt.Sprint("at most ", mostKeys))
	}
	var merged []*yaml.Node
	seen := map[string]bool{}
	for pair := range slices.Chunk(node.Content, 2) {
		key, value := followAlias(pair[0]), followAlias(pair[1])
		if seen[key.Value] {
			return errorAt(pair[0].Line, field, satcodec.ErrSyntax, "the key "+fault.Quote(key.Value)+" again", "each key once")
		}
		seen[key.Value] = true
		_, overridden := m.entries[key.Value]
		if key.Tag == "!!merge" {
			merged = itemsOf(value)
		} else if !overridden {
			m.keys = append(m.keys, key.Value)
			m.entries[key.Value] = entry{line: pair[0].Line, value: value}
		}
	}
	for _, other := range merged {
		if err := m.include(other, field); err != nil {
			return err
		}
	}
	return nil
}

func followAlias(node *yaml.Node) *yaml.Node {
	if node.Kind == yaml.AliasNode {
		return node.Alias
	}
	return node
}

// itemsOf returns the items of a list, or any other node alone.
func itemsOf(node *yaml.Node) []*yaml.Node {
	if node.Kind == yaml.SequenceNode {
		return node.Content
	}
	return []*yaml.Node{node}
}

func isNull(node *yaml.Node) bool { return node.ShortTag() == "!!null" }

func describe(node *yaml.Node) string {
	switch {
	case node.Kind == yaml.MappingNode:
		return "keys with values"
	case node.Kind == yaml.SequenceNode:
		return "a list"
	case isNull(node):
		return "no value"
	}
	return fault.Quote(node.Value)
}

func (m mapping) has(key string) bool {
	_, found := m.entries[key]
	return found
}

// refuse returns the error of a key that is absent, or whose value is not what is wanted.
func (m mapping) refuse(key string, kind satcodec.Kind, want string) error {
	if !m.has(key) {
		return errorAt(m.line, key, satcodec.ErrSyntax, "no such key", want)
	}
	return errorAt(m.entries[key].line, key, kind, describe(m.entries[key].value), want)
}

func (m mapping) requiredMapping(key string) (mapping, error) {
	if !m.has(key) {
		return mapping{}, m.refuse(key, satcodec.ErrSyntax, "keys with values")
	}
	return newMapping(m.entries[key].value, m.entries[key].line, fault.Quote(key), m.keysLeft)
}

// text returns a key's value as it is written, or "" if it is absent or no single value.
func (m mapping) text(key string) string {
	if !m.has(key) || isNull(m.entries[key].value) {
		return ""
	}
	return m.entries[key].value.Value
}

func (m mapping) requiredText(key string) (string, error) {
	if m.text(key) == "" {
		return "", m.refuse(key, satcodec.ErrSyntax, "a name")
	}
	return m.text(key), nil
}

func (m mapping) requiredNumber(key string) (float64, error) {
	x, err := strconv.ParseFloat(m.text(key), 64)
	if err != nil || math.IsNaN(x) || math.IsInf(x, 0) {
		return 0, m.refuse(key, satcodec.ErrSyntax, "a number")
	}
	return x, nil
}

func (m mapping) requiredPositive(key string) (float64, error) {
	x, err := m.requiredNumber(key)
	if err == nil && x <= 0 {
		return 0, m.refuse(key, satcodec.ErrRange, "more than 0")
	}
	return x, err
}

// count returns a whole number from least to most, or the usual one if the key is absent.
func (m mapping) count(key string, usual, least, most int) (int, error) {
	if !m.has(key) {
		return usual, nil
	}
	n, err := strconv.Atoi(m.text(key))
	if err != nil || n < least || n > most {
		return 0, m.refuse(key, satcodec.ErrRange, "a whole number from "+between(least, most))
	}
	return n, nil
}

// choose returns the option that a key names, in any case, or the usual one if the key is absent.
// With no usual one, the key is required.
func choose[T any](m mapping, key, usual string, options map[string]T) (option T, err error) {
	chosen := usual
	if m.has(key) {
		chosen = m.text(key)
	}
	option, found := lookUp(options, chosen)
	if !found {
		names := slices.Sorted(maps.Keys(options))
		return option, m.refuse(key, satcodec.ErrRange, "one of "+strings.Join(names, ", "))
	}
	return option, nil
}

// lookUp finds a name in any case.
func lookUp[T any](options map[string]T, name string) (option T, found bool) {
	for key, value := range options {
		if strings.EqualFold(key, name) {
			return value, true
		}
	}
	return option, false
}
