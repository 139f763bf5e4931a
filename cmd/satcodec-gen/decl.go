package main

import (
	"go/ast"
	"go/types"
	"slices"
)

// A decl is a type declaration with its directives.
type decl struct {
	name       string
	spec       *ast.TypeSpec
	directives map[string][]string
	states     []state

	goType types.Type
	base   *decl // Volt, for "type Volt12 Volt"
}

// has reports whether the type itself has a directive.
func (d *decl) has(directive string) bool {
	_, ok := d.directives[directive]
	return ok
}

// giver returns the nearest type that has one of some directives: d, or one that it is
// derived from. It returns nil if there is none, or if d is nil.
func (d *decl) giver(directives ...string) *decl {
	for d != nil && !slices.ContainsFunc(directives, d.has) {
		d = d.base
	}
	return d
}

// setting returns the argument of a directive that the type has or inherits, or "".
func (d *decl) setting(directive string) string {
	giver := d.giver(directive)
	if giver == nil {
		return ""
	}
	return giver.directives[directive][0]
}

func (d *decl) isAlias() bool   { return d.spec.Assign.IsValid() }
func (d *decl) isGeneric() bool { return d.spec.TypeParams != nil }

// declOf returns the declaration of a type, or nil if it has none in this package.
func (s *source) declOf(t types.Type) *decl {
	named, ok := types.Unalias(t).(*types.Named)
	if !ok || named.Obj().Pkg() != s.pkg {
		return nil
	}
	return s.byName[named.Obj().Name()]
}

// hasMember reports whether the user has given a type a method or a field of some name.
// One that is promoted does not count.
func (s *source) hasMember(d *decl, name string) bool {
	member, path, _ := types.LookupFieldOrMethod(d.goType, true, s.pkg, name)
	return member != nil && len(path) == 1
}

func (s *source) hasVariable(name string) bool {
	_, ok := s.pkg.Scope().Lookup(name).(*types.Var)
	return ok
}

func isStruct(t types.Type) bool {
	_, ok := t.Underlying().(*types.Struct)
	return ok
}

func isInvalid(t types.Type) bool { return t == nil || t.Underlying() == types.Typ[types.Invalid] }

// isLibraryType reports whether t is the library's type of a name such as "csp.Header".
func isLibraryType(t types.Type, name string) bool {
	named, ok := types.Unalias(t).(*types.Named)
	if !ok || named.Obj().Pkg() == nil {
		return false
	}
	pkg := named.Obj().Pkg()
	return slices.Contains(libraryImports, pkg.Path()) && pkg.Name()+"."+named.Obj().Name() == name
}
