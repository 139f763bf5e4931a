package main

import (
	"cmp"
	"go/ast"
	"go/types"
	"reflect"
	"strconv"
	"strings"
)

// A record is a struct flattened into the fields that lie on the wire.
type record struct {
	name   string
	size   int // in bytes, without a field that takes the rest
	leaves []leaf
}

// A leaf is one field on the wire.
type leaf struct {
	path, alias  string
	offset, bits int
	goType       string
	basic        basic
	named        *decl // the field's type, if the package declares it
	tag          reflect.StructTag
	spare        bool
}

// A basic is what a field's type is made of.
type basic struct {
	encoding string // a satcodec.Encoding, by name
	bits     int
	boolean  bool
}

func basicOf(name string) (basic, bool) {
	switch name {
	case "bool":
		return basic{"Unsigned", 1, true}, true
	case "float32":
		return basic{encoding: "Float", bits: 32}, true
	case "uint8", "uint16", "uint32":
		bits, _ := strconv.Atoi(name[len("uint"):])
		return basic{encoding: "Unsigned", bits: bits}, true
	case "int8", "int16", "int32", "int64":
		bits, _ := strconv.Atoi(name[len("int"):])
		return basic{encoding: "Signed", bits: bits}, true
	}
	return basic{}, false
}

// limits are the least and the most that an integer of so many bits holds.
func (b basic) limits(bits int) (low, high int64) {
	if b.encoding == "Signed" {
		return -1 << (bits - 1), 1<<(bits-1) - 1
	}
	return 0, 1<<bits - 1
}

func (l *leaf) isText() bool  { return l.basic.encoding == "Characters" }
func (l *leaf) isBytes() bool { return l.isText() || l.basic.encoding == "Opaque" }
func (l *leaf) isRest() bool  { return l.isText() && l.bits == 0 }
func (l *leaf) end() int      { return l.offset + l.bits }

func (s *source) record(d *decl) (*record, error) {
	size, err := strconv.Atoi(strings.Join(d.directives["record"], " "))
	if err != nil {
		return nil, s.errorf(d.spec, "%s: want //satcodec:record BYTES", d.name)
	}
	r := &record{name: d.name, size: size}
	if err := s.flatten(r, d.spec.Type, leaf{}); err != nil {
		return nil, err
	}
	if r.bits() != 8*size {
		return nil, s.errorf(d.spec, "%s has %d bits, but its %d bytes hold %d", d.name, r.bits(), size, 8*size)
	}
	return r, nil
}

func (r *record) bits() int {
	if len(r.leaves) == 0 {
		return 0
	}
	return r.leaves[len(r.leaves)-1].end()
}

// flatten adds the leaves of a type. l has what its parents have settled.
func (s *source) flatten(r *record, t ast.Expr, l leaf) error {
	name := types.ExprString(t)
	l.goType, l.offset = cmp.Or(l.goType, name), r.bits()
	if d := s.byName[name]; d != nil {
		l.named = d
		return s.flatten(r, d.spec.Type, l)
	}
	switch t := t.(type) {
	case *ast.StructType:
		return s.flattenStruct(r, t, l)
	case *ast.ArrayType:
		return s.flattenArray(r, t, l)
	}
	if name == "satcodec.Text" {
		n, err := strconv.Atoi(l.tag.Get("bytes"))
		if err != nil && l.tag.Get("bytes") != "rest" {
			return s.errorf(t, `%s: want the tag bytes:"N" or bytes:"rest"`, l.path)
		}
		l.basic.encoding, l.bits = "Characters", 8*n
		return s.add(r, t, l)
	}
	var ok bool
	if l.basic, ok = basicOf(name); !ok {
		return s.errorf(t, "%s: type %s has no layout", l.path, name)
	}
	l.bits = l.basic.bits
	width := l.tag.Get("bits")
	if l.named != nil {
		width = cmp.Or(width, strings.Join(l.named.directives["bits"], ""))
	}
	if width != "" {
		l.bits, _ = strconv.Atoi(width)
		if l.bits < 1 || l.bits > min(l.basic.bits, 32) || l.basic.encoding == "Float" {
			return s.errorf(t, "%s: %s cannot have %s bits", l.path, name, width)
		}
	}
	return s.add(r, t, l)
}

func (s *source) add(r *record, at ast.Node, l leaf) error {
	if l.offset%8 != 0 && (l.isBytes() || l.bits > 32) {
		return s.errorf(at, "%s must start on a byte boundary", l.path)
	}
	if unit := l.tag.Get("unit"); unit != "" && unit != "raw" && unitConstant(unit) == "" {
		return s.errorf(at, "%s: unknown unit %q", l.path, unit)
	}
	r.leaves = append(r.leaves, l)
	return nil
}

func (s *source) flattenStruct(r *record, t *ast.StructType, parent leaf) error {
	for _, f := range t.Fields.List {
		child := leaf{path: parent.path, tag: parent.tag, spare: parent.spare}
		if f.Tag != nil {
			child.tag = reflect.StructTag(strings.Trim(f.Tag.Value, "`")) + " " + parent.tag
		}
		if child.tag.Get("bits") == "-" {
			continue
		}
		if len(f.Names) > 1 {
			return s.errorf(f, "want one field a line")
		}
		for _, name := range f.Names {
			child.path = strings.TrimPrefix(parent.path+"."+name.Name, ".")
			child.spare = child.spare || strings.HasPrefix(name.Name, "Spare")
		}
		child.alias = strings.TrimSpace(f.Comment.Text())
		if strings.Contains(parent.alias, "*") {
			child.alias = strings.Replace(parent.alias, "*", child.alias, 1)
		}
		if err := s.flatten(r, f.Type, child); err != nil {
			return err
		}
	}
	return nil
}

func (s *source) flattenArray(r *record, t *ast.ArrayType, parent leaf) error {
	if t.Len == nil {
		return s.errorf(t, "%s: a slice has no layout", parent.path)
	}
	n, err := strconv.Atoi(types.ExprString(t.Len))
	if err != nil {
		return s.errorf(t, "%s: want a number as the array's length", parent.path)
	}
	if parent.tag.Get("bytes") == "opaque" {
		parent.basic.encoding, parent.bits = "Opaque", 8*n
		return s.add(r, t, parent)
	}
	for i := range n {
		index := strconv.Itoa(i)
		child := leaf{
			path: parent.path + "[" + index + "]", alias: strings.Replace(parent.alias, "*", index, 1),
			tag: parent.tag, spare: parent.spare,
		}
		if err := s.flatten(r, t.Elt, child); err != nil {
			return err
		}
	}
	return nil
}
