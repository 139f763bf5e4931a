package main

import (
	"fmt"
	"go/ast"
	"go/parser"
	"go/token"
	"go/types"
	"path/filepath"
	"slices"
	"strings"
)

// A source is the declarations of one package.
type source struct {
	name    string
	files   *token.FileSet
	decls   []*decl
	byName  map[string]*decl
	methods map[string]bool // as Type.Method
}

// A decl is a type declaration with its directives.
type decl struct {
	name       string
	spec       *ast.TypeSpec
	directives map[string][]string
	states     []state
}

// A state is a constant of an enumeration, and the name in its line comment.
type state struct{ constant, name string }

var knownDirectives = []string{"record", "framed", "message", "enum", "linear", "curve", "partial", "bits"}

func load(dir string) (*source, error) {
	paths, err := filepath.Glob(filepath.Join(dir, "*.go"))
	if err != nil {
		return nil, err
	}
	s := &source{files: token.NewFileSet(), byName: map[string]*decl{}, methods: map[string]bool{}}
	var constants []*ast.ValueSpec
	for _, path := range paths {
		if strings.HasSuffix(path, "_test.go") || filepath.Base(path) == output {
			continue
		}
		file, err := parser.ParseFile(s.files, path, nil, parser.ParseComments)
		if err != nil {
			return nil, err
		}
		s.name = file.Name.Name
		for _, d := range file.Decls {
			if f, ok := d.(*ast.FuncDecl); ok && f.Recv != nil {
				s.methods[strings.TrimPrefix(types.ExprString(f.Recv.List[0].Type), "*")+"."+f.Name.Name] = true
			}
			group, ok := d.(*ast.GenDecl)
			if !ok {
				continue
			}
			for _, spec := range group.Specs {
				if t, ok := spec.(*ast.TypeSpec); ok {
					if err := s.addType(t, group.Doc); err != nil {
						return nil, err
					}
				} else if group.Tok == token.CONST {
					constants = append(constants, spec.(*ast.ValueSpec))
				}
			}
		}
	}
	for _, c := range constants {
		if t, ok := c.Type.(*ast.Ident); ok && s.byName[t.Name] != nil {
			d := s.byName[t.Name]
			d.states = append(d.states, state{c.Names[0].Name, strings.TrimSpace(c.Comment.Text())})
		}
	}
	return s, nil
}

func (s *source) addType(spec *ast.TypeSpec, doc *ast.CommentGroup) error {
	d := &decl{name: spec.Name.Name, spec: spec, directives: map[string][]string{}}
	s.decls, s.byName[d.name] = append(s.decls, d), d
	if doc == nil {
		return nil
	}
	for _, c := range doc.List {
		if text, ok := strings.CutPrefix(c.Text, "//satcodec:"); ok {
			words := strings.Fields(text)
			if len(words) == 0 || !slices.Contains(knownDirectives, words[0]) {
				return s.errorf(c, "unknown directive %s", c.Text)
			}
			d.directives[words[0]] = words[1:]
		}
	}
	return nil
}

func (s *source) errorf(at ast.Node, format string, args ...any) error {
	p := s.files.Position(at.Pos())
	return fmt.Errorf("%s:%d: %s", p.Filename, p.Line, fmt.Sprintf(format, args...))
}
