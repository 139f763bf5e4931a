package main

import (
	"errors"
	"fmt"
	"go/ast"
	"go/parser"
	"go/token"
	"go/types"
	"slices"
	"strings"
)

// resolve has go/types work out the package's names, types and constants.
func (s *source) resolve() error {
	s.importer = s.newImporter()
	sizes, err := parser.ParseFile(s.fileSet, output, s.sizeConstants(), 0)
	if err != nil {
		return err
	}
	s.info = &types.Info{
		Types: map[ast.Expr]types.TypeAndValue{},
		Defs:  map[*ast.Ident]types.Object{},
		Uses:  map[*ast.Ident]types.Object{},
	}
	s.pkg, s.faults = s.typeCheck(sizes, s.info)
	for _, d := range s.decls {
		object := s.info.Defs[d.spec.Name]
		if d.name != "_" && object != s.pkg.Scope().Lookup(d.name) {
			return s.errorf(d.spec, "%s is declared twice", d.name)
		}
		d.goType = object.Type()
		if !isInvalid(d.goType) {
			d.base = s.declOf(s.info.TypeOf(d.spec.Type))
		}
	}
	for _, file := range s.files {
		ast.Inspect(file, s.noteField)
	}
	return nil
}

// sizeConstants stands in for the generated file, since the user's constants may be built on
// the sizes of records.
func (s *source) sizeConstants() []byte {
	var p printer
	p.line("package %s", s.name)
	for _, d := range s.decls {
		if size, ok := recordSize(d); ok {
			p.line("const %s = %d", sizeName(d.name), size)
		}
	}
	return p.Bytes()
}

// noteField keeps the syntax of a field, which has its line comment.
func (s *source) noteField(node ast.Node) bool {
	field, ok := node.(*ast.Field)
	if !ok {
		return true
	}
	ast.Inspect(field, func(inner ast.Node) bool {
		if name, ok := inner.(*ast.Ident); ok {
			s.fields[name.Pos()] = field // the fields of an inner struct come later, and overwrite this
		}
		return true
	})
	return true
}

// typeCheck checks the package with a generated file, and goes on after each fault.
func (s *source) typeCheck(generated *ast.File, info *types.Info) (pkg *types.Package, faults []types.Error) {
	config := types.Config{Importer: s.importer, FakeImportC: true}
	config.Error = func(err error) {
		var fault types.Error
		if errors.As(err, &fault) {
			faults = append(faults, fault)
		}
	}
	pkg, _ = config.Check(s.name, s.fileSet, append(slices.Clone(s.files), generated), info)
	return pkg, faults
}

// unresolved returns the error for a type or a constant that go/types could not work out.
func (s *source) unresolved(at ast.Node, name string) error {
	cause := "it does not compile"
	if fault, found := s.faultBehind(at, map[ast.Node]bool{}); found {
		cause = fault.Msg
	}
	return s.errorf(at, "%s: %s", name, cause)
}

// faultBehind finds a fault in some syntax, or in the declarations that it refers to.
func (s *source) faultBehind(at ast.Node, seen map[ast.Node]bool) (types.Error, bool) {
	if at == nil || seen[at] {
		return types.Error{}, false
	}
	seen[at] = true
	for _, fault := range s.faults {
		if covers(at, fault.Pos) && !isContinuation(fault) {
			return fault, true
		}
	}
	for _, used := range s.usesIn(at) {
		if fault, found := s.faultBehind(s.specOf(used), seen); found {
			return fault, true
		}
	}
	return types.Error{}, false
}

func (s *source) usesIn(node ast.Node) (objects []types.Object) {
	for inner := range ast.Preorder(node) {
		if name, ok := inner.(*ast.Ident); ok && s.info.Uses[name] != nil {
			objects = append(objects, s.info.Uses[name])
		}
	}
	return objects
}

// specOf returns the declaration of a type, a constant or an import, or nil.
func (s *source) specOf(object types.Object) ast.Node {
	for _, file := range s.files {
		for node := range ast.Preorder(file) {
			if spec, ok := node.(ast.Spec); ok && covers(spec, object.Pos()) {
				return spec
			}
		}
	}
	return nil
}

func covers(node ast.Node, pos token.Pos) bool { return node.Pos() <= pos && pos < node.End() }

// isContinuation reports whether a fault only points at a second place of the one before it.
func isContinuation(fault types.Error) bool { return strings.HasPrefix(fault.Msg, "\t") }

// verify returns an error if the generated file would not compile, at the type whose code
// is at fault. Faults in the user's own files are left to the compiler.
func (s *source) verify(code []byte, ownerAt func(offset int) *decl) error {
	file, err := parser.ParseFile(s.fileSet, output, code, 0)
	if err != nil {
		return fmt.Errorf("satcodec-gen: %w", err)
	}
	_, faults := s.typeCheck(file, nil)
	message := ""
	for _, fault := range faults {
		if !isContinuation(fault) {
			message = fault.Msg
		}
		if !covers(file, fault.Pos) {
			continue
		}
		if d := ownerAt(s.fileSet.Position(fault.Pos).Offset); d != nil {
			return s.errorf(d.spec, "%s: the generated code would not compile: %s", d.name, message)
		}
	}
	return nil
}
