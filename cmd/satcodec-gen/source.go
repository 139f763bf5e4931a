package main

import (
	"errors"
	"fmt"
	"go/ast"
	"go/build"
	"go/parser"
	"go/token"
	"go/types"
	"os"
	"path/filepath"
	"strings"
)

// A source is the declarations of one package.
type source struct {
	name     string
	files    *token.FileSet
	decls    []*decl
	byName   map[string]*decl
	declared map[string]bool // top-level names, and methods as Type.Method
	numbers  map[string]int  // constants that are plain numbers
}

// A decl is a type declaration with its directives.
type decl struct {
	name       string
	spec       *ast.TypeSpec
	directives map[string][]string
	states     []state
}

func (d *decl) has(directive string) bool {
	_, ok := d.directives[directive]
	return ok
}

func load(dir string) (*source, error) {
	s := &source{files: token.NewFileSet(), byName: map[string]*decl{}, declared: map[string]bool{}, numbers: map[string]int{}}
	files, err := s.parse(dir)
	if err != nil {
		return nil, err
	}
	var constants []*ast.GenDecl
	for _, file := range files {
		s.name = file.Name.Name
		for _, name := range declaredNames(file) {
			s.declared[name] = true
		}
		if err := s.addTypes(file); err != nil {
			return nil, err
		}
		for _, d := range file.Decls {
			if group, ok := d.(*ast.GenDecl); ok && group.Tok == token.CONST {
				constants = append(constants, group)
			}
		}
	}
	for _, group := range constants {
		s.addConstants(group)
	}
	return s, nil
}

// parse reads the files that the package is built from.
func (s *source) parse(dir string) (files []*ast.File, err error) {
	entries, err := os.ReadDir(dir)
	if err != nil {
		return nil, err
	}
	for _, entry := range entries {
		name := entry.Name()
		if !strings.HasSuffix(name, ".go") || strings.HasSuffix(name, "_test.go") || name == output {
			continue
		}
		if built, err := build.Default.MatchFile(dir, name); err == nil && !built {
			continue
		}
		file, err := parser.ParseFile(s.files, filepath.Join(dir, name), nil, parser.ParseComments)
		if err != nil {
			return nil, err
		}
		files = append(files, file)
	}
	if files == nil {
		return nil, errors.New("satcodec-gen: the folder has no Go file")
	}
	return files, nil
}

func declaredNames(file *ast.File) (names []string) {
	for _, d := range file.Decls {
		switch d := d.(type) {
		case *ast.FuncDecl:
			name := d.Name.Name
			if d.Recv != nil && len(d.Recv.List) > 0 {
				name = strings.TrimPrefix(types.ExprString(d.Recv.List[0].Type), "*") + "." + name
			}
			names = append(names, name)
		case *ast.GenDecl:
			for _, spec := range d.Specs {
				names = append(names, namesOf(spec)...)
			}
		}
	}
	return names
}

// namesOf includes a struct's fields, since a method cannot share their names.
func namesOf(spec ast.Spec) (names []string) {
	switch spec := spec.(type) {
	case *ast.ValueSpec:
		for _, name := range spec.Names {
			names = append(names, name.Name)
		}
	case *ast.TypeSpec:
		names = append(names, spec.Name.Name)
		if structure, ok := spec.Type.(*ast.StructType); ok {
			for _, field := range structure.Fields.List {
				for _, name := range field.Names {
					names = append(names, spec.Name.Name+"."+name.Name)
				}
			}
		}
	}
	return names
}

// addTypes takes a file's types, and refuses a directive that belongs to none.
func (s *source) addTypes(file *ast.File) error {
	attached := map[*ast.CommentGroup]bool{}
	for _, d := range file.Decls {
		group, ok := d.(*ast.GenDecl)
		if !ok || group.Tok != token.TYPE {
			continue
		}
		for _, spec := range group.Specs {
			t := spec.(*ast.TypeSpec)
			doc := t.Doc
			if !group.Lparen.IsValid() {
				doc = group.Doc
			}
			attached[doc] = true
			if err := s.addType(t, doc); err != nil {
				return err
			}
		}
	}
	return s.checkStrayDirectives(file, attached)
}

func (s *source) errorf(at ast.Node, format string, args ...any) error {
	p := s.files.Position(at.Pos())
	return fmt.Errorf("%s:%d: %s", p.Filename, p.Line, fmt.Sprintf(format, args...))
}
