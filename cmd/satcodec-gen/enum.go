package main

import (
	"cmp"
	"go/ast"
	"go/token"
	"go/types"
	"slices"
	"strconv"
	"strings"
)

// A state is a constant of an enumeration. Its name is the constant's line
// comment, or else the constant's own name.
type state struct{ constant, name string }

// addConstants gives each constant of a declaration to its type.
func (s *source) addConstants(group *ast.GenDecl) {
	var typed *ast.ValueSpec // the last that has values, which the others repeat
	for _, spec := range group.Specs {
		c := spec.(*ast.ValueSpec)
		if c.Values != nil {
			typed = c
		}
		for i, name := range c.Names {
			if typed == nil || i >= len(typed.Values) || name.Name == "_" {
				continue
			}
			if n, err := strconv.ParseInt(types.ExprString(typed.Values[i]), 0, 32); err == nil {
				s.numbers[name.Name] = int(n)
			}
			if d := s.typeOfConstant(typed.Type, typed.Values[i]); d != nil {
				comment := strings.TrimSpace(c.Comment.Text())
				if len(c.Names) > 1 {
					comment = ""
				}
				d.states = append(d.states, state{name.Name, cmp.Or(comment, name.Name)})
			}
		}
	}
}

// typeOfConstant knows "A Mode = 1", "A = Mode(1)" and "B = A + 1".
func (s *source) typeOfConstant(declared, value ast.Expr) *decl {
	if declared != nil {
		return s.byName[types.ExprString(declared)]
	}
	switch value := value.(type) {
	case *ast.CallExpr:
		return s.byName[types.ExprString(value.Fun)]
	case *ast.BinaryExpr:
		if value.Op != token.ADD {
			return nil
		}
		for _, d := range s.decls {
			if slices.ContainsFunc(d.states, func(one state) bool { return one.constant == types.ExprString(value.X) }) {
				return d
			}
		}
	}
	return nil
}

func statesName(d *decl) string { return lowerFirst(d.name) + "States" }

func (s *source) emitEnum(p *printer, d *decl) error {
	if b, ok := basicOf(types.ExprString(d.spec.Type)); !ok || !b.isInteger() {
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
