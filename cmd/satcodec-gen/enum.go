package main

import (
	"cmp"
	"go/ast"
	"go/token"
	"go/types"
	"slices"
	"strings"
)

// A state is a constant of an enumeration. Its name is the constant's line
// comment, or else the constant's own name.
type state struct{ constant, name string }

// addStates gives each of a file's constants to its enum.
func (s *source) addStates(file *ast.File) error {
	for _, d := range file.Decls {
		group, ok := d.(*ast.GenDecl)
		if !ok || group.Tok != token.CONST {
			continue
		}
		for _, spec := range group.Specs {
			if err := s.addConstants(spec.(*ast.ValueSpec)); err != nil {
				return err
			}
		}
	}
	return nil
}

func (s *source) addConstants(spec *ast.ValueSpec) error {
	comment := ""
	if len(spec.Names) == 1 {
		comment = strings.TrimSpace(spec.Comment.Text())
	}
	for i, name := range spec.Names {
		constant := s.info.Defs[name]
		if constant == nil || name.Name == "_" {
			continue
		}
		if isInvalid(constant.Type()) && slices.ContainsFunc(s.usesIn(spec), s.belongsToEnum) {
			return s.unresolved(spec, name.Name)
		}
		if s.belongsToEnum(constant) && !s.isSecondName(spec, i) {
			enum := s.declOf(constant.Type())
			enum.states = append(enum.states, state{name.Name, cmp.Or(comment, name.Name)})
		}
	}
	return nil
}

func (s *source) belongsToEnum(object types.Object) bool {
	d := s.declOf(object.Type())
	return d != nil && d.has("enum")
}

// isSecondName reports whether a constant is like "Default = Safe". It must not take the
// name of the state that it stands for.
func (s *source) isSecondName(spec *ast.ValueSpec, i int) bool {
	if spec.Type != nil || i >= len(spec.Values) {
		return false
	}
	_, isName := ast.Unparen(spec.Values[i]).(*ast.Ident)
	return isName
}

func statesName(d *decl) string { return lowerFirst(d.name) + "States" }

func (s *source) emitEnum(p *printer, d *decl) error {
	if b, ok := basicOf(d.goType); !ok || !b.isInteger() {
		return s.errorf(d.spec, "%s: only an integer of a fixed size can be an enum", d.name)
	}
	if len(d.states) == 0 {
		return s.errorf(d.spec, "%s: the enum has no constants", d.name)
	}
	p.line("var %s = []satcodec.State{", statesName(d))
	for _, one := range d.states {
		p.line("{Raw: int64(%s), Name: %q},", one.constant, one.name)
	}
	p.line("}\n\n// String returns the value's name.")
	p.line("func (v %s) String() string { return layout.Name(%s, %[1]q, int64(v)) }\n", d.name, statesName(d))
	return nil
}

// emitStates writes the method by which JSON finds the names of an enum, or of a type that is
// derived from one.
func (s *source) emitStates(p *printer, d *decl) {
	enum := d.giver("enum")
	if enum == nil || d.isAlias() || d.isGeneric() || s.hasMember(d, "States") {
		return
	}
	p.line("// States lists the values that have names. Do not modify the result.")
	p.line("func (%s) States() []satcodec.State { return %s }\n", d.name, statesName(enum))
}
