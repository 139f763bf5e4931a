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

// A source is one package, without its generated file.
type source struct {
	name     string
	dir      string
	fileSet  *token.FileSet
	files    []*ast.File
	importer types.Importer

	pkg    *types.Package
	info   *types.Info
	faults []types.Error // most are uses of what has yet to be generated

	decls  []*decl
	byName map[string]*decl
	fields map[token.Pos]*ast.Field // by the position that go/types gives each
}

func load(dir string) (*source, error) {
	s := &source{dir: dir, fileSet: token.NewFileSet(), byName: map[string]*decl{}, fields: map[token.Pos]*ast.Field{}}
	if err := s.parse(); err != nil {
		return nil, err
	}
	for _, file := range s.files {
		if err := s.addTypes(file); err != nil {
			return nil, err
		}
	}
	if err := s.resolve(); err != nil {
		return nil, err
	}
	for _, d := range s.decls {
		if err := s.checkDirectives(d); err != nil {
			return nil, err
		}
	}
	for _, file := range s.files {
		if err := s.addStates(file); err != nil {
			return nil, err
		}
	}
	return s, nil
}

// parse reads the files that the package is built from.
func (s *source) parse() error {
	entries, err := os.ReadDir(s.dir)
	if err != nil {
		return err
	}
	for _, entry := range entries {
		name := entry.Name()
		if !strings.HasSuffix(name, ".go") || strings.HasSuffix(name, "_test.go") || name == output {
			continue
		}
		if built, err := build.Default.MatchFile(s.dir, name); err == nil && !built {
			continue
		}
		file, err := parser.ParseFile(s.fileSet, filepath.Join(s.dir, name), nil, parser.ParseComments)
		if err != nil {
			return err
		}
		s.name = file.Name.Name
		s.files = append(s.files, file)
	}
	if s.files == nil {
		return errors.New("satcodec-gen: the folder has no Go file")
	}
	return nil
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

// A place is a node of syntax, or an object of go/types.
type place interface{ Pos() token.Pos }

func (s *source) errorf(at place, format string, args ...any) error {
	p := s.fileSet.Position(at.Pos())
	return fmt.Errorf("%s:%d: %s", p.Filename, p.Line, fmt.Sprintf(format, args...))
}
