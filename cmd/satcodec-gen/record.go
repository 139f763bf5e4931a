package main

import (
	"cmp"
	"go/types"
	"slices"
	"strconv"
)

// maxRecord is the most bytes in a record, which is that of the largest frame.
const maxRecord = 1 << 17

// A record is a struct flattened into the fields that lie on the wire.
type record struct {
	name            string
	size            int // in bytes, without its samples or a field that takes the rest
	leaves          []leaf
	series          *series // nil if it has no samples
	owner           string  // for a sample, the name of the record that has it
	time            string  // the expression for the time that stamps its readings, or ""
	headers         []header
	listed, implied int          // how many leaves each of its two tables has
	stretches       bool         // it has a part of any length
	within          []types.Type // the types that are being flattened
	outerTypes      int          // for a sample, how many of those lie around it
}

// recordSize reports false for a type that is no record, or whose size is not valid.
func recordSize(d *decl) (int, bool) {
	if !d.has("record") {
		return 0, false
	}
	size, err := strconv.Atoi(d.directives["record"][0])
	return size, err == nil && size >= 0 && size <= maxRecord
}

func (s *source) record(d *decl) (*record, error) {
	size, ok := recordSize(d)
	if !ok {
		return nil, s.errorf(d.spec, "%s: want //satcodec:record BYTES, from 0 to %d", d.name, maxRecord)
	}
	r := &record{name: d.name, size: size}
	if err := s.flatten(r, d.goType, member{leaf: leaf{at: d.spec}}); err != nil {
		return nil, err
	}
	if r.bits() != 8*size {
		return nil, s.errorf(d.spec, "%s has %d bits, but its %d bytes hold %d", d.name, r.bits(), size, 8*size)
	}
	if len(r.headers) > 0 && !d.has("framed") {
		return nil, s.errorf(d.spec, "%s: the tag header needs the directive framed", d.name)
	}
	if r.needsCheck() && !d.has("framed") {
		return nil, s.errorf(d.spec, "%s: a constant or a slice of samples needs the directive framed", d.name)
	}
	return r, s.checkSeries(d, r)
}

func (r *record) bits() int {
	if len(r.leaves) == 0 {
		return 0
	}
	return r.leaves[len(r.leaves)-1].end()
}

// tabled returns the leaves that the field table lists.
func (r *record) tabled() []leaf {
	return slices.DeleteFunc(slices.Clone(r.leaves), func(l leaf) bool { return l.implied || l.marksSamples })
}

// rest returns the text of any length, or nil.
func (r *record) rest() *leaf {
	for i := range r.leaves {
		if r.leaves[i].isRest() {
			return &r.leaves[i]
		}
	}
	return nil
}

func (s *source) addText(r *record, m member) error {
	m.basic.encoding = "Characters"
	if m.tags["bytes"] == "rest" {
		if r.stretches {
			return s.errorf(m.at, "%s: only one field can be of any length", m.path)
		}
		return s.add(r, m)
	}
	size, err := strconv.Atoi(m.tags["bytes"])
	if err != nil || size < 1 || size > maxRecord {
		return s.errorf(m.at, `%s: want the tag bytes:"N" or bytes:"rest"`, m.path)
	}
	m.bits = 8 * size
	return s.add(r, m)
}

func (s *source) addNumber(r *record, t types.Type, m member) error {
	var ok bool
	m.basic, ok = basicOf(t)
	if !ok {
		return s.errorf(m.at, "%s: type %s has no layout: want a number of a fixed size, a bool, satcodec.Text, or an array or struct of these", m.path, t.Underlying())
	}
	m.bits = m.basic.bits
	if width := cmp.Or(m.tags["bits"], m.named.setting("bits")); width != "" {
		m.bits, ok = m.basic.narrow(width)
		if !ok {
			return s.errorf(m.at, "%s: %s cannot have %s bits", m.path, t.Underlying(), width)
		}
	}
	m.littleEndian = m.tags["endian"] == "little"
	if m.offset%8 != 0 && r.leaves[len(r.leaves)-1].littleEndian != m.littleEndian {
		return s.errorf(m.at, "%s shares a byte with a field of the other byte order", m.path)
	}
	return s.add(r, m)
}

func (s *source) add(r *record, m member) error {
	if err := m.check(); err != nil {
		return s.errorf(m.at, "%s: %v", m.path, err)
	}
	if m.end() > 8*maxRecord {
		return s.errorf(m.at, "%s: a record has at most %d bytes", m.path, maxRecord)
	}
	m.isMoved = r.stretches
	r.stretches = r.stretches || m.isRest()
	if m.implied {
		m.index = r.implied
		r.implied++
	} else {
		m.index = r.listed
		r.listed++
	}
	r.leaves = append(r.leaves, m.leaf)
	return nil
}
