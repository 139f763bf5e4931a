package main

import (
	"bytes"
	"encoding/json"
	"fmt"
	"go/ast"
	"go/importer"
	"go/types"
	"io"
	"os"
	"os/exec"
	"path"
	"slices"
	"strconv"
	"strings"
)

const module = "github.com/satcodec/satcodec"

// The packages that generated code, or the type of a field, may refer to.
var (
	standardImports = []string{"encoding/binary", "math", "time"}
	libraryImports  = []string{module, module + "/ax25", module + "/calib", module + "/ccsds", module + "/csp", module + "/layout"}
)

// A listedPackage is what "go list" says of a package.
type listedPackage struct {
	ImportPath string
	Export     string // the file that has its types
	Error      *struct{ Err string }
	DepsErrors []struct{ Err string }
}

func (p listedPackage) open() (io.ReadCloser, error) {
	cause := "it does not compile"
	switch {
	case p.Export != "":
		return os.Open(p.Export)
	case p.Error != nil:
		cause = p.Error.Err
	case len(p.DepsErrors) > 0:
		cause = p.DepsErrors[0].Err
	}
	return nil, fmt.Errorf("go list: %s", strings.Join(strings.Fields(cause), " "))
}

// newImporter has the go command compile the imported packages, since it knows the user's
// module. A package that fails matters only if a layout needs it, and is reported then.
func (s *source) newImporter() types.Importer {
	listed, err := listPackages(s.dir, s.importPaths())
	return importer.ForCompiler(s.fileSet, "gc", func(path string) (io.ReadCloser, error) {
		if err != nil {
			return nil, err
		}
		return listed[path].open()
	})
}

func (s *source) importPaths() []string {
	paths := slices.Concat(standardImports, libraryImports)
	for _, file := range s.files {
		for _, imported := range file.Imports {
			path, _ := strconv.Unquote(imported.Path.Value) // the parser has checked it
			if path != "C" {
				paths = append(paths, path)
			}
		}
	}
	return paths
}

func listPackages(dir string, paths []string) (map[string]listedPackage, error) {
	arguments := []string{"list", "-e", "-export", "-json=ImportPath,Export,Error,DepsErrors", "--"}
	list := exec.Command("go", append(arguments, paths...)...)
	var complaint bytes.Buffer
	list.Dir, list.Stderr = dir, &complaint
	out, err := list.Output()
	if err != nil {
		return nil, fmt.Errorf("go list: %w: %s", err, bytes.TrimSpace(complaint.Bytes()))
	}
	listed := map[string]listedPackage{}
	for decoder := json.NewDecoder(bytes.NewReader(out)); decoder.More(); {
		var p listedPackage
		if err := decoder.Decode(&p); err != nil {
			return nil, fmt.Errorf("go list: %w", err)
		}
		listed[p.ImportPath] = p
	}
	return listed, nil
}

// emitImports imports the packages that some code refers to.
func (s *source) emitImports(p *printer, code []byte) error {
	file, err := parseFragment(code)
	if err != nil {
		return err
	}
	used := map[string]bool{}
	ast.Inspect(file, func(node ast.Node) bool {
		if selector, ok := node.(*ast.SelectorExpr); ok {
			used[types.ExprString(selector.X)] = true
		}
		return true
	})
	p.line("import (")
	for _, group := range [][]string{standardImports, libraryImports} {
		for _, imported := range group {
			name := path.Base(imported)
			if !used[name] {
				continue
			}
			if taken := s.pkg.Scope().Lookup(name); taken != nil {
				return s.errorf(taken, "the generated code imports %s, so it needs the name %s", imported, name)
			}
			p.line("%q", imported)
		}
		p.line("")
	}
	p.line(")\n")
	return nil
}
