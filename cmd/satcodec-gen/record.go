package main

import (
	"cmp"
	"go/ast"
	"go/types"
	"slices"
	"strconv"
	"strings"
)

// maxRecord is the most bytes in a record, which is that of the largest frame.
const maxRecord = 1 << 17

// A record is a struct flattened into the fields that lie on the wire.
type record struct {
	name   string
	size   int // in bytes, without a field that takes the rest
	leaves []leaf
	header header  // zero if there is none
	within []*decl // the types that are being flattened
}

// A header is a field that holds the header of a shared layer.
type header struct{ field, kind string }

// headerTypes has the type of a field for each value of the tag header.
var headerTypes = map[string]string{"csp": "csp.Header", "csp2": "csp.Header", "ax25": "ax25.Frame"}

func (s *source) record(d *decl) (*record, error) {
	size, err := strconv.Atoi(d.directives["record"][0])
	if err != nil || size < 0 || size > maxRecord {
		return nil, s.errorf(d.spec, "%s: want //satcodec:record BYTES, from 0 to %d", d.name, maxRecord)
	}
	r := &record{name: d.name, size: size}
	if err := s.flattenNamed(r, d, leaf{}); err != nil {
		return nil, err
	}
	if r.bits() != 8*size {
		return nil, s.errorf(d.spec, "%s has %d bits, but its %d bytes hold %d", d.name, r.bits(), size, 8*size)
	}
	if r.header.field != "" && !d.has("framed") {
		return nil, s.errorf(d.spec, "%s: the tag header needs the directive framed", d.name)
	}
	return r, nil
}

func (r *record) bits() int {
	if len(r.leaves) == 0 {
		return 0
	}
	return r.leaves[len(r.leaves)-1].end()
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

// flatten adds the leaves of a type. l has what the fields around it have settled.
func (s *source) flatten(r *record, t ast.Expr, l leaf) error {
	name := types.ExprString(t)
	l.goType, l.offset = cmp.Or(l.goType, name), r.bits()
	if d := s.byName[name]; d != nil {
		return s.flattenNamed(r, d, l)
	}
	switch t := t.(type) {
	case *ast.StructType:
		return s.flattenStruct(r, t, l)
	case *ast.ArrayType:
		return s.flattenArray(r, t, l)
	}
	if name == "satcodec.Text" {
		return s.addText(r, t, l)
	}
	return s.addNumber(r, t, l)
}

func (s *source) flattenNamed(r *record, d *decl, l leaf) error {
	if slices.Contains(r.within, d) {
		return s.errorf(d.spec, "%s contains itself", d.name)
	}
	r.within = append(r.within, d)
	defer func() { r.within = r.within[:len(r.within)-1] }()
	if l.named == nil && len(d.directives) > 0 {
		l.named = d
	}
	if d.has("endian") {
		l.tags = tags{"endian": d.directives["endian"][0]}.within(l.tags)
	}
	return s.flatten(r, d.spec.Type, l)
}

func (s *source) addText(r *record, at ast.Node, l leaf) error {
	size, err := strconv.Atoi(l.tags["bytes"])
	if (err != nil || size < 1 || size > maxRecord) && l.tags["bytes"] != "rest" {
		return s.errorf(at, `%s: want the tag bytes:"N" or bytes:"rest"`, l.path)
	}
	if l.goType != "satcodec.Text" {
		return s.errorf(at, "%s: want satcodec.Text itself, not %s", l.path, l.goType)
	}
	if size == 0 && r.rest() != nil {
		return s.errorf(at, `%s: only one field can have bytes:"rest"`, l.path)
	}
	l.basic.encoding, l.bits = "Characters", 8*size
	return s.add(r, at, l)
}

func (s *source) addNumber(r *record, t ast.Expr, l leaf) error {
	name := types.ExprString(t)
	var ok bool
	if l.basic, ok = basicOf(name); !ok {
		return s.errorf(t, "%s: type %s has no layout: want a number of a fixed size, a bool, satcodec.Text, or an array or struct of these", l.path, name)
	}
	l.bits = l.basic.bits
	width := l.tags["bits"]
	if l.named != nil {
		width = cmp.Or(width, strings.Join(l.named.directives["bits"], ""))
	}
	if width != "" {
		l.bits, _ = strconv.Atoi(width)
		if l.bits < 1 || l.bits > l.basic.bits || l.basic.isFloat() {
			return s.errorf(t, "%s: %s cannot have %s bits", l.path, name, width)
		}
	}
	switch l.tags["endian"] {
	case "little":
		l.littleEndian = true
	case "big", "":
	default:
		return s.errorf(t, "%s: endian is %q: want little or big", l.path, l.tags["endian"])
	}
	if l.offset%8 != 0 && r.leaves[len(r.leaves)-1].littleEndian != l.littleEndian {
		return s.errorf(t, "%s shares a byte with a field of the other byte order", l.path)
	}
	return s.add(r, t, l)
}

func (s *source) add(r *record, at ast.Node, l leaf) error {
	if err := l.check(); err != nil {
		return s.errorf(at, "%s: %v", l.path, err)
	}
	if l.end() > 8*maxRecord {
		return s.errorf(at, "%s: a record has at most %d bytes", l.path, maxRecord)
	}
	r.leaves = append(r.leaves, l)
	return nil
}

func (s *source) flattenStruct(r *record, t *ast.StructType, parent leaf) error {
	for _, f := range t.Fields.List {
		own, err := parseTags(f.Tag)
		switch {
		case err != nil:
			return s.errorf(f, "%v", err)
		case own["bits"] == "-":
		case own["header"] != "":
			err = s.addHeader(r, f, own["header"])
		default:
			err = s.flattenField(r, f, own, parent)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

func (s *source) addHeader(r *record, f *ast.Field, kind string) error {
	switch {
	case headerTypes[kind] == "":
		return s.errorf(f, "header is %q: want csp, csp2 or ax25", kind)
	case types.ExprString(f.Type) != headerTypes[kind] || len(f.Names) != 1 || !f.Names[0].IsExported():
		return s.errorf(f, "header:%q wants one exported field of the type %s", kind, headerTypes[kind])
	case len(r.leaves) > 0 || r.header.field != "" || len(r.within) > 1:
		return s.errorf(f, "a header must be the first field of its message")
	}
	r.header = header{f.Names[0].Name, kind}
	return nil
}

func (s *source) flattenField(r *record, f *ast.Field, own tags, parent leaf) error {
	child := leaf{path: parent.path, tags: own.within(parent.tags), spare: parent.spare}
	child.alias = strings.TrimSpace(f.Comment.Text())
	if strings.Contains(parent.alias, "*") {
		child.alias = strings.Replace(parent.alias, "*", child.alias, 1)
	}
	if f.Names == nil {
		if d := s.byName[types.ExprString(f.Type)]; d == nil || !isStruct(d) {
			return s.errorf(f, "only a struct of this package can be embedded: give the field a name")
		}
		return s.flatten(r, f.Type, child)
	}
	for _, name := range f.Names {
		if !name.IsExported() {
			return s.errorf(f, "%s is not exported, so JSON would lose it: start the name of unused bits with Spare", name.Name)
		}
		child.path = strings.TrimPrefix(parent.path+"."+name.Name, ".")
		child.spare = parent.spare || strings.HasPrefix(name.Name, "Spare")
		if err := s.flatten(r, f.Type, child); err != nil {
			return err
		}
	}
	return nil
}

func isStruct(d *decl) bool {
	_, ok := d.spec.Type.(*ast.StructType)
	return ok
}

func (s *source) flattenArray(r *record, t *ast.ArrayType, parent leaf) error {
	if t.Len == nil {
		return s.errorf(t, "%s: a slice has no layout: want an array, or satcodec.Text", parent.path)
	}
	length := types.ExprString(t.Len)
	n, err := strconv.Atoi(length)
	if err != nil {
		n = s.numbers[length]
	}
	if n < 1 || n > 8*maxRecord {
		return s.errorf(t, "%s: want a number, or a constant that is one, as the array's length", parent.path)
	}
	if element := types.ExprString(t.Elt); parent.tags["bytes"] == "opaque" && (element == "byte" || element == "uint8") {
		parent.basic.encoding, parent.bits, parent.named = "Opaque", 8*n, nil
		return s.add(r, t, parent)
	}
	for i := range n {
		index := strconv.Itoa(i)
		child := leaf{
			path: parent.path + "[" + index + "]", alias: strings.Replace(parent.alias, "*", index, 1),
			tags: parent.tags, spare: parent.spare,
		}
		if err := s.flatten(r, t.Elt, child); err != nil {
			return err
		}
	}
	return nil
}
