package main

import (
	"cmp"
	"go/types"
	"slices"
	"strconv"
	"strings"
)

// A member is a field or an element on its way to becoming leaves. Its leaf has what the
// fields around it have settled.
type member struct {
	leaf
	ownEndian bool // its own field has the tag endian, which overrules its type's directive

	// For the fields of an embedded struct, these describe the struct that they are promoted to.
	outer     *types.Struct
	outerPath string
	embedded  []string // the names of the embedded fields in between
}

// flatten adds the leaves of a type.
func (s *source) flatten(r *record, t types.Type, m member) error {
	m.goType = types.TypeString(types.Unalias(t), types.RelativeTo(s.pkg))
	m.offset = r.bits()
	m.named = s.declOf(t)
	switch {
	case isInvalid(t):
		return s.unresolved(m.at, cmp.Or(m.path, r.name))
	case isLibraryType(t, "satcodec.Text"):
		return s.addText(r, m)
	}
	if err := s.checkOrigin(t, m); err != nil {
		return err
	}
	if slices.Contains(r.within, t) {
		return s.errorf(m.at, "%s contains itself", m.goType)
	}
	if err := s.noteTime(r, m); err != nil {
		return err
	}
	r.within = append(r.within, t)
	defer func() { r.within = r.within[:len(r.within)-1] }()

	if order := m.named.setting("endian"); order != "" && !m.ownEndian {
		m.tags = tags{"endian": order}.within(m.tags)
	}
	switch underlying := t.Underlying().(type) {
	case *types.Struct:
		return s.flattenStruct(r, underlying, m)
	case *types.Array:
		return s.flattenArray(r, underlying, m)
	case *types.Slice:
		return s.addSamples(r, underlying, m)
	}
	return s.addNumber(r, t, m)
}

// checkOrigin refuses a type that is, or is derived from, one of another package. Its
// directives cannot be seen from here, and would be lost.
func (s *source) checkOrigin(t types.Type, m member) error {
	for d := m.named; d != nil; d = d.base {
		t = s.info.TypeOf(d.spec.Type)
	}
	origin, isNamed := types.Unalias(t).(*types.Named)
	switch {
	case isLibraryType(t, "satcodec.Text"):
		return s.errorf(m.at, "%s: want satcodec.Text itself, not %s", m.path, m.goType)
	case isNamed:
		return s.errorf(m.at, "%s: type %s has no layout, since it is not declared in this package", cmp.Or(m.path, m.goType), origin)
	}
	return nil
}

func (s *source) flattenStruct(r *record, t *types.Struct, parent member) error {
	if parent.outer == nil {
		parent.outer, parent.outerPath = t, parent.path
	}
	for i := range t.NumFields() {
		field := t.Field(i)
		own, err := parseTags(t.Tag(i))
		if err == nil {
			err = own.checkPlace(field)
		}
		switch {
		case err != nil:
			return s.errorf(field, "%v", err)
		case own["bits"] == "-":
		case own["header"] != "":
			err = s.addHeader(r, field, own)
		default:
			err = s.flattenField(r, field, own, parent)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

func (s *source) flattenField(r *record, field *types.Var, own tags, parent member) error {
	syntax := s.fields[field.Pos()]
	child := member{leaf: leaf{at: syntax}, ownEndian: own["endian"] != ""}
	child.selector = joinPath(parent.selector, field.Name())
	child.tags = own.within(parent.tags)
	child.spare = parent.spare
	child.alias = strings.TrimSpace(syntax.Comment.Text())
	if strings.Contains(parent.alias, "*") {
		child.alias = strings.Replace(parent.alias, "*", child.alias, 1)
	}
	switch {
	case own.isImplied():
		child.path = r.name
		return s.addImplied(r, field.Type(), child)
	case field.Embedded():
		if !isInvalid(field.Type()) && (s.declOf(field.Type()) == nil || !isStruct(field.Type())) {
			return s.errorf(field, "only a struct of this package can be embedded: give the field a name")
		}
		child.path = parent.path
		child.outer, child.outerPath = parent.outer, parent.outerPath
		child.embedded = append(slices.Clone(parent.embedded), field.Name())
	case !field.Exported():
		return s.errorf(field, "%s is not exported, so JSON would lose it: start the name of unused bits with Spare", field.Name())
	default:
		child.path = joinPath(parent.outerPath, s.nameWithin(parent, field))
		child.spare = parent.spare || strings.HasPrefix(field.Name(), "Spare")
	}
	return s.flatten(r, field.Type(), child)
}

// nameWithin returns a field's name if Go promotes it. If another field hides it, it returns
// the whole selector, such as "Common.Temperature".
func (s *source) nameWithin(parent member, field *types.Var) string {
	visible, path, _ := types.LookupFieldOrMethod(parent.outer, true, s.pkg, field.Name())
	if visible == field && len(path) == len(parent.embedded)+1 {
		return field.Name()
	}
	return joinPath(strings.Join(parent.embedded, "."), field.Name())
}

func joinPath(outer, name string) string {
	if outer == "" {
		return name
	}
	return outer + "." + name
}

func (s *source) flattenArray(r *record, t *types.Array, parent member) error {
	switch {
	case t.Len() < 0 || isInvalid(t.Elem()):
		return s.unresolved(parent.at, parent.path)
	case t.Len() == 0 || t.Len() > 8*maxRecord:
		return s.errorf(parent.at, "%s: want an array of 1 to %d elements", parent.path, 8*maxRecord)
	}
	length := int(t.Len())
	if parent.tags["bytes"] == "opaque" && types.Identical(t.Elem(), types.Typ[types.Byte]) {
		parent.basic.encoding, parent.bits = "Opaque", 8*length
		return s.add(r, parent)
	}
	for i := range length {
		index := strconv.Itoa(i)
		child := member{leaf: leaf{at: parent.at}, ownEndian: parent.ownEndian}
		child.path = parent.path + "[" + index + "]"
		child.selector = parent.selector + "[" + index + "]"
		child.alias = strings.Replace(parent.alias, "*", index, 1)
		child.tags, child.spare = parent.tags, parent.spare
		if err := s.flatten(r, t.Elem(), child); err != nil {
			return err
		}
	}
	return nil
}
